/**
 * Methods that speed up the fixed-point iteration of a partitioned coupling. Start with {@code
 * Accelerator}.
 */
@NullMarked
package dev.quartet.coordinator.internal.acceleration;

import org.jspecify.annotations.NullMarked;
