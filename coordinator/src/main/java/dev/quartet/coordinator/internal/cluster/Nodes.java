package dev.quartet.coordinator.internal.cluster;

import java.util.Optional;

/** The machines that have joined a run. */
public interface Nodes {
  /** A line to the least busy node of a role, if there is one. Throws if the run has been ended. */
  Optional<Line> connect(String role);
}
