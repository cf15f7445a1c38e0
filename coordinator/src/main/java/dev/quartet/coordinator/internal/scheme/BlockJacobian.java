package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.solve.FlexibleGmres;
import dev.quartet.numerics.internal.solve.LinearChoice;
import dev.quartet.numerics.internal.solve.LinearResidual;
import dev.quartet.numerics.internal.solve.Operator;
import dev.quartet.numerics.internal.solve.SolveFailure;
import dev.quartet.numerics.internal.solve.Tangent;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Leaves each subsystem's rows with its actor. Flexible GMRES runs on their products, with a
 * Gauss-Seidel sweep over the actors' own blocks as its preconditioner, so only vectors travel.
 */
final class BlockJacobian implements JointJacobian, Operator {
  private static final int ITERATION_LIMIT = 150;

  /** The blocks know nothing of the coupling, so a small residual says less of the error. */
  private static final double CAUTION = 1e-3;

  private final Team team;
  private final Network network;
  private final Map<Network.Station, SparseMatrix> stateMaps = new HashMap<>();

  BlockJacobian(Team team, Network network) {
    this.team = team;
    this.network = network;
    team.stations().forEach(station -> stateMaps.put(station, team.stateMap(station)));
  }

  @Override
  public Tangent at(
      Interval interval, Function<Network.Station, Doubles> states, LinearChoice linear) {
    Doubles noise =
        Doubles.adopt(
            Doubles.join(
                Network.ask(
                    team.stations(),
                    station -> new Command.KeepJacobian(interval, states.apply(station), linear))));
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
        return sweep(rightHandSide);
      }
    };
  }

  @Override
  public double[] times(double[] x) {
    return Doubles.join(
        Network.ask(team.stations(), station -> new Command.Multiply(state(station, x), false)));
  }

  @Override
  public double[] magnitudeTimes(double[] x) {
    return Doubles.join(
        Network.ask(team.stations(), station -> new Command.Multiply(state(station, x), true)));
  }

  private double[] iterate(double[] rightHandSide, Tangent.Accuracy accuracy) {
    double[] estimate = sweep(rightHandSide);
    double tolerance = CAUTION * accuracy.tolerance(estimate);
    double[] weights = weights(accuracy.scales(estimate), rightHandSide);
    FlexibleGmres gmres = new FlexibleGmres(this::times, rightHandSide, weights, network.workers());
    if (gmres.relativeResidual() > 0) {
      gmres.search(estimate);
    }
    while (gmres.relativeResidual() > tolerance && gmres.iterations() < ITERATION_LIMIT) {
      gmres.iterate(this::sweep);
    }
    network.linearIterations().addAndGet(gmres.iterations());
    double[] solution = gmres.solution();
    if (!(gmres.relativeResidual() <= Math.max(tolerance, CAUTION))
        || !LinearResidual.isReduced(this, rightHandSide, weights, solution)
        || !Double.isFinite(Vectors.dot(estimate, estimate))) {
      throw new SolveFailure("the subsystems are coupled too strongly for solve.jacobian: block");
    }
    return solution;
  }

  private double[] sweep(double[] rightHandSide) {
    double[] change = new double[rightHandSide.length];
    for (Network.Station station : team.stations()) {
      station
          .peer()
          .ask(new Command.Relax(team.share(station, rightHandSide), state(station, change)))
          .get()
          .copyTo(change, team.offset(station));
    }
    return change;
  }

  private Doubles state(Network.Station station, double[] joint) {
    return Doubles.adopt(requireNonNull(stateMaps.get(station)).times(joint, network.workers()));
  }
}
