package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.run.OutputPosition;
import java.util.Optional;

/** Keeps the last accepted state of a run, and writes checkpoints of it. */
public interface CheckpointStore {
  OutputPosition outputPosition();

  void setLatest(Snapshot snapshot);

  /** Empty before the run has accepted anything. */
  Optional<Snapshot> latest();

  boolean isDue(long step);

  /** Writes the latest snapshot as a checkpoint. */
  void write();

  /**
   * Loads the latest checkpoint as the latest snapshot, or clears that if there is none, and cuts
   * the results back.
   */
  void returnToCheckpoint();
}
