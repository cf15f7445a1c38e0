package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.solve.Change;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.Phase;
import dev.quartet.numerics.internal.solve.SolveFailure;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** Finds a steady state: directly if it can, else by ramping the load, else through pseudo-time. */
final class Steady {
  private static final double RAMP_TOLERANCE = 1e-2;
  private static final int RAMP_ATTEMPTS = 80;

  /** Pseudo-time steps are converged: single linear steps go astray on separated flows. */
  private static final double PSEUDO_TOLERANCE = 1e-3;

  private static final int PSEUDO_ATTEMPTS = 300;

  /** A solve of no more iterations than this was easy. */
  private static final int EASY = 3;

  /** Half steps, since an eddy viscosity that is lagged would otherwise swing without end. */
  private static final List<Phase> PICARD_START =
      List.of(
          new Phase(Phase.Method.PICARD, OptionalInt.of(16), OptionalDouble.of(0.5)),
          Phase.USUAL.get(0));

  private final Network network;
  private Scheme scheme;
  private Optional<Supplier<Scheme>> stronger;
  private final Ledger ledger;
  private String lastFailure = "";

  /** {@code stronger} is a scheme to change to if this one fails. */
  Steady(Network network, Scheme scheme, Optional<Supplier<Scheme>> stronger, Ledger ledger) {
    this.stronger = stronger;
    this.network = network;
    this.scheme = scheme;
    this.ledger = ledger;
  }

  /** One attempt from a guess. If it fails, the solution is as it was. */
  boolean solvesFrom(double[] guess, Interval target, Solution solution, Goal goal) {
    network.advance(target, solution);
    Solution trial = solution.copy();
    System.arraycopy(guess, 0, trial.values(), 0, guess.length);
    boolean solved = attempt(target, trial, goal).isPresent();
    if (solved) {
      solution.set(trial);
    }
    return solved;
  }

  void solve(Interval target, Solution solution, Goal goal) {
    network.advance(target, solution);
    if (attempt(target, solution, goal).isPresent()) {
      return;
    }
    String direct = lastFailure;
    if (startsWithPicard(target, solution, goal)) {
      return;
    }
    ledger.note("ramping the load");
    Solution start = solution.copy();
    double load = ramp(target, solution, goal);
    if (load == 1) {
      return;
    }
    String reached = Numbers.rounded(100 * load, 3) + "%";
    if (stronger.isPresent()) {
      ledger.note("the coupling is strong, so the stage goes on fully coupled");
      scheme = stronger.get().get();
      stronger = Optional.empty();
      solution.set(start);
      solve(target, solution, goal);
      return;
    }
    ledger.note("stepping in pseudo-time");
    if (!relax(target, solution, goal)) {
      throw new RunFailure(
          RunFailure.Kind.NO_CONVERGENCE,
          "no steady state was found: "
              + direct
              + ". Ramping the load reached "
              + reached
              + " of it, and stepping in pseudo-time did not settle. There may be none, as when a"
              + " source runs away or a flow sheds vortices: solve in time, or try a finer mesh or"
              + " an initial value nearer the answer"
              + (goal.phases().equals(Phase.USUAL)
                  ? ""
                  : ". But first remove solve.nonlinear, since newton converges where others do"
                      + " not"));
    }
  }

  /**
   * Each Picard iteration carries the inlet's profile through the whole flow, as Newton's does not.
   */
  private boolean startsWithPicard(Interval target, Solution solution, Goal goal) {
    if (!goal.phases().equals(Phase.USUAL)
        || network.stations().stream()
            .noneMatch(station -> station.blueprint().traits().has(SolverHint.THROUGH_FLOW))) {
      return false;
    }
    ledger.note("starting with Picard iterations");
    return attempt(
            target,
            solution,
            new Goal(goal.tolerance(), goal.patient(), goal.linear(), PICARD_START))
        .isPresent();
  }

  /** Returns the share of the load that the solution then answers. */
  private double ramp(Interval target, Solution solution, Goal goal) {
    double load = 0;
    double increment = 0.1;
    for (int i = 0;
        i < RAMP_ATTEMPTS && increment > 1e-9 + (stronger.isPresent() ? 0.2 : 2e-3) * load;
        i++) {
      double next = load + 1.3 * increment >= 1 ? 1 : load + increment;
      Solution trial = solution.copy();
      OptionalInt iterations = attempt(target.underLoad(next), trial, goal.hasty(RAMP_TOLERANCE));
      if (iterations.isEmpty()) {
        increment = (next - load) / (load == 0 ? 10 : 3);
      } else if (next < 1) {
        solution.set(trial);
        load = next;
        increment *= iterations.getAsInt() <= EASY ? 3 : 1.5;
      } else if (attempt(target, trial, goal).isPresent()) {
        solution.set(trial);
        return 1;
      } else {
        break;
      }
    }
    return load;
  }

  private boolean relax(Interval target, Solution solution, Goal goal) {
    double pace =
        Collections.min(
            network.askAll(
                station -> new Command.Pace(target, network.state(station, solution.values()))));
    double first = Double.isFinite(pace) ? 10 * pace : 1;
    double length = first;
    double triedAt = 0;
    network.advance(target, solution);
    for (int i = 0; i < PSEUDO_ATTEMPTS && length > 1e-8 * first && length < 1e30 * first; i++) {
      double[] before = solution.values().clone();
      OptionalInt iterations =
          attempt(target.inPseudoTime(length), solution, goal.hasty(PSEUDO_TOLERANCE));
      if (iterations.isEmpty()) {
        length /= 4;
        continue;
      }
      network.advance(target, solution);
      Change change =
          Change.of(
              network.segments(),
              before,
              before,
              Vectors.minus(solution.values(), before),
              solution.noise());
      if (change.relative() < 0.05 && (length > 10 * triedAt || i % 25 == 0)) {
        triedAt = length;
        if (attempt(target, solution, goal).isPresent()) {
          return true;
        }
      }
      length *= iterations.getAsInt() <= EASY ? 3 : 1.5;
    }
    return false;
  }

  /** The iterations that it took; if it fails, none, and the solution is as it was. */
  private OptionalInt attempt(Interval interval, Solution solution, Goal goal) {
    long before = ledger.iterations();
    Solution trial = solution.copy();
    try {
      scheme.solve(interval, trial, goal, ledger::iterated);
    } catch (SolveFailure failure) {
      lastFailure = failure.reason();
      return OptionalInt.empty();
    }
    solution.set(trial);
    return OptionalInt.of((int) (ledger.iterations() - before));
  }
}
