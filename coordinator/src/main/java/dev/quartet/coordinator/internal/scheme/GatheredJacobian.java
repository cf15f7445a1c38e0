package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.JacobianGatherer;
import dev.quartet.coordinator.internal.peer.Linearisation;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.linear.Jacobian;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Gathers the subsystems' sparse Jacobians into one matrix, and solves with it in the coordinator.
 */
final class GatheredJacobian implements JointJacobian {
  private final SubsystemGroup group;
  private final Workers workers;
  private final List<CoupledSystem.Handle> dense;
  private final JacobianGatherer gatherer;
  private final LinearSolver solver;

  GatheredJacobian(SubsystemGroup group, CoupledSystem system) {
    this.group = group;
    workers = system.workers();
    dense =
        group.subsystems().stream()
            .filter(
                subsystem -> subsystem.descriptor().role() == SubsystemDescriptor.Role.PARTLY_DENSE)
            .toList();
    gatherer =
        new JacobianGatherer(
            () -> group.subsystems().stream().map(group::stateMap).toList(), workers);
    String names =
        String.join(", ", group.subsystems().stream().map(CoupledSystem.Handle::name).toList());
    solver =
        new LinearSolver(
            group.unknowns(),
            workers,
            system.linearIterations()::addAndGet,
            fallback -> system.solverFallbacks().add(names, fallback));
  }

  @Override
  public Tangent at(
      Interval interval,
      Function<CoupledSystem.Handle, Doubles> states,
      LinearSolverOptions linear) {
    List<Linearisation> parts =
        CoupledSystem.ask(
            group.subsystems(),
            subsystem -> new Command.Linearise(interval, states.apply(subsystem)));
    List<FloatingBody> bodies = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      int offset = group.offset(group.subsystems().get(i));
      parts.get(i).bodies().forEach(body -> bodies.add(body.movedBy(offset)));
    }
    return solver.tangent(
        new Jacobian(
            gatherer.gather(parts.stream().map(Linearisation::jacobian).toList()),
            dense.isEmpty() ? Optional.empty() : Optional.of(this::denseTimes),
            workers),
        Doubles.adopt(Doubles.join(parts.stream().map(Linearisation::noise).toList())),
        linear,
        bodies);
  }

  private double[] denseTimes(double[] direction) {
    double[] product = new double[direction.length];
    Iterator<Doubles> parts =
        CoupledSystem.ask(dense, subsystem -> new Command.Apply(group.partOf(subsystem, direction)))
            .iterator();
    dense.forEach(subsystem -> parts.next().copyTo(product, group.offset(subsystem)));
    return product;
  }
}
