package dev.quartet.coordinator.internal.stepping;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.scheme.CoupledSystem;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.scheme.Solution;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;

/**
 * Finds a steady state of some subsystems, with the others fixed. It tries Newton's method, then
 * local pseudo-time steps and Picard's method for a forced flow, then a load ramp, and last
 * pseudo-transient continuation.
 */
final class SteadySolver {
  private static final double RAMP_TOLERANCE = 1e-2;
  private static final int RAMP_ATTEMPTS = 80;

  /**
   * Each pseudo-time step is iterated to this tolerance. Single linear steps diverge on separated
   * flows.
   */
  private static final double PSEUDO_TOLERANCE = 1e-3;

  private static final int PSEUDO_ATTEMPTS = 300;

  /** After a solve of at most this many iterations, the next increment grows faster. */
  private static final int EASY = 3;

  /**
   * Picard iterations are relaxed by a half, since a lagged eddy viscosity would otherwise
   * oscillate.
   */
  private static final List<NonlinearPhase> PICARD_START =
      List.of(
          new NonlinearPhase(
              NonlinearPhase.Method.PICARD, OptionalInt.of(16), OptionalDouble.of(0.5)),
          NonlinearPhase.USUAL.get(0));

  private static final List<NonlinearPhase> LOCAL_STEPS =
      List.of(
          new NonlinearPhase(
              NonlinearPhase.Method.PSEUDO_TRANSIENT, OptionalInt.of(50), OptionalDouble.empty()));

  private final CoupledSystem system;
  private final List<CoupledSystem.Handle> subsystems;
  private Scheme scheme;
  private Optional<Supplier<Scheme>> fallback;
  private final StepRecorder recorder;
  private String lastFailure = "";

  /** {@code fallback} is a scheme to change to if this one fails. */
  SteadySolver(
      CoupledSystem system,
      List<CoupledSystem.Handle> subsystems,
      Scheme scheme,
      Optional<Supplier<Scheme>> fallback,
      StepRecorder recorder) {
    this.fallback = fallback;
    this.system = system;
    this.subsystems = subsystems;
    this.scheme = scheme;
    this.recorder = recorder;
  }

  List<CoupledSystem.Handle> subsystems() {
    return subsystems;
  }

  /** One attempt from a guess. If it fails, the solution is as it was. */
  boolean solvesFrom(double[] guess, Interval target, Solution solution, SolverSettings settings) {
    system.advance(target, solution);
    Solution trial = solution.copy();
    subsystems.forEach(subsystem -> trial.set(subsystem, guess));
    boolean solved = attempt(target, trial, settings).isPresent();
    if (solved) {
      solution.set(trial);
    }
    return solved;
  }

  void solve(Interval target, Solution solution, SolverSettings settings) {
    system.advance(target, solution);
    if (attempt(target, solution, settings).isPresent()) {
      return;
    }
    String direct = lastFailure;
    if (fallback.isEmpty()
        && subsystems.stream()
            .anyMatch(
                subsystem -> subsystem.descriptor().traits().has(SolverHint.LOCAL_PSEUDO_TIME))) {
      throw new RunFailure(
          RunFailure.Kind.NO_CONVERGENCE,
          "no steady state was found: "
              + direct
              + ". The flow may have none, as when a bluff body sheds vortices: solve in time, or"
              + " refine the mesh where unconverged.vtu shows wiggles");
    }
    if (solvesThroughFlow(target, solution, settings)) {
      return;
    }
    recorder.note("ramping the load");
    Solution start = solution.copy();
    double load = ramp(target, solution, settings);
    if (load == 1) {
      return;
    }
    String reached = Numbers.rounded(100 * load, 3) + "%";
    if (fallback.isPresent()) {
      recorder.note("the coupling is strong, so the stage goes on fully coupled");
      scheme = fallback.get().get();
      fallback = Optional.empty();
      solution.set(start);
      solve(target, solution, settings);
      return;
    }
    recorder.note("stepping in pseudo-time");
    if (!pseudoTransient(target, solution, settings)) {
      throw new RunFailure(
          RunFailure.Kind.NO_CONVERGENCE,
          "no steady state was found: "
              + direct
              + ". Ramping the load reached "
              + reached
              + " of it, and stepping in pseudo-time did not settle. There may be none, as when a"
              + " source runs away or a flow sheds vortices: solve in time, give a fast flow"
              + " turbulence: sst, or try a finer mesh or an initial value nearer the answer"
              + (settings.phases().equals(NonlinearPhase.USUAL)
                  ? ""
                  : ". But first remove solve.nonlinear, since newton converges where others do"
                      + " not"));
    }
  }

