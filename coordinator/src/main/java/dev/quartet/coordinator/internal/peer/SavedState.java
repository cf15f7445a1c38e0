package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.SubsystemHistory;

/**
 * All that a subsystem needs to continue from a step, on this machine or another.
 *
 * @param longestStep the limit that it sets on the next step
 */
public record SavedState(SubsystemHistory history, double longestStep) {}
