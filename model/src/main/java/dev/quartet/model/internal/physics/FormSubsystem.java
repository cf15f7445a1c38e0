package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Memory;
import dev.quartet.model.internal.subsystem.Moment;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A subsystem whose equations are a weak form. */
final class FormSubsystem implements Subsystem {
  private final Formulation formulation;
  private final Assembler assembler;
  private final InitialState initial;
  private final Bounds bounds;
  private final List<Equations.Check> checks;
  private final Map<String, ToDoubleFunction<State>> monitors;
  private final Map<List<Object>, SparseMatrix> toNodes = new HashMap<>();

  FormSubsystem(
      Formulation formulation,
      InitialState initial,
      Bounds bounds,
      List<Equations.Check> checks,
      Map<String, ToDoubleFunction<State>> monitors) {
    this.formulation = formulation;
    this.initial = initial;
    this.bounds = bounds;
    this.checks = checks;
    this.monitors = monitors;
    assembler = formulation.assembler();
  }

  @Override
  public double[] initial(Interval at, boolean steady) {
    Doubles none = Doubles.adopt();
    return known(at)
        .orElseGet(() -> initial.at(new Moment(at, none, Memory.atRest(none)).forForms(), steady));
  }

  @Override
  public Optional<double[]> known(Interval interval) {
    return formulation.replay().map(values -> values.apply(interval.end()));
  }

  @Override
  public double[] residual(Moment moment) {
    State state = moment.forForms();
    double[] residual = assembler.residual(state);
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
    return assembler.jacobian(moment.forForms());
  }

  @Override
  public Memory advance(Moment moment) {
    double duration = moment.interval().duration();
    Map<String, Doubles> stored = new HashMap<>();
    formulation.unassembled().ifPresent(dense -> stored.putAll(dense.remember()));
    if (!moment.interval().passesTime()) {
      return new Memory(moment.state(), Map.copyOf(stored), 0, 0);
    }
    Assembler.Advance advance = assembler.advance(moment.forForms(), duration);
    stored.putAll(advance.rates());
    return new Memory(
        moment.state(),
        Map.copyOf(stored),
        duration,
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
    bounds.verifySolution(moment.forForms());
  }

  @Override
  public Map<String, Double> measure(Moment moment) {
    State state = moment.forForms();
    Map<String, Double> values = new LinkedHashMap<>();
    monitors.forEach((name, monitor) -> values.put(name, monitor.applyAsDouble(state)));
    return values;
  }

  @Override
  public List<NodalField> fields(Moment moment) {
    State state = moment.forForms();
    return Stream.concat(
            formulation.provided().stream()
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
    return Doubles.join(
        formulation.published().stream()
            .map(derived -> Doubles.adopt(derived.values().apply(moment.forForms())))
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
