/** Runs a case: actors, coupling schemes, acceleration and step control. */
@NullMarked
package dev.quartet.coordinator.internal;

import org.jspecify.annotations.NullMarked;
