package dev.quartet.coordinator.internal.checkpoint;

import dev.quartet.coordinator.internal.stepping.CheckpointStore;
import dev.quartet.coordinator.internal.stepping.Snapshot;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.run.ResultStore;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.setup.Case;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the last accepted state of a run, writes checkpoints when they are due, and loads one for a
 * restart.
 */
public final class Checkpoints implements CheckpointStore {
  private static final Duration INTERVAL = Duration.ofMinutes(1);

  /**
   * On a slow disk, the time between checkpoints is at least this many times the time to write one.
   */
  private static final int LEAST_WORK_BETWEEN = 20;

  private final Case plan;
  private final ResultStore results;
  private final RunObserver observer;
  private final CheckpointFile format;
  private volatile @Nullable Snapshot latest;
  private boolean written = true;
  private String lastWritten = "where this run began";
  private boolean closed;
  private long nextDue = System.nanoTime() + INTERVAL.toNanos();
  private volatile @Nullable Runnable afterNext;

  public Checkpoints(Case plan, CaseSource source, ResultStore results, RunObserver observer) {
    this.plan = plan;
    this.results = results;
    this.observer = observer;
    format = new CheckpointFile(plan, source);
  }

  /**
   * Loads the latest undamaged checkpoint, and cuts the results back to it. If it is refused, no
   * file is changed.
   */
  public void restart() {
    observer.working("reading the checkpoint");
    Optional<CheckpointFile.Opened> found = openLatest();
    if (found.isEmpty()) {
      observer.alerted(
          "there is no checkpoint to restart from, so the run starts from the beginning");
      results.startAnew();
      return;
    }
    RestartChanges changes = new RestartChanges(plan, found.get());
    if (changes.requireNewRun(results.isCompleted())) {
      observer.alerted(
          Spelling.list(changes.modelChanges())
              + " changed after the run had completed, so it is solved again from the beginning");
      results.startAnew();
      return;
    }
    changes.report(observer);
    Snapshot snapshot = changes.apply();
    latest = snapshot;
    results.rewind(snapshot.output());
  }

  @Override
  public synchronized void returnToCheckpoint() {
    Optional<Snapshot> found = openLatest().map(CheckpointFile.Opened::snapshot);
    latest = found.orElse(null);
    written = true;
    results.rewind(found.map(Snapshot::output).orElse(OutputPosition.START));
  }

  private Optional<CheckpointFile.Opened> openLatest() {
    List<Problem> damaged = new ArrayList<>();
    for (Path file : results.checkpoints().stream().filter(Files::exists).toList()) {
      try {
        CheckpointFile.Opened opened = format.read(file);
        if (!file.equals(results.checkpoints().get(0))) {
          observer.alerted(
              damaged.stream()
                      .findFirst()
                      .map(Problem::toString)
                      .orElse("the latest checkpoint is missing")
                  + "; falling back on the one before, of step "
                  + opened.snapshot().counters().steps());
          results.discardLatestCheckpoint();
        }
        return Optional.of(opened);
      } catch (FileSystemException unreadable) {
        throw Place.of(file.toString(), 0).error("cannot be read; check its permissions");
      } catch (IOException damage) {
        damaged.add(
            new Problem(
                Place.of(file.toString(), 0), "the checkpoint is damaged: " + damage.getMessage()));
      }
    }
    if (!damaged.isEmpty()) {
      damaged.add(
          new Problem(
              Place.of("--restart", 0),
              "there is no sound checkpoint; put a copy back, or run without --restart"));
      throw new BadInput(damaged);
    }
    return Optional.empty();
  }

  @Override
  public OutputPosition outputPosition() {
    return results.outputPosition();
  }

  @Override
  public synchronized void setLatest(Snapshot snapshot) {
    latest = snapshot;
    written = false;
  }

  @Override
  public Optional<Snapshot> latest() {
    return Optional.ofNullable(latest);
  }

  @Override
  public synchronized boolean isDue(long step) {
    OptionalInt every = plan.output().checkpointEvery();
    return afterNext != null
        || (every.isPresent() ? step % every.getAsInt() == 0 : System.nanoTime() - nextDue >= 0);
  }

  @Override
  public synchronized void write() {
    Snapshot snapshot = latest;
    if (snapshot != null && !written && !closed) {
      observer.working("writing a checkpoint");
      long start = System.nanoTime();
      results.store(out -> format.write(snapshot, out));
      written = true;
      lastWritten = "step " + snapshot.counters().steps();
      long end = System.nanoTime();
      nextDue = end + Math.max(INTERVAL.toNanos(), LEAST_WORK_BETWEEN * (end - start));
    }
    Optional.ofNullable(afterNext).ifPresent(Runnable::run);
  }

  /** Makes the next accepted step a checkpoint, and runs an action after writing it. */
  public void writeNext(Runnable then) {
    afterNext = then;
  }

  /**
   * Writes a last checkpoint of a run that is ending early, and none after that. With an external
   * code it writes none, because the code can return only to a step at which it saved its own
   * state.
   */
  public synchronized void writeFinal() {
    try {
      if (!plan.hasExternal()) {
        write();
      } else if (!written && !closed) {
        observer.alerted(
            "external codes can go back only to a step at which they saved their state, so"
                + " --restart will go on from "
                + lastWritten
                + "; output.checkpoint_every makes those more frequent");
      }
    } catch (RunFailure unwritable) {
      observer.alerted(
          "the last step could not be checkpointed, so --restart will take some steps again");
    }
    closed = true;
  }
}
