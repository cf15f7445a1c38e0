package dev.quartet.coordinator.internal.peer;

import static java.util.Objects.requireNonNull;

import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.direct.SingularMatrix;
import dev.quartet.numerics.internal.linear.Jacobian;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One subsystem's latest Jacobian, with the linear solver for its diagonal block: the columns of
 * its own unknowns.
 */
final class DiagonalBlock {
  /**
   * The relative tolerance of a block solve. It can be loose, since the solve is only a
   * preconditioner.
   */
  private static final double RELAXED = 1e-3;

  private final SubsystemDescriptor descriptor;
  private final Optional<UnaryOperator<double[]>> dense;
  private final Workers workers;
  private final JacobianGatherer ownColumns;
  private final AtomicLong iterations = new AtomicLong();
  private final Set<String> fallbacks = new LinkedHashSet<>();
  private final LinearSolver solver;
  private @Nullable Kept kept;

  private record Kept(Jacobian rows, Tangent block) {}

  DiagonalBlock(SubsystemDescriptor descriptor, Subsystem subsystem, Workers workers) {
    this.descriptor = descriptor;
    this.workers = workers;
    solver =
        new LinearSolver(descriptor.forSolvers(), workers, iterations::addAndGet, fallbacks::add);
    dense =
        descriptor.role() == SubsystemDescriptor.Role.PARTLY_DENSE
            ? Optional.of(direction -> subsystem.matrixFreeTimes(Doubles.copyOf(direction)))
            : Optional.empty();
    ownColumns =
        new JacobianGatherer(
            () -> {
              Triplets selection = new Triplets();
              selection.addIdentity(0, 0, descriptor.unknowns());
              return List.of(selection.toMatrix(descriptor.stateSize(), descriptor.unknowns()));
            },
            workers);
  }

  Tangent tangent(Linearisation whole, LinearSolverOptions linear) {
    return solver.tangent(
        new Jacobian(ownColumns.gather(List.of(whole.jacobian())), dense, workers),
        whole.noise(),
        linear,
        whole.bodies());
  }

  void keep(Linearisation whole, LinearSolverOptions linear) {
    kept = new Kept(new Jacobian(whole.jacobian(), dense, workers), tangent(whole, linear));
  }

  /** Returns the number of linear iterations since the last call. */
  long takeIterations() {
    return iterations.getAndSet(0);
  }

  /** Each fallback of the linear solver so far, as a sentence. */
  List<String> fallbacks() {
    return List.copyOf(fallbacks);
  }

  /** The kept Jacobian, with the columns of the inputs too. */
  Operator rows() {
    return requireNonNull(kept).rows;
  }

  /** See {@link Command.Relax}. */
  double[] relax(double[] rightHandSide, double[] change) {
    try {
      return requireNonNull(kept)
          .block
          .solve(
              Vectors.minus(rightHandSide, rows().times(change)),
              new Tangent.Accuracy() {
                @Override
                public double[] scales(double[] estimate) {
                  double[] scales = new double[estimate.length];
                  descriptor
                      .segments()
                      .forEach(
                          field ->
                              Arrays.fill(
                                  scales, field.offset(), field.end(), field.rms(estimate)));
                  return scales;
                }

                @Override
                public double tolerance(double[] estimate) {
                  return RELAXED;
                }
              });
    } catch (SingularMatrix singular) {
      throw new SolveFailure(
          "the equations of "
              + descriptor.name()
              + " alone do not determine "
              + Segment.containing(singular.unknown(), descriptor.segments()).label()
              + ", which solve.jacobian: block needs");
    }
  }
}
