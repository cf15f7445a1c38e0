package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Memory;
import dev.quartet.model.internal.subsystem.Moment;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.solve.FloatingBody;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A subsystem whose equations are a weak form. */
final class FormSubsystem implements Subsystem {
  private final DiscreteEquations formulation;
  private final Assembler assembler;
  private final InitialState initial;
  private final Bounds bounds;
  private final List<InputChecks.Check> checks;
  private final List<Annex> annexes;
  private final Map<String, ToDoubleFunction<State>> monitors;
  private final Map<List<Object>, SparseMatrix> toNodes = new HashMap<>();
  private @Nullable StableStep stableStep;

  /**
   * The start of the latest explicit step. Its terms are evaluated once for as long as it is the
   * same object.
   */
  private @Nullable Departure departure;

  private record Departure(Memory memory, double time, State state) {}

  FormSubsystem(
      DiscreteEquations formulation,
      InitialState initial,
      Bounds bounds,
      List<InputChecks.Check> checks,
      Map<String, ToDoubleFunction<State>> monitors) {
    this.formulation = formulation;
    this.initial = initial;
    this.bounds = bounds;
    this.checks = checks;
    this.monitors = monitors;
    assembler = formulation.assembler();
    annexes = formulation.annexes();
  }

  /** A moment as forms read it, with all that the annexes supply. */
  @SuppressWarnings(
      "ReferenceEquality") // A step has one memory, and comparing values would be slow.
  private State state(Moment moment) {
    State state = moment.forForms();
    for (Annex annex : annexes) {
      state = state.with(annex.supply(state));
    }
    Interval interval = moment.interval();
    if (!interval.rule().equals(TimeRule.EXPLICIT) || !formulation.mayBeExplicit()) {
      return state;
    }
    if (departure == null
        || departure.memory != moment.memory()
        || departure.time != interval.start()) {
      departure =
          new Departure(
              moment.memory(),
              interval.start(),
              state(
                  new Moment(
                      Interval.steady(interval.start(), interval.parameters()),
                      moment.memory().state(),
                      moment.memory())));
    }
    return state.explicitFrom(departure.state);
  }

  private State observed(Moment moment, Predicate<Stored> wanted) {
    State state = state(moment);
    for (Annex annex : annexes) {
      state = state.with(annex.observe(state, wanted));
    }
    return state;
  }

  @Override
  public double[] initial(Interval at, boolean steady) {
    Moment start = new Moment(at, Memory.NONE.state(), Memory.NONE);
    return known(start).orElseGet(() -> initial.at(start.forForms(), steady));
  }

  @Override
  public Optional<double[]> known(Moment moment) {
    return formulation.replay().map(values -> values.apply(moment.forForms()));
  }

  @Override
  public double[] residual(Moment moment) {
    State state = state(moment);
    double[] residual = assembler.residual(state);
    formulation.contrast().balance(residual, state);
    formulation.unassembled().ifPresent(dense -> dense.addResidual(state, residual));
    return residual;
  }

  @Override
  public double[] unassembledTimes(Doubles direction) {
    double[] product = new double[direction.size()];
    formulation.unassembled().ifPresent(dense -> dense.addProduct(direction, product));
    return product;
  }

  @Override
  public SparseMatrix jacobian(Moment moment) {
    State state = state(moment);
    for (Annex annex : annexes) {
      state = state.with(annex.steer(state));
    }
    return formulation.contrast().balanced(assembler.jacobian(state), state);
  }

  @Override
  public List<FloatingBody> floatingBodies() {
    return formulation.contrast().floatingBodies();
  }

  @Override
  public double stableStep(Moment moment) {
    if (stableStep == null) {
      stableStep = formulation.stableStep();
    }
    return stableStep.at(state(moment));
  }

  @Override
  public Optional<Memory> upheaval(Moment moment) {
    State state = observed(moment, formulation::monitors);
    return annexes.stream()
        .flatMap(annex -> annex.upheaval(state, moment.memory()).stream())
        .findFirst();
  }

  @Override
  public double overreach(Moment moment) {
    State state = state(moment);
    return annexes.stream().mapToDouble(annex -> annex.overreach(state)).max().orElse(0);
  }

  @Override
  public Memory advance(Moment moment) {
    Interval interval = moment.interval();
    State state = state(moment);
    Memory before = moment.memory();
    bounds.begin(
        () ->
            interval.passesTime()
                ? state(new Moment(interval.settled(), before.state(), before))
                : state,
        before.duration() > 0);
    Map<String, Doubles> stored = new HashMap<>();
    formulation.unassembled().ifPresent(dense -> stored.putAll(dense.remember()));
    annexes.forEach(annex -> stored.putAll(annex.keep(interval, state)));
    if (!interval.passesTime()) {
      return new Memory(moment.state(), Map.copyOf(stored), 0, 0);
    }
    Assembler.Advance advance = assembler.advance(state, interval.duration());
    stored.putAll(advance.rates());
    return new Memory(
        moment.state(),
        Map.copyOf(stored),
        interval.duration(),
        advance.reversed() ? moment.memory().reversals() + 1 : 0);
  }

  @Override
  public void resume(Memory memory) {
    formulation.unassembled().ifPresent(dense -> dense.recall(memory.stored()));
  }

  @Override
  public void verifyData(Moment moment) {
    State state = moment.forForms();
    bounds.verifyData(state);
    checks.forEach(check -> check.verify(state));
  }

  @Override
  public void verifySolution(Moment moment) {
    State state = state(moment);
    annexes.forEach(annex -> annex.verify(state));
    bounds.verifySolution(state, formulation.motion().presentAt(state));
  }

  @Override
  public List<Warning> diagnose(Moment moment, boolean result) {
    List<Warning> overshoots = bounds.warnings(moment.memory().duration() == 0);
    List<Diagnostic> due =
        formulation.diagnostics().stream()
            .filter(each -> result || !each.isForResultsOnly())
            .toList();
    if (due.isEmpty()) {
      return overshoots;
    }
    State state = observed(moment, formulation::monitors);
    return Stream.concat(
            overshoots.stream(), due.stream().flatMap(each -> each.examine(state).stream()))
        .toList();
  }

  @Override
  public Map<String, Double> measure(Moment moment) {
    Map<String, Double> values = new LinkedHashMap<>();
    if (!monitors.isEmpty()) {
      State state = observed(moment, formulation::monitors);
      monitors.forEach((name, monitor) -> values.put(name, monitor.applyAsDouble(state)));
    }
    return values;
  }

  @Override
  public List<NodalField> fields(Moment moment) {
    State state = observed(moment, formulation::reads);
    return Stream.concat(
            formulation.shown().stream()
                .map(
                    field ->
                        atNodes(
                            field,
                            moment
                                .state()
                                .slice(formulation.offset(field), field.size())
                                .toArray())),
            formulation.derived().stream()
                .map(derived -> atNodes(derived.field(), derived.values().apply(state))))
        .toList();
  }

  @Override
  public double[] derive(Moment moment) {
    State state = observed(moment, formulation::publishes);
    return Doubles.join(
        formulation.published().stream()
            .map(derived -> Doubles.adopt(derived.values().apply(state)))
            .toList());
  }

  private NodalField atNodes(Field field, double[] values) {
    SparseMatrix map =
        toNodes.computeIfAbsent(
            List.of(field.space(), field.components()),
            key -> field.space().toNodes().perComponent(field.components()));
    return new NodalField(
        field.name(),
        field.components(),
        Doubles.adopt(map.times(values, formulation.setting().workers())));
  }
}
