package dev.quartet.model.internal.run;

import java.nio.file.Path;
import java.util.List;

/** Where a run's results and checkpoints are kept. Errors are thrown as {@link RunFailure}. */
public interface ResultStore {
  /** The latest checkpoint, then the one before; either may be missing. */
  List<Path> checkpoints();

  /** Whether the run that is there has completed. */
  boolean isCompleted();

  /** Sets an earlier run's results and checkpoints aside. */
  void startAnew();

  /** Cuts the results back to a position, to continue from there. */
  void rewind(OutputPosition outputPosition);

  OutputPosition outputPosition();

  /**
   * Syncs the results so far, and then makes this the latest checkpoint. Any thread may call it.
   */
  void store(Content checkpoint);

  void discardLatestCheckpoint();
}
