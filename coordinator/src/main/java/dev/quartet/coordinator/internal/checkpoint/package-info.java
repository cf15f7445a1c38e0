/** Checkpoints: when they are written, what is in them, and whether one fits a case. */
@NullMarked
package dev.quartet.coordinator.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
