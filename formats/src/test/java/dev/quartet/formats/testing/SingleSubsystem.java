package dev.quartet.formats.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.Jacobian;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.nonlinear.Newton;
import dev.quartet.numerics.internal.nonlinear.NonlinearSystem;
import dev.quartet.numerics.internal.nonlinear.Roundoff;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Map;
import java.util.Optional;

/**
 * Solves a case that has one subsystem, by plain Newton iterations and fixed time steps. The
 * methods that are called decide what is solved. A case for {@link #solveUntil} still needs a
 * {@code solve.time} entry, which tells the physics to include its time derivatives.
 */
public final class SingleSubsystem {
  private static final SolverSettings SETTINGS =
      new SolverSettings(1e-10, true, LinearSolverOptions.AUTO);

  private final SubsystemDescriptor descriptor;
  private final Subsystem subsystem;
  private final LinearSolver linearSolver;
  private Interval interval;
  private SubsystemHistory history = SubsystemHistory.NONE;

  private SingleSubsystem(Case plan, boolean steady) {
    assertThat(plan.instances()).hasSize(1);
    descriptor = plan.instances().get(0).descriptor();
    subsystem = plan.instances().get(0).subsystem();
    linearSolver = new LinearSolver(descriptor.forSolvers(), Workers.SERIAL, iterations -> {});
    interval = Interval.steady(0, plan.parameters());
    subsystem.resume(history);
    accept(subsystem.initial(interval, steady));
  }

  /** Finds the steady state. */
  public static SingleSubsystem solveSteady(String text, String... settings) {
    SingleSubsystem solution = new SingleSubsystem(CaseText.read(text, settings), true);
    solution.solveInterval();
    return solution;
  }

  /**
   * Takes equal steps from the initial state. The first is a backward Euler step, which needs no
   * earlier rate.
   */
  public static SingleSubsystem solveUntil(
      double end, int steps, TimeRule rule, String text, String... settings) {
    SingleSubsystem solution = new SingleSubsystem(CaseText.read(text, settings), false);
    double step = end / steps;
    for (int i = 0; i < steps; i++) {
      solution.interval =
          solution.interval.between(i * step, (i + 1) * step, step, i == 0 ? TimeRule.EULER : rule);
      solution.solveInterval();
    }
    return solution;
  }

  /** The value of one of the case's monitors at the solution. */
  public double monitor(String name) {
    Map<String, Double> values =
        subsystem.measure(new TrialState(interval.settled(), history.state(), history));
    assertThat(values).containsKey(name);
    return values.get(name);
  }

  private void solveInterval() {
    accept(
        new Newton(descriptor.segments())
            .solve(new Residual(), history.state().toArray(), SETTINGS, change -> {}));
  }

  private void accept(double[] unknowns) {
    TrialState solved = trial(unknowns);
    history = subsystem.advance(solved).withState(solved.state());
  }

  private TrialState trial(double[] unknowns) {
    return new TrialState(interval, Doubles.copyOf(unknowns), history);
  }

  /** The subsystem's equations in the current interval. */
  private final class Residual implements NonlinearSystem {
    @Override
    public double[] residual(double[] unknowns) {
      return subsystem.residual(trial(unknowns));
    }

    @Override
    public Tangent linearise(double[] unknowns) {
      TrialState trial = trial(unknowns);
      SparseMatrix matrix = subsystem.jacobian(trial);
      return linearSolver.tangent(
          new Jacobian(matrix, Optional.empty(), Workers.SERIAL),
          Doubles.adopt(Roundoff.of(matrix, trial.state(), descriptor.segments())),
          SETTINGS.linear(),
          subsystem.floatingBodies());
    }

    @Override
    public boolean takesFullSteps() {
      return descriptor.traits().has(SolverHint.FULL_NEWTON_STEPS);
    }

    @Override
    public boolean stopAtKinks(double[] from, double[] to) {
      return descriptor.traits().stopAtKinks(from, to, 0);
    }
  }
}
