package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.NewtonTrace;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.nonlinear.Newton;
import dev.quartet.numerics.internal.nonlinear.NonlinearSystem;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Newton's method on several subsystems together. Their actors evaluate residuals and Jacobians in
 * parallel.
 */
final class MonolithicSolve implements PartitionedSolve, Scheme {
  private final CoupledSystem system;
  private final SubsystemGroup group;
  private final JointJacobian jacobian;
  private final Newton newton;

  MonolithicSolve(
      CoupledSystem system, List<CoupledSystem.Handle> subsystems, Stage.JacobianForm form) {
    this.system = system;
    group = new SubsystemGroup(subsystems);
    jacobian =
        switch (form) {
          case GATHERED -> new GatheredJacobian(group, system);
          case BLOCK -> new BlockJacobian(group, system);
        };
    newton = new Newton(group.segments());
  }

  @Override
  public List<CoupledSystem.Handle> subsystems() {
    return group.subsystems();
  }

  @Override
  public Runnable begin(Interval interval, Solution solution, SolverSettings settings) {
    double[] background = solution.values().clone();
    return () -> solve(interval, background, solution, settings, change -> {});
  }

  @Override
  public void solve(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    solve(interval, solution.values(), solution, settings, observer);
  }

  private void solve(
      Interval interval,
      double[] all,
      Solution result,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    NewtonTrace trace =
        new NewtonTrace(
            system.sink(),
            subsystems().stream().map(CoupledSystem.Handle::descriptor).toList(),
            settings);
    double[] found =
        newton.solve(
            system(interval, all, settings, trace),
            group.extract(all),
            settings,
            observer.andThen(change -> trace.iterated()));
    trace.keep(found);
    group.insert(found, all);
    if (all != result.values()) {
      group.insert(found, result.values());
    }
    system.derive(subsystems(), interval, all, result);
    double[] noise = newton.noise();
    int next = 0;
    for (CoupledSystem.Handle subsystem : subsystems()) {
      int count = subsystem.descriptor().segments().size();
      System.arraycopy(noise, next, result.noise(), subsystem.firstSegment(), count);
      next += count;
    }
  }

  private NonlinearSystem system(
      Interval interval, double[] all, SolverSettings settings, NewtonTrace trace) {
    return new NonlinearSystem() {
      private final Map<String, Doubles> states = new HashMap<>();
      private double[] latest = {};

      @Override
      public double[] residual(double[] unknowns) {
        return Doubles.join(
            CoupledSystem.ask(
                subsystems(),
                subsystem -> new Command.Evaluate(interval, state(subsystem, unknowns))));
      }

      @Override
      public Tangent linearise(double[] unknowns) {
        return jacobian.at(interval, subsystem -> state(subsystem, unknowns), settings.linear());
      }

      @Override
      public Tangent picardMatrix(double[] unknowns) {
        return jacobian.at(
            interval.forPicard(), subsystem -> state(subsystem, unknowns), settings.linear());
      }

      @Override
      public boolean needsPseudoTime() {
        return subsystems().stream()
            .anyMatch(
                subsystem -> subsystem.descriptor().traits().has(SolverHint.LOCAL_PSEUDO_TIME));
      }

      @Override
      public Tangent pseudoTimeMatrix(double[] unknowns, double courant) {
        return jacobian.at(
            interval.atCourantNumber(courant),
            subsystem -> state(subsystem, unknowns),
            settings.linear());
      }

      /** The states are cached, since Newton's method linearises where it has just evaluated. */
      private Doubles state(CoupledSystem.Handle subsystem, double[] unknowns) {
        if (latest != unknowns) {
          latest = unknowns;
          states.clear();
          group.insert(unknowns, all);
          subsystems().forEach(each -> states.put(each.name(), system.state(each, all)));
        }
        return requireNonNull(states.get(subsystem.name()));
      }

      @Override
      public void reached(double[] unknowns, double[] negativeResidual) {
        trace.reached(unknowns, negativeResidual);
      }

      @Override
      public boolean isLinear() {
        return subsystems().stream()
            .allMatch(subsystem -> subsystem.descriptor().traits().linear());
      }

      @Override
      public boolean takesFullSteps() {
        return subsystems().stream()
            .anyMatch(
                subsystem -> subsystem.descriptor().traits().has(SolverHint.FULL_NEWTON_STEPS));
      }

      @Override
      public Optional<NonlinearSystem> withoutActiveSet() {
        boolean activeSet =
            subsystems().stream()
                .anyMatch(subsystem -> subsystem.descriptor().traits().has(SolverHint.ACTIVE_SET));
        return activeSet && !interval.isWithoutActiveSet()
            ? Optional.of(system(interval.withoutActiveSet(), all, settings, trace))
            : Optional.empty();
      }

      @Override
      public boolean stopAtKinks(double[] from, double[] to) {
        return group.stopAtKinks(from, to);
      }
    };
  }
}
