package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.run.OutputPosition;
import java.util.Optional;

/** Holds the last accepted state of a run, and writes checkpoints of it. */
public interface CheckpointStore {
  OutputPosition outputPosition();

  void setLatest(Snapshot snapshot);

  /** Empty before the run has accepted anything. */
  Optional<Snapshot> latest();

  boolean isDue(long step);

  /** Makes what is held the latest checkpoint. */
  void write();

  /** Holds the latest checkpoint again, or nothing if there is none, and cuts the results back. */
  void returnToCheckpoint();
}
