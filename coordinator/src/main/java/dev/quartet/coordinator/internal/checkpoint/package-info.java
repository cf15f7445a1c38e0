/**
 * Writes and loads checkpoints, and decides whether one fits a changed case. Start with {@code
 * Checkpoints}.
 */
@NullMarked
package dev.quartet.coordinator.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
