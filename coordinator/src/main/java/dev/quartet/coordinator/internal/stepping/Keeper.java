package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.run.Bookmark;
import java.util.Optional;

/** Holds the last accepted state of a run, and writes checkpoints of it. */
public interface Keeper {
  Bookmark bookmark();

  void hold(Snapshot snapshot);

  /** Empty before the run has accepted anything. */
  Optional<Snapshot> held();

  boolean isDue(long step);

  /** Makes what is held the latest checkpoint. */
  void write();

  /** Holds the latest checkpoint again, or nothing if there is none, and cuts the results back. */
  void returnToCheckpoint();
}
