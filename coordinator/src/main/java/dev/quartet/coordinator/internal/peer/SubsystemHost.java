package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.subsystem.Memory;
import dev.quartet.model.internal.subsystem.Moment;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.Newton;
import dev.quartet.numerics.internal.solve.NonlinearSystem;
import dev.quartet.numerics.internal.solve.Roundoff;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.solve.Tangent;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Owns one subsystem with its memory and its matrices, and solves it when asked to. */
public final class SubsystemHost implements Host {
  /** So short that in the Jacobian only the capacity counts. */
  private static final double INSTANT = 1e-100;

  private final Blueprint blueprint;
  private final Subsystem subsystem;

  private final OwnBlock block;
  private Doubles noise;
  private Memory accepted = Memory.NONE;
  private Memory memory = accepted;

  /** The latest solve, or its last substep, which is what an advance has left to end. */
  private @Nullable Moment lastSolved;

  private double earlierOverreach;

  /** The residual where a ramp of the load starts. */
  private double @Nullable [] unloaded;

  public SubsystemHost(Member member, Workers workers) {
    blueprint = member.blueprint();
    subsystem = member.subsystem();

    noise = Doubles.adopt(new double[blueprint.segments().size()]);
    block = new OwnBlock(blueprint, subsystem, workers);
  }

  @Override
  public Doubles initialise(Command.Initialise command) {
    returnTo(Memory.NONE);
    return Doubles.adopt(subsystem.initial(command.at(), command.steady()));
  }

  @Override
  public Doubles evaluate(Command.Evaluate command) {
    return Doubles.adopt(residual(new Moment(command.interval(), command.state(), memory)));
  }

  @Override
  public Linearisation linearise(Command.Linearise command) {
    return linearise(new Moment(command.interval(), command.state(), memory));
  }

  @Override
  public Doubles keepJacobian(Command.KeepJacobian command) {
    block.keep(
        linearise(new Moment(command.interval(), command.state(), memory)), command.linear());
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
    return Doubles.adopt(subsystem.unassembledTimes(command.direction()));
  }

  @Override
  public Command.Solved solve(Command.Solve command) {
    Interval whole = command.interval();
    Moment moment = new Moment(whole, command.state(), memory);
    Optional<double[]> known = subsystem.known(moment);
    if (known.isPresent()) {
      subsystem.verifyData(moment);
      return new Command.Solved(Doubles.adopt(known.get()), noise, 0);
    }
    int count = whole.passesTime() ? blueprint.substeps() : 1;
    double[] end = command.state().toArray();
    for (int i = 1; i <= count; i++) {
      earlierOverreach = i == 1 ? 0 : Math.max(earlierOverreach, subsystem.overreach(moment));
      Memory before = i == 1 ? memory : subsystem.advance(moment);
      double share = (double) i / count;
      double[] state =
          i == count
              ? end
              : Vectors.plus(Vectors.times(1 - share, memory.state().toArray()), share, end);
      if (i > 1) {
        moment.state().copyTo(0, state, 0, blueprint.unknowns());
      }
      moment =
          solve(
              count == 1 ? whole : whole.part((i - 1.0) / count, share, whole.rule()),
              state,
              before,
              command.goal());
    }
    lastSolved = whole.passesTime() ? moment : null;
    return solved(moment);
  }

  @Override
  public Command.Solved derive(Command.Derive command) {
    return solved(new Moment(command.interval(), command.state(), memory));
  }

  private Command.Solved solved(Moment moment) {
    Doubles unknowns = moment.state().slice(0, blueprint.unknowns());
    if (blueprint.derived().isEmpty()) {
      return new Command.Solved(unknowns, noise, block.takeIterations());
    }
    double[] values = withDerived(unknowns, moment);
    // The noise in a derived field is what the noise in the unknowns makes of it.
    double[] others = withDerived(unknowns, shaken(moment));
    Doubles derivedNoise =
        Doubles.adopt(
            blueprint.derived().stream()
                .mapToDouble(segment -> segment.distance(values, others))
                .toArray());
    return new Command.Solved(
        Doubles.adopt(values),
        Doubles.adopt(Doubles.join(List.of(noise, derivedNoise))),
        block.takeIterations());
  }

  private double[] withDerived(Doubles unknowns, Moment moment) {
    return Doubles.join(List.of(unknowns, Doubles.adopt(subsystem.derive(moment))));
  }

