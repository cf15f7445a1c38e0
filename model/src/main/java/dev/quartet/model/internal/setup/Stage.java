package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** One entry of {@code solve}: a steady solve, or a span of time. */
public record Stage(
    Scheme scheme,
    JacobianForm jacobian,
    LinearSolverOptions linear,
    List<NonlinearPhase> phases,
    double tolerance,
    CouplingOptions coupling,
    Optional<Continuation> continuation,
    Optional<Time> time) {
  /** The coupling scheme. */
  public enum Scheme {
    FULLY_COUPLED,
    ITERATED,
    STAGGERED
  }

  /**
   * Whether a monolithic Jacobian is gathered into one matrix, or left in the subsystems as blocks.
   */
  public enum JacobianForm {
    GATHERED,
    BLOCK
  }

  /** The acceleration of the coupling iteration. */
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
   * The options of partitioned coupling.
   *
   * @param afterFailure the acceleration to use once an attempt has failed
   * @param mayFallBack whether a steady stage may switch to the fully coupled scheme if this fails
   * @param order the order of the subsystems; empty for the default
   * @param parallel whether all are solved at once, as in a Jacobi iteration
   * @param reuse the number of earlier steps whose columns IQN-ILS keeps
   */
  public record CouplingOptions(
      Acceleration acceleration,
      Acceleration afterFailure,
      double relaxation,
      int reuse,
      int limit,
      List<String> order,
      boolean parallel,
      boolean mayFallBack) {}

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

  /** The same stage with the fully coupled scheme. */
  public Stage fullyCoupled() {
    return new Stage(
        Scheme.FULLY_COUPLED, jacobian, linear, phases, tolerance, coupling, continuation, time);
  }

  public SolverSettings goal(double fineness) {
    return new SolverSettings(fineness, true, linear, phases);
  }
}
