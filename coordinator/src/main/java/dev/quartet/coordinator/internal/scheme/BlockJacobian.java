package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Operator;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.krylov.FlexibleGmres;
import dev.quartet.numerics.internal.linear.LinearResidual;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Leaves each subsystem's Jacobian in its actor. Flexible GMRES uses their products, and block
 * Gauss-Seidel is the preconditioner, so only vectors are sent.
 */
final class BlockJacobian implements JointJacobian, Operator {
  private static final int ITERATION_LIMIT = 150;

  /**
   * Tightens the tolerance. The preconditioner ignores part of the coupling, so a small residual
   * may hide a larger error.
   */
  private static final double TOLERANCE_FACTOR = 1e-3;

  private final SubsystemGroup group;
  private final CoupledSystem system;
  private final Map<CoupledSystem.Handle, SparseMatrix> stateMaps = new HashMap<>();

  BlockJacobian(SubsystemGroup group, CoupledSystem system) {
    this.group = group;
    this.system = system;
    group.subsystems().forEach(subsystem -> stateMaps.put(subsystem, group.stateMap(subsystem)));
  }

  @Override
  public Tangent at(
      Interval interval,
      Function<CoupledSystem.Handle, Doubles> states,
      LinearSolverOptions linear) {
    Doubles noise =
        Doubles.adopt(
            Doubles.join(
                CoupledSystem.ask(
                    group.subsystems(),
                    subsystem ->
                        new Command.KeepJacobian(interval, states.apply(subsystem), linear))));
    return new Tangent() {
      @Override
      public Operator operator() {
        return BlockJacobian.this;
      }

      @Override
      public Doubles noise() {
        return noise;
      }

      @Override
      public double[] solve(double[] rightHandSide, Accuracy accuracy) {
        return iterate(rightHandSide, accuracy);
      }

      @Override
      public double[] estimate(double[] rightHandSide) {
        return blockGaussSeidel(rightHandSide);
      }
    };
  }

  @Override
  public double[] times(double[] x) {
    return Doubles.join(
        CoupledSystem.ask(
            group.subsystems(), subsystem -> new Command.Multiply(state(subsystem, x), false)));
  }

  @Override
  public double[] magnitudeTimes(double[] x) {
    return Doubles.join(
        CoupledSystem.ask(
            group.subsystems(), subsystem -> new Command.Multiply(state(subsystem, x), true)));
  }

  private double[] iterate(double[] rightHandSide, Tangent.Accuracy accuracy) {
    double[] estimate = blockGaussSeidel(rightHandSide);
    double tolerance = TOLERANCE_FACTOR * accuracy.tolerance(estimate);
    double[] weights = weights(accuracy.scales(estimate), rightHandSide);
    FlexibleGmres gmres = new FlexibleGmres(this::times, rightHandSide, weights, system.workers());
    if (gmres.relativeResidual() > 0) {
      gmres.search(estimate);
    }
    while (gmres.relativeResidual() > tolerance && gmres.iterations() < ITERATION_LIMIT) {
      gmres.iterate(this::blockGaussSeidel);
    }
    system.linearIterations().addAndGet(gmres.iterations());
    double[] solution = gmres.solution();
    if (!(gmres.relativeResidual() <= Math.max(tolerance, TOLERANCE_FACTOR))
        || !LinearResidual.isReduced(this, rightHandSide, weights, solution)
        || !Double.isFinite(Vectors.dot(estimate, estimate))) {
      throw new SolveFailure("the subsystems are coupled too strongly for solve.jacobian: block");
    }
    return solution;
  }

  private double[] blockGaussSeidel(double[] rightHandSide) {
    double[] change = new double[rightHandSide.length];
    for (CoupledSystem.Handle subsystem : group.subsystems()) {
      subsystem
          .peer()
          .ask(new Command.Relax(group.partOf(subsystem, rightHandSide), state(subsystem, change)))
          .get()
          .copyTo(change, group.offset(subsystem));
    }
    return change;
  }

  private Doubles state(CoupledSystem.Handle subsystem, double[] joint) {
    return Doubles.adopt(requireNonNull(stateMaps.get(subsystem)).times(joint, system.workers()));
  }
}
