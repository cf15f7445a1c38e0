package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.acceleration.Accelerator;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Solves one interval for some subsystems together. */
public interface Scheme {
  /**
   * Improves a solution in place, or throws {@link SolveFailure} and leaves it spoilt.
   *
   * @param observer hears of each iteration of the outermost loop
   */
  void solve(Interval interval, Solution solution, Goal goal, Consumer<Change> observer);

  /**
   * Whether the solution that it is handed is only a guess, which the answer does not depend on.
   */
  default boolean iterates() {
    return true;
  }

  /**
   * What a scheme has learnt from the steps so far.
   *
   * @param fields those that it accelerates
   * @param lastDuration of the last interval; 0 if no time passed in it
   */
  record Lore(List<String> fields, double lastDuration, Accelerator.Lessons lessons) {}

  default Optional<Lore> lore() {
    return Optional.empty();
  }

  /** Takes up what applies of that, since a restart may have changed the scheme. */
  default void learn(Lore lore) {}

  /** The scheme that a stage asks for, over some of the subsystems; the others stay as they are. */
  static Scheme of(
      Stage stage, Network network, List<Network.Station> stations, boolean steady, Turns turns) {
    List<Turn> sequence = turns.inOrder(stations, stage, steady);
    if (sequence.size() == 1 && sequence.get(0) instanceof JointTurn joint) {
      return joint;
    }
    Sweep sweep = new Sweep(network, sequence, stage.sweeps().parallel());
    // An interface that lags by a step is unstable, so one that still does is iterated.
    boolean staggered =
        stage.scheme() == Stage.Scheme.STAGGERED
            && !steady
            && sweep.lagging().stream().noneMatch(input -> input.tie() == Input.Tie.RIGID);
    if (staggered || sweep.lagging().isEmpty()) {
      return sweep;
    }
    // Nothing is known of an irradiation or an external code's fields until they are solved for
    // once, and zero may be far off.
    List<Turn> unheard =
        sequence.stream()
            .filter(
                turn ->
                    steady
                        && turns.isUnheardOf(turn)
                        && sweep.lagging().stream()
                            .anyMatch(
                                input -> input.provider().equals(turn.stations().get(0).name())))
            .toList();
    return new FixedPoint(network, sweep, stage.sweeps(), unheard);
  }
}
