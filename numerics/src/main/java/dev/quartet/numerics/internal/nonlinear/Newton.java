package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Solves a nonlinear system by a variant of Newton's method. It runs the phases that the settings
 * list by {@link UndampedIteration}, and ends with {@link DampedNewton} or {@link PseudoTransient}.
 */
public final class Newton {
  /** The iteration limit if the caller cannot make the problem easier. */
  private static final int PATIENT_LIMIT = 60;

  /** The iteration limit if the caller can retry with a shorter step, which is then cheaper. */
  private static final int QUICK_LIMIT = 12;

  /** The same two limits for pseudo-transient continuation. */
  private static final int PSEUDO_TIME_LIMIT = 300;

  private static final int QUICK_PSEUDO_TIME_LIMIT = 40;

  /** Further iterations for a system that takes full steps, since it converges slowly at first. */
  private static final int FULL_STEP_ALLOWANCE = 20;

  private final List<Segment> segments;
  private final NewtonState.Memory memory;

  public Newton(List<Segment> segments) {
    this.segments = List.copyOf(segments);
    memory = new NewtonState.Memory(segments.size());
  }

  /** The roundoff level of each segment at the last linearisation. */
  public double[] noise() {
    return memory.noise.clone();
  }

  /**
   * Returns the solution or throws {@link SolveFailure}. The observer is called at each iteration.
   */
  public double[] solve(
      NonlinearSystem system,
      double[] guess,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    NewtonState whole = new NewtonState(segments, memory, system, guess, settings);
    if (system.withoutActiveSet().isEmpty()) {
      return solve(whole, observer);
    }
    NewtonState smooth =
        new NewtonState(segments, memory, system.withoutActiveSet().get(), guess, settings);
    if (!Arrays.equals(whole.residual(), smooth.residual())) {
      // The guess has an active set, which is probably near the solution's.
      try {
        return solve(whole, observer);
      } catch (SolveFailure failure) {
        memory.tightLinearSolves = false;
      }
    }
    double[] start = solve(smooth, observer);
    NewtonState rest = new NewtonState(segments, memory, system, start, settings);
    return Arrays.equals(rest.residual(), smooth.negativeResidual(start))
        ? start
        : solve(rest, observer);
  }

  private double[] solve(NewtonState state, Consumer<RelativeChange> observer) {
    try {
      return runPhases(state, observer);
    } catch (SingularMatrix singular) {
      throw new SolveFailure(
          "the equations do not determine "
              + Segment.containing(singular.unknown(), segments).label()
              + ", or their derivatives are not finite");
    }
  }

  private static double[] runPhases(NewtonState state, Consumer<RelativeChange> observer) {
    List<NonlinearPhase> phases = state.settings.phases();
    NonlinearPhase last = phases.get(phases.size() - 1);
    boolean pseudoTransient = last.method() == NonlinearPhase.Method.PSEUDO_TRANSIENT;
    boolean endsDamped =
        pseudoTransient
            || (last.method() == NonlinearPhase.Method.NEWTON && last.relaxation().isEmpty());
    UndampedIteration undamped = new UndampedIteration(state);
    for (NonlinearPhase phase : phases.subList(0, phases.size() - (endsDamped ? 1 : 0))) {
      if (undamped.iterate(phase, observer)) {
        return state.x();
      }
    }
    if (!endsDamped) {
      throw undamped.failure(last);
    }
    boolean patient = state.settings.patient();
    if (pseudoTransient || state.system.needsPseudoTime()) {
      int limit = patient ? PSEUDO_TIME_LIMIT : QUICK_PSEUDO_TIME_LIMIT;
      return PseudoTransient.solve(state, last.iterations().orElse(limit), observer);
    }
    int limit =
        (patient ? PATIENT_LIMIT : QUICK_LIMIT)
            + (state.system.takesFullSteps() ? FULL_STEP_ALLOWANCE : 0);
    return new DampedNewton(state).solve(last.iterations().orElse(limit), observer);
  }
}
