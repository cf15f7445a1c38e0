package dev.quartet.numerics.internal.nonlinear;

import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.Tangent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The current iterate of one nonlinear solve, with the operations on it that all variants of
 * Newton's method share: corrections, their sizes and the test of the residual.
 */
final class NewtonState {
  final NonlinearSystem system;
  final SolverSettings settings;
  final List<Segment> segments;
  private final Memory memory;
  private final double[] start;
  private final ResidualCriterion criterion;
  private double[] x;
  private double[] residual;

  /** The field whose residual was too large at the latest iteration, if any. */
  private Optional<Segment> unbalanced = Optional.empty();

  /** What one solve passes on to the next. */
  static final class Memory {
    /** The roundoff level of each segment at the last linearisation. */
    double[] noise;

    /**
     * Whether linear solves use a tight tolerance. It is set once inexact corrections have made the
     * line search fail, as happens where fields are strongly coupled.
     */
    boolean tightLinearSolves;

    Memory(int segmentCount) {
      noise = new double[segmentCount];
    }
  }

  NewtonState(
      List<Segment> segments,
      Memory memory,
      NonlinearSystem system,
      double[] start,
      SolverSettings settings) {
    this.segments = segments;
    this.memory = memory;
    this.system = system;
    this.start = start;
    this.settings = settings;
    criterion = new ResidualCriterion(segments, settings.tolerance());
    x = start;
    residual = negativeResidual(start);
    int undefined = Vectors.firstNonFinite(residual);
    if (undefined >= 0) {
      throw new SolveFailure(
          "the equations of "
              + Segment.containing(undefined, segments).label()
              + " have no finite value at the starting state");
    }
    system.reached(x, residual);
  }

  double[] x() {
    return x;
  }

  /** -R at the iterate. */
  double[] residual() {
    return residual;
  }

  void moveTo(double[] point, double[] itsResidual) {
    x = point;
    residual = itsResidual;
    system.reached(x, residual);
  }

  /** -R, the right-hand side of a correction. */
  double[] negativeResidual(double[] at) {
    double[] negated = system.residual(at);
    for (int i = 0; i < negated.length; i++) {
      negated[i] = -negated[i];
    }
    return negated;
  }

  /** Takes the roundoff levels from a new matrix, and returns the matrix. */
  Tangent adopt(Tangent jacobian) {
    memory.noise = jacobian.noise().toArray();
    return jacobian;
  }

  /** Makes all later linear solves tight. Returns false if they were so already. */
  boolean tightenLinearSolves() {
    boolean wasLoose = !memory.tightLinearSolves;
    memory.tightLinearSolves = true;
    return wasLoose;
  }

  /** The size of a step from a point, without the part that is roundoff. */
  RelativeChange changeOf(double[] from, double[] step) {
    return RelativeChange.of(segments, start, from, step, memory.noise);
  }

  /**
   * Whether a step is within the tolerance, if a stalled iteration's higher roundoff is allowed.
   */
  boolean isNearRoundoff(double[] step) {
    double[] noise = Vectors.times(RelativeChange.STALLED_NOISE, memory.noise);
    return RelativeChange.of(segments, start, x, step, noise).relative() <= settings.tolerance();
  }

  MeritFunction merit(double[] step) {
    return new MeritFunction(segments, memory.noise, start, x, step);
  }

  /** Tells the residual test of a new linearisation and its step. */
  void observe(Tangent jacobian, double[] step) {
    criterion.observe(jacobian, x, residual, step);
    unbalanced = Optional.empty();
  }

  boolean isResidualSmall(Tangent jacobian, double[] remainder) {
    unbalanced = criterion.violation(jacobian, remainder);
    return unbalanced.isEmpty();
  }

  /** Says why the iteration has not converged. */
  String describe(RelativeChange change) {
    return unbalanced
        .map(field -> "the residual of " + field.label() + " was still large against the data")
        .orElseGet(change::describe);
  }

  /** Whether one correction is certain to reach the solution. */
  boolean isConclusive(Tangent jacobian) {
    return system.isLinear() && jacobian.boundsError();
  }

  /** Solves for -J⁻¹R at the iterate, accurately enough for quadratic convergence. */
  double[] step(Tangent jacobian) {
    return correction(jacobian, x, residual, true);
  }

  /** Solves for -J⁻¹R at another point, with the same Jacobian and less accuracy. */
  double[] simplifiedCorrection(Tangent jacobian, double[] at, double[] itsResidual) {
    return correction(jacobian, at, itsResidual, false);
  }

  private double[] correction(Tangent jacobian, double[] at, double[] remainder, boolean precise) {
    return jacobian.solve(
        remainder,
        new Tangent.Accuracy() {
          @Override
          public double[] scales(double[] estimate) {
            double[] scales = new double[at.length];
            for (int i = 0; i < segments.size(); i++) {
              Segment segment = segments.get(i);
              double floor = memory.noise[i] / settings.tolerance();
              Arrays.fill(
                  scales,
                  segment.offset(),
                  segment.end(),
                  Math.max(floor, Math.max(segment.spread(at), segment.rms(estimate))));
            }
            return scales;
          }

          @Override
          public double tolerance(double[] estimate) {
            double size = changeOf(at, estimate).relative();
            if (isConclusive(jacobian)) {
              return ForcingTerms.forLinearProblem(size, settings.tolerance());
            } else if (memory.tightLinearSolves) {
              return ForcingTerms.TIGHT;
            }
            return precise
                ? ForcingTerms.forStep(size, settings.tolerance())
                : ForcingTerms.forSimplifiedCorrection(size, settings.tolerance());
          }
        });
  }
}
