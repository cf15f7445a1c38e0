package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The state of a whole run at one accepted step. Immutable. A checkpoint is a snapshot on disk.
 *
 * @param parameters those that a continuation varies
 * @param values the unknowns of all subsystems
 * @param noise the roundoff level of each field
 */
public record Snapshot(
    Counters counters,
    WarningLog warnings,
    StagePosition position,
    Map<Scalar, Double> parameters,
    Doubles values,
    Doubles noise,
    List<SavedState> subsystems,
    OutputPosition output) {

  /** The same snapshot, with its steady stage marked to be solved again from this solution. */
  public Snapshot unsolved() {
    return new Snapshot(
        counters,
        warnings.without(position.stage),
        new StagePosition(position.stage, Integer.MAX_VALUE, false, Optional.empty()),
        parameters,
        values,
        noise,
        subsystems,
        output);
  }

  /**
   * The same snapshot, with the time integrator set to start again, as it does after a jump in the
   * data.
   */
  public Snapshot afterJump() {
    return new Snapshot(
        counters,
        warnings,
        new StagePosition(
            position.stage,
            position.waypoints,
            position.solved,
            position.integratorState.map(IntegratorState::restarted)),
        parameters,
        values,
        noise,
        subsystems,
        output);
  }

  public Snapshot with(Warning warning) {
    return new Snapshot(
        counters,
        warnings.with(position.stage, warning),
        position,
        parameters,
        values,
        noise,
        subsystems,
        output);
  }

  /**
   * The counts so far.
   *
   * @param elapsed the seconds that the run has taken
   * @param seconds that each subsystem has worked
   */
  public record Counters(
      double time,
      long steps,
      long rejected,
      long iterations,
      long linearIterations,
      Map<String, Double> monitors,
      double elapsed,
      List<Double> seconds) {}

  /**
   * How far the run is through a stage.
   *
   * @param waypoints how many values of a continuation have been solved
   * @param solved whether a steady stage is complete
   * @param integratorState present once a transient stage has taken a step
   */
  public record StagePosition(
      int stage, int waypoints, boolean solved, Optional<IntegratorState> integratorState) {
    static StagePosition startOf(int stage) {
      return new StagePosition(stage, 0, false, Optional.empty());
    }
  }
}
