package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.nonlinear.Newton;
import dev.quartet.numerics.internal.nonlinear.NonlinearSystem;
import dev.quartet.numerics.internal.nonlinear.Roundoff;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries out commands on a subsystem that Quartet solves itself. It owns the subsystem's history
 * and matrices.
 */
public final class SubsystemSolver implements CommandHandler {
  /** A time step so short that the Jacobian is the mass matrix alone, divided by the step. */
  private static final double INSTANT = 1e-100;

  private final SubsystemDescriptor descriptor;
  private final Subsystem subsystem;

  private final NewtonTrace.Sink sink;
  private final DiagonalBlock block;
  private Doubles noise;
  private SubsystemHistory accepted = SubsystemHistory.NONE;
  private SubsystemHistory history = accepted;

  /** The result of the latest solve, or of its last substep. The next advance commits it. */
  private @Nullable TrialState lastSolved;

  private double substepSizeRatio;

  /** The residual at the state where a load ramp starts. */
  private double @Nullable [] unloaded;

  public SubsystemSolver(SubsystemInstance instance, Workers workers) {
    this(instance, workers, NewtonTrace.Sink.unobserved());
  }

  public SubsystemSolver(SubsystemInstance instance, Workers workers, NewtonTrace.Sink sink) {
    this.sink = sink;
    descriptor = instance.descriptor();
    subsystem = instance.subsystem();

    noise = Doubles.adopt(new double[descriptor.segments().size()]);
    block = new DiagonalBlock(descriptor, subsystem, workers);
  }

  @Override
  public Doubles initialise(Command.Initialise command) {
    returnTo(SubsystemHistory.NONE);
    return Doubles.adopt(subsystem.initial(command.at(), command.steady()));
  }

  @Override
  public Doubles evaluate(Command.Evaluate command) {
    return Doubles.adopt(residual(new TrialState(command.interval(), command.state(), history)));
  }

  @Override
  public Linearisation linearise(Command.Linearise command) {
    return linearise(new TrialState(command.interval(), command.state(), history));
  }

  @Override
  public Doubles keepJacobian(Command.KeepJacobian command) {
    block.keep(
        linearise(new TrialState(command.interval(), command.state(), history)), command.linear());
    return noise;
  }

  @Override
  public Doubles multiply(Command.Multiply command) {
    double[] change = command.change().toArray();
    return Doubles.adopt(
        command.magnitudes() ? block.rows().magnitudeTimes(change) : block.rows().times(change));
  }

  @Override
  public Doubles relax(Command.Relax command) {
    return Doubles.adopt(
        block.relax(command.rightHandSide().toArray(), command.change().toArray()));
  }

  @Override
  public Doubles apply(Command.Apply command) {
    return Doubles.adopt(subsystem.matrixFreeTimes(command.direction()));
  }

  @Override
  public Command.Solved solve(Command.Solve command) {
    Interval whole = command.interval();
    TrialState trial = new TrialState(whole, command.state(), history);
    Optional<double[]> known = subsystem.prescribedValues(trial);
    if (known.isPresent()) {
      subsystem.verifyData(trial);
      return new Command.Solved(Doubles.adopt(known.get()), noise, 0);
    }
    int count = whole.passesTime() ? descriptor.substeps() : 1;
    double[] end = command.state().toArray();
    for (int i = 1; i <= count; i++) {
      substepSizeRatio = i == 1 ? 0 : Math.max(substepSizeRatio, subsystem.stepSizeRatio(trial));
      SubsystemHistory before = i == 1 ? history : subsystem.advance(trial);
      double share = (double) i / count;
      double[] state =
          i == count
              ? end
              : Vectors.plus(Vectors.times(1 - share, history.state().toArray()), share, end);
      if (i > 1) {
        trial.state().copyTo(0, state, 0, descriptor.unknowns());
      }
      trial =
          solve(
              count == 1 ? whole : whole.part((i - 1.0) / count, share, whole.rule()),
              state,
              before,
              command.settings());
    }
    lastSolved = whole.passesTime() ? trial : null;
    return solved(trial);
  }

  @Override
  public Command.Solved derive(Command.Derive command) {
    return solved(new TrialState(command.interval(), command.state(), history));
  }

