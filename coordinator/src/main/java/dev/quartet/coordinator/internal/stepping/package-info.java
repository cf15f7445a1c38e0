/** Stages: the way to a steady state, and the way through time. */
@NullMarked
package dev.quartet.coordinator.internal.stepping;

import org.jspecify.annotations.NullMarked;
