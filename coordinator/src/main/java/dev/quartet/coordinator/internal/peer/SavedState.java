package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.SubsystemHistory;

/**
 * All that a subsystem needs to go on from a step, on this machine or another.
 *
 * @param longestStep that may follow
 */
public record SavedState(SubsystemHistory history, double longestStep) {}