  private Moment shaken(Moment moment) {
    double[] state = moment.state().toArray();
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < noise.size(); i++) {
      Segment segment = blueprint.segments().get(i);
      for (int at = segment.offset(); at < segment.end(); at++) {
        state[at] += random.nextBoolean() ? noise.get(i) : -noise.get(i);
      }
    }
    return new Moment(moment.interval(), Doubles.adopt(state), moment.memory());
  }

  @Override
  public double pace(Command.Pace command) {
    SparseMatrix stiffness = subsystem.jacobian(new Moment(command.at(), command.state(), memory));
    SparseMatrix capacity =
        subsystem.jacobian(
            new Moment(
                command.at().inPseudoTime(INSTANT),
                command.state(),
                Memory.atRest(command.state())));
    return blueprint.evolving().stream()
        .mapToDouble(segment -> INSTANT * trace(capacity, segment) / trace(stiffness, segment))
        .filter(time -> time > 1e20 * INSTANT)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public double stableStep(Command.StableStep command) {
    return subsystem.stableStep(new Moment(command.at(), command.state(), memory));
  }

  @Override
  public Doubles upheave(Command.Upheave command) {
    Optional<Memory> changed = subsystem.upheaval(new Moment(command.at(), memory.state(), memory));
    memory = changed.orElse(memory);
    return changed
        .map(after -> after.state().slice(0, blueprint.unknowns()))
        .orElse(Doubles.adopt());
  }

  /**
   * A turn ends with the inputs that it was solved for, which in a staggered step have moved on
   * since.
   */
  @Override
  public Command.Advanced advance(Command.Advance command) {
    Moment ended =
        lastSolved != null ? lastSolved : new Moment(command.interval(), command.state(), memory);
    double overreach =
        command.interval().passesTime()
            ? Math.max(earlierOverreach, subsystem.overreach(ended))
            : 0;
    memory = subsystem.advance(ended).withState(command.state());
    lastSolved = null;
    earlierOverreach = 0;
    unloaded = null;
    return new Command.Advanced(memory.reversals() >= 2, overreach);
  }

  @Override
  public Map<String, Double> measure(Command.Measure command) {
    Moment moment = new Moment(command.at(), memory.state(), memory);
    if (command.solved()) {
      subsystem.verifySolution(moment);
    }
    return Map.copyOf(subsystem.measure(moment));
  }

  @Override
  public Command.Diagnosis diagnose(Command.Diagnose command) {
    return new Command.Diagnosis(
        subsystem.diagnose(new Moment(command.at(), memory.state(), memory), command.result()));
  }

  @Override
  public Saved save() {
    return new Saved(memory, Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean accept(Command.Accept command) {
    accepted = memory;
    return true;
  }

  @Override
  public void restore(Command.Restore command) {
    returnTo(command.saved().memory());
  }

  private void returnTo(Memory earlier) {
    subsystem.resume(earlier);
    accepted = earlier;
    unloaded = null;
    rollBack();
  }

  @Override
  public void rollBack() {
    memory = accepted;
    lastSolved = null;
  }

  @Override
  public List<NodalField> sample(Command.Sample command) {
    return subsystem.fields(new Moment(command.at(), memory.state(), memory));
  }

  private Moment solve(Interval interval, double[] state, Memory before, Goal goal) {
    double[] found =
        new Newton(blueprint.segments())
            .solve(
                system(interval, state, before, goal),
                Arrays.copyOf(state, blueprint.unknowns()),
                goal,
                change -> {});
    return moment(interval, state, before, found);
  }

  private static Moment moment(
      Interval interval, double[] state, Memory before, double[] unknowns) {
    double[] whole = state.clone();
    System.arraycopy(unknowns, 0, whole, 0, unknowns.length);
    return new Moment(interval, Doubles.adopt(whole), before);
  }

  private NonlinearSystem system(Interval interval, double[] state, Memory before, Goal goal) {
    Function<double[], Moment> at = unknowns -> moment(interval, state, before, unknowns);
    return new NonlinearSystem() {

      @Override
      public double[] residual(double[] unknowns) {
        return SubsystemHost.this.residual(at.apply(unknowns));
      }

      @Override
      public Tangent linearise(double[] unknowns) {
        return block.tangent(SubsystemHost.this.linearise(at.apply(unknowns)), goal.linear());
      }

      @Override
      public Tangent freeze(double[] unknowns) {
        return block.tangent(
            SubsystemHost.this.linearise(
                new Moment(interval.forPicard(), at.apply(unknowns).state(), before)),
            goal.linear());
      }

      @Override
      public boolean isLinear() {
        return blueprint.traits().linear();
      }

      @Override
      public boolean takesWholeSteps() {
        return blueprint.traits().has(SolverHint.FULL_NEWTON_STEPS);
      }

      @Override
      public Optional<NonlinearSystem> smoothPart() {
        return blueprint.traits().has(SolverHint.ACTIVE_SET) && !interval.isSmooth()
            ? Optional.of(system(interval.smooth(), state, before, goal))
            : Optional.empty();
      }

      @Override
      public boolean confine(double[] from, double[] to) {
        return blueprint.traits().confine(from, to, 0);
      }
    };
  }

  /** A partial load leaves part of the starting state's residual unanswered, whatever causes it. */
  private double[] residual(Moment moment) {
    subsystem.verifyData(moment);
    double[] residual = subsystem.residual(moment);
    if (moment.interval().load() < 1) {
      if (unloaded == null) {
        unloaded = subsystem.residual(new Moment(moment.interval(), memory.state(), memory));
      }
      Vectors.addTo(residual, moment.interval().load() - 1, unloaded);
    }
    return residual;
  }

  private Linearisation linearise(Moment moment) {
    SparseMatrix jacobian = subsystem.jacobian(moment);
    noise = Doubles.adopt(Roundoff.of(jacobian, moment.state(), blueprint.segments()));
    return new Linearisation(jacobian, noise, subsystem.floatingBodies());
  }

  private static double trace(SparseMatrix matrix, Segment segment) {
    // Held rows, with their diagonal of exactly 1, are in other units.
    return IntStream.range(segment.offset(), segment.end())
        .mapToDouble(i -> Math.abs(matrix.get(i, i)))
        .filter(entry -> entry != 1)
        .sum();
  }
}
