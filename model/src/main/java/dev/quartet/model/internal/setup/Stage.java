package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One entry of {@code solve}: a steady solve, or a stretch of time. */
public record Stage(
    Scheme scheme,
    JacobianForm jacobian,
    LinearSolverOptions linear,
    List<NonlinearPhase> phases,
    double tolerance,
    CouplingOptions coupling,
    Optional<Continuation> continuation,
    Optional<Time> time) {
  /** How subsystems are brought to agree. */
  public enum Scheme {
    FULLY_COUPLED,
    ITERATED,
    STAGGERED
  }

  /** How the Jacobian of subsystems that share a Newton iteration is solved with. */
  public enum JacobianForm {
    GATHERED,
    BLOCK
  }

  /** How the next guess follows from the sweeps so far. */
  public enum Acceleration {
    IQN_ILS,
    AITKEN,
    CONSTANT
  }

  /** How time is integrated. */
  public enum Method {
    TRAPEZOID,
    EULER,
    BDF2,
    EXPLICIT
  }

  /**
   * How subsystems take turns.
   *
   * @param afterFailure the acceleration once an attempt has failed
   * @param mayGiveWay whether a steady stage that turns cannot solve may be fully coupled instead
   * @param order of the turns; empty for the usual one
   * @param parallel whether all turns are taken side by side
   * @param reuse the number of earlier steps that the quasi-Newton method learns from
   */
  public record CouplingOptions(
      Acceleration acceleration,
      Acceleration afterFailure,
      double relaxation,
      int reuse,
      int limit,
      List<String> order,
      boolean parallel,
      boolean mayGiveWay) {}

  /**
   * The values that a parameter passes through, and whether each solve starts from the line through
   * the last two.
   */
  public record Continuation(
      Scalar parameter, List<Double> values, boolean extrapolates, Place place) {}

  /**
   * With a tolerance, {@code step} is only the first.
   *
   * @param theta below 1, it makes Euler's method the theta method
   */
  public record Time(
      double end,
      double step,
      Method method,
      double theta,
      OptionalDouble tolerance,
      StepLimits limits) {
    public Time(
        double end, double step, Method method, OptionalDouble tolerance, StepLimits limits) {
      this(end, step, method, 1, tolerance, limits);
    }
  }

  public static final double STEP_LIMIT = 1e9;

  /** The same stage with all subsystems that can in one Newton iteration. */
  public Stage fullyCoupled() {
    return new Stage(
        Scheme.FULLY_COUPLED, jacobian, linear, phases, tolerance, coupling, continuation, time);
  }

  public SolverSettings goal(double fineness) {
    return new SolverSettings(fineness, true, linear, phases);
  }
}
