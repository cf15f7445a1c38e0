/** Better guesses for a fixed-point iteration than its last result. */
@NullMarked
package dev.quartet.coordinator.internal.acceleration;

import org.jspecify.annotations.NullMarked;