  private Command.Solved solved(TrialState trial) {
    Doubles unknowns = trial.state().slice(0, descriptor.unknowns());
    if (descriptor.derived().isEmpty()) {
      return new Command.Solved(unknowns, noise, block.takeIterations(), block.fallbacks());
    }
    double[] values = withDerived(unknowns, trial);
    // The roundoff of a derived field is estimated by perturbing the unknowns by their own
    // roundoff.
    double[] others = withDerived(unknowns, perturbedByRoundoff(trial));
    Doubles derivedNoise =
        Doubles.adopt(
            descriptor.derived().stream()
                .mapToDouble(segment -> segment.distance(values, others))
                .toArray());
    return new Command.Solved(
        Doubles.adopt(values),
        Doubles.adopt(Doubles.join(List.of(noise, derivedNoise))),
        block.takeIterations(),
        block.fallbacks());
  }

  private double[] withDerived(Doubles unknowns, TrialState trial) {
    return Doubles.join(List.of(unknowns, Doubles.adopt(subsystem.derive(trial))));
  }

  private TrialState perturbedByRoundoff(TrialState trial) {
    double[] state = trial.state().toArray();
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < noise.size(); i++) {
      Segment segment = descriptor.segments().get(i);
      for (int at = segment.offset(); at < segment.end(); at++) {
        state[at] += random.nextBoolean() ? noise.get(i) : -noise.get(i);
      }
    }
    return new TrialState(trial.interval(), Doubles.adopt(state), trial.history());
  }

  @Override
  public double responseTime(Command.ResponseTime command) {
    SparseMatrix stiffness =
        subsystem.jacobian(new TrialState(command.at(), command.state(), history));
    SparseMatrix capacity =
        subsystem.jacobian(
            new TrialState(
                command.at().inPseudoTime(INSTANT),
                command.state(),
                SubsystemHistory.atRest(command.state())));
    return descriptor.evolving().stream()
        .mapToDouble(segment -> INSTANT * trace(capacity, segment) / trace(stiffness, segment))
        .filter(time -> time > 1e20 * INSTANT)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public double stableStep(Command.StableStep command) {
    return subsystem.stableStep(new TrialState(command.at(), command.state(), history));
  }

  @Override
  public Doubles applyEvents(Command.ApplyEvents command) {
    Optional<SubsystemHistory> changed =
        subsystem.applyEvents(new TrialState(command.at(), history.state(), history));
    history = changed.orElse(history);
    return changed
        .map(after -> after.state().slice(0, descriptor.unknowns()))
        .orElse(Doubles.adopt());
  }

  /**
   * Commits the inputs that the subsystem was solved with. In a staggered step, their providers may
   * have changed them since.
   */
  @Override
  public Command.Advanced advance(Command.Advance command) {
    TrialState ended =
        lastSolved != null
            ? lastSolved
            : new TrialState(command.interval(), command.state(), history);
    double overreach =
        command.interval().passesTime()
            ? Math.max(substepSizeRatio, subsystem.stepSizeRatio(ended))
            : 0;
    history = subsystem.advance(ended).withState(command.state());
    lastSolved = null;
    substepSizeRatio = 0;
    unloaded = null;
    return new Command.Advanced(history.reversals() >= 2, overreach);
  }

  @Override
  public Map<String, Double> measure(Command.Measure command) {
    TrialState trial = new TrialState(command.at(), history.state(), history);
    if (command.solved()) {
      subsystem.verifySolution(trial);
    }
    return Map.copyOf(subsystem.measure(trial));
  }

  @Override
  public Command.Diagnosis diagnose(Command.Diagnose command) {
    return new Command.Diagnosis(
        subsystem.diagnose(
            new TrialState(command.at(), history.state(), history), command.result()),
        block.fallbacks());
  }

  @Override
  public SavedState save() {
    return new SavedState(history, Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean accept(Command.Accept command) {
    accepted = history;
    return true;
  }

  @Override
  public void restore(Command.Restore command) {
    returnTo(command.saved().history());
  }

  private void returnTo(SubsystemHistory earlier) {
    subsystem.resume(earlier);
    accepted = earlier;
    unloaded = null;
    rollBack();
  }

  @Override
  public void rollBack() {
    history = accepted;
    lastSolved = null;
  }

  @Override
  public List<NodalField> sample(Command.Sample command) {
    return subsystem.fields(new TrialState(command.at(), history.state(), history));
  }

  private TrialState solve(
      Interval interval, double[] state, SubsystemHistory before, SolverSettings settings) {
    NewtonTrace trace = new NewtonTrace(sink, List.of(descriptor), settings);
    double[] found =
        new Newton(descriptor.segments())
            .solve(
                system(interval, state, before, settings, trace),
                Arrays.copyOf(state, descriptor.unknowns()),
                settings,
                change -> trace.iterated());
    return moment(interval, state, before, found);
  }

  private static TrialState moment(
      Interval interval, double[] state, SubsystemHistory before, double[] unknowns) {
    double[] whole = state.clone();
    System.arraycopy(unknowns, 0, whole, 0, unknowns.length);
    return new TrialState(interval, Doubles.adopt(whole), before);
  }

  private NonlinearSystem system(
      Interval interval,
      double[] state,
      SubsystemHistory before,
      SolverSettings settings,
      NewtonTrace trace) {
    Function<double[], TrialState> at = unknowns -> moment(interval, state, before, unknowns);
    return new NonlinearSystem() {

      @Override
      public double[] residual(double[] unknowns) {
        return SubsystemSolver.this.residual(at.apply(unknowns));
      }

      @Override
      public Tangent linearise(double[] unknowns) {
        return block.tangent(SubsystemSolver.this.linearise(at.apply(unknowns)), settings.linear());
      }

      @Override
      public Tangent picardMatrix(double[] unknowns) {
        return block.tangent(
            SubsystemSolver.this.linearise(
                new TrialState(interval.forPicard(), at.apply(unknowns).state(), before)),
            settings.linear());
      }

      @Override
      public boolean needsPseudoTime() {
        return descriptor.traits().has(SolverHint.LOCAL_PSEUDO_TIME);
      }

      @Override
      public Tangent pseudoTimeMatrix(double[] unknowns, double courant) {
        return block.tangent(
            SubsystemSolver.this.linearise(
                new TrialState(
                    interval.atCourantNumber(courant), at.apply(unknowns).state(), before)),
            settings.linear());
      }

      @Override
      public void reached(double[] unknowns, double[] negativeResidual) {
        trace.reached(unknowns, negativeResidual);
      }

      @Override
      public boolean isLinear() {
        return descriptor.traits().linear();
      }

      @Override
      public boolean takesFullSteps() {
        return descriptor.traits().has(SolverHint.FULL_NEWTON_STEPS);
      }

      @Override
      public Optional<NonlinearSystem> withoutActiveSet() {
        return descriptor.traits().has(SolverHint.ACTIVE_SET) && !interval.isWithoutActiveSet()
            ? Optional.of(system(interval.withoutActiveSet(), state, before, settings, trace))
            : Optional.empty();
      }

      @Override
      public boolean stopAtKinks(double[] from, double[] to) {
        return descriptor.traits().stopAtKinks(from, to, 0);
      }
    };
  }

  /**
   * The homotopy of a load ramp: R(x) - (1 - load) R(start). It needs no knowledge of what the
   * loads are.
   */
  private double[] residual(TrialState trial) {
    subsystem.verifyData(trial);
    double[] residual = subsystem.residual(trial);
    if (trial.interval().load() < 1) {
      if (unloaded == null) {
        unloaded = subsystem.residual(new TrialState(trial.interval(), history.state(), history));
      }
      Vectors.addTo(residual, trial.interval().load() - 1, unloaded);
    }
    return residual;
  }

  private Linearisation linearise(TrialState trial) {
    SparseMatrix jacobian = subsystem.jacobian(trial);
    noise = Doubles.adopt(Roundoff.of(jacobian, trial.state(), descriptor.segments()));
    return new Linearisation(jacobian, noise, subsystem.floatingBodies());
  }

  private static double trace(SparseMatrix matrix, Segment segment) {
    // Dirichlet rows have a diagonal of exactly 1, and are left out because their units differ.
    return IntStream.range(segment.offset(), segment.end())
        .mapToDouble(i -> Math.abs(matrix.get(i, i)))
        .filter(entry -> entry != 1)
        .sum();
  }
}
