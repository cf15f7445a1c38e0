package dev.quartet.coordinator.internal.checkpoint;

import dev.quartet.coordinator.internal.stepping.Snapshot;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What has changed in a case since its checkpoint, and what that means for the restart. */
final class RestartChanges {
  private static final Pattern IN_A_STAGE = Pattern.compile("solve\\.(\\d{1,9})\\..*");

  private static final Pattern RUN_SETTINGS =
      Pattern.compile("(title|output|solve|subsystems\\.[^.]+\\.(re)?join_timeout)(\\..*)?");

  private final CheckpointFile.Opened checkpoint;
  private final Snapshot snapshot;
  private final int stage;
  private final boolean inLastStage;
  private final Optional<Stage.Time> time;

  RestartChanges(Case plan, CheckpointFile.Opened checkpoint) {
    this.checkpoint = checkpoint;
    snapshot = checkpoint.snapshot();
    stage = snapshot.position().stage();
    inLastStage = stage + 1 == plan.stages().size();
    time = plan.stages().get(stage).time();
  }

  /** Whether the model has changed and no time step is left in which that could have an effect. */
  boolean requireNewRun(boolean hadCompleted) {
    // A limit may have completed the run before its end.
    boolean stopped =
        hadCompleted
            && inLastStage
            && time.isPresent()
            && checkpoint.changed().stream().noneMatch(path -> path.startsWith("solve"));
    return !modelChanges().isEmpty() && (isAtEndTime() || stopped);
  }

  /** The changed files, and the changed keys that do not only say how to solve or what to write. */
  List<String> modelChanges() {
    return Stream.concat(
            checkpoint.changed().stream().filter(path -> !RUN_SETTINGS.matcher(path).matches()),
            checkpoint.changedInputs().stream())
        .toList();
  }

  /** The snapshot to go on from. */
  Snapshot apply() {
    Snapshot next = requireSteadySolve() ? snapshot.unsolved() : snapshot;
    // Changed data jump at the restart, and the rates from before the jump would give a wrong next
    // step.
    if (modelChanges().stream()
        .anyMatch(path -> !path.matches("(monitors|subsystems\\.[^.]+\\.results)(\\..*)?"))) {
      next = next.afterJump();
    }
    List<String> past =
        checkpoint.changed().stream().filter(path -> stageOf(path) < stage).toList();
    if (!past.isEmpty()) {
      next =
          next.with(
              noEffect(
                  "the run was past the stages of "
                      + Spelling.list(past)
                      + ", so those changes have had no effect; run without --restart"));
    }
    if (!effectiveKeys().isEmpty() && isAtEndTime()) {
      next =
          next.with(
              noEffect(
                  "the run was at its end, so the changes to "
                      + Spelling.list(effectiveKeys())
                      + " have had no effect; set a later end, or run without --restart"));
    }
    return next;
  }

  private static Warning noEffect(String text) {
    return new Warning(text, 0, "--restart: " + text);
  }

  /** Whether the checkpoint holds a steady solution that may no longer be the case's. */
  private boolean requireSteadySolve() {
    return snapshot.position().solved()
        && time.isEmpty()
        && !(effectiveKeys().isEmpty()
            && checkpoint.changedInputs().isEmpty()
            && checkpoint.unknownInputs().isEmpty());
  }

  void report(RunObserver observer) {
    List<String> all =
        Stream.concat(checkpoint.changed().stream(), checkpoint.changedInputs().stream()).toList();
    String line =
        "going on from step "
            + snapshot.counters().steps()
            + " at t = "
            + Numbers.brief(snapshot.counters().time())
            + (all.isEmpty() ? "" : ", with changes to " + Spelling.list(all));
    // The user has typed a change of a key, but may not know that a file has changed.
    if (checkpoint.changedInputs().isEmpty()) {
      observer.noted(line);
    } else {
      observer.alerted(line);
    }
    if (!checkpoint.unknownInputs().isEmpty()) {
      observer.alerted(
          "the checkpoint is of a release that kept no checksums, so a change to "
              + Spelling.list(checkpoint.unknownInputs())
              + " cannot be detected"
              + (requireSteadySolve() ? "; the steady stage is solved again" : ""));
    }
  }

  private boolean isAtEndTime() {
    return inLastStage && time.filter(span -> span.end() == snapshot.counters().time()).isPresent();
  }

  /** The changed keys that can change the solution of the present stage. */
  private List<String> effectiveKeys() {
    return checkpoint.changed().stream()
        .filter(
            path -> stageOf(path) == stage || !path.matches("(title|output|solve\\.\\d+)(\\..*)?"))
        .toList();
  }

  /** The entry of {@code solve} that a path lies in; beyond all if it lies in none. */
  private static int stageOf(String path) {
    Matcher entry = IN_A_STAGE.matcher(path);
    return entry.matches() ? Integer.parseInt(entry.group(1)) : Integer.MAX_VALUE;
  }
}
