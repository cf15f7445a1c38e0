/** The ways of bringing subsystems to agree over one interval. */
@NullMarked
package dev.quartet.coordinator.internal.scheme;

import org.jspecify.annotations.NullMarked;