  /**
   * Both attempts begin with Picard's matrix. Each such iteration carries the inlet's profile
   * through the whole domain, which a Newton iteration from rest does not.
   */
  private boolean solvesThroughFlow(Interval target, Solution solution, SolverSettings settings) {
    if (!settings.phases().equals(NonlinearPhase.USUAL)
        || subsystems.stream()
            .noneMatch(subsystem -> subsystem.descriptor().traits().has(SolverHint.THROUGH_FLOW))) {
      return false;
    }
    recorder.note("stepping in local pseudo-time");
    if (attempt(
            target,
            solution,
            new SolverSettings(
                settings.tolerance(), settings.patient(), settings.linear(), LOCAL_STEPS))
        .isPresent()) {
      return true;
    }
    recorder.note("starting with Picard iterations");
    return attempt(
            target,
            solution,
            new SolverSettings(
                settings.tolerance(), settings.patient(), settings.linear(), PICARD_START))
        .isPresent();
  }

  /** Raises the load in increments, and returns the share of it that was reached. */
  private double ramp(Interval target, Solution solution, SolverSettings settings) {
    double load = 0;
    double increment = 0.1;
    for (int i = 0;
        i < RAMP_ATTEMPTS && increment > 1e-9 + (fallback.isPresent() ? 0.2 : 2e-3) * load;
        i++) {
      double next = load + 1.3 * increment >= 1 ? 1 : load + increment;
      Solution trial = solution.copy();
      OptionalInt iterations =
          attempt(target.underLoad(next), trial, settings.quick(RAMP_TOLERANCE));
      if (iterations.isEmpty()) {
        increment = (next - load) / (load == 0 ? 10 : 3);
      } else if (next < 1) {
        solution.set(trial);
        load = next;
        increment *= iterations.getAsInt() <= EASY ? 3 : 1.5;
      } else if (attempt(target, trial, settings).isPresent()) {
        solution.set(trial);
        return 1;
      } else {
        break;
      }
    }
    return load;
  }

  /** Pseudo-transient continuation. Returns whether it reached the steady state. */
  private boolean pseudoTransient(Interval target, Solution solution, SolverSettings settings) {
    double responseTime =
        Collections.min(
            CoupledSystem.ask(
                subsystems,
                subsystem ->
                    new Command.ResponseTime(target, system.state(subsystem, solution.values()))));
    double first = Double.isFinite(responseTime) ? 10 * responseTime : 1;
    double length = first;
    double triedAt = 0;
    system.advance(target, solution);
    for (int i = 0; i < PSEUDO_ATTEMPTS && length > 1e-8 * first && length < 1e30 * first; i++) {
      double[] before = solution.values().clone();
      OptionalInt iterations =
          attempt(target.inPseudoTime(length), solution, settings.quick(PSEUDO_TOLERANCE));
      if (iterations.isEmpty()) {
        length /= 4;
        continue;
      }
      system.advance(target, solution);
      RelativeChange change =
          RelativeChange.of(
              system.segments(),
              before,
              before,
              Vectors.minus(solution.values(), before),
              solution.noise());
      if (change.relative() < 0.05 && (length > 10 * triedAt || i % 25 == 0)) {
        triedAt = length;
        if (attempt(target, solution, settings).isPresent()) {
          return true;
        }
      }
      length *= iterations.getAsInt() <= EASY ? 3 : 1.5;
    }
    return false;
  }

  /**
   * Returns the number of iterations. After a failure it returns empty, and the solution is
   * unchanged.
   */
  private OptionalInt attempt(Interval interval, Solution solution, SolverSettings settings) {
    long before = recorder.iterations();
    Solution trial = solution.copy();
    try {
      scheme.solve(interval, trial, settings, recorder::iterated);
    } catch (SolveFailure failure) {
      lastFailure = failure.reason();
      return OptionalInt.empty();
    }
    solution.set(trial);
    return OptionalInt.of((int) (recorder.iterations() - before));
  }
}
