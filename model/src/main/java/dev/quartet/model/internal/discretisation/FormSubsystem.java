package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.InputChecks;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.parallel.Workers;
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

/**
 * Implements {@link Subsystem} for equations that are a weak form: evaluates the internal
 * variables, and then calls the assembler.
 */
final class FormSubsystem implements Subsystem {
  private final DiscreteEquations formulation;
  private final Assembler assembler;
  private final InitialState initial;
  private final ValueLimits limits;
  private final List<InputChecks.Check> checks;
  private final List<InternalVariables> internalVariables;
  private final Map<String, ToDoubleFunction<State>> monitors;
  private final Map<List<Object>, SparseMatrix> toNodes = new HashMap<>();
  private @Nullable StableStep stableStep;

  /**
   * The state at the start of the latest explicit step. Its terms are cached for as long as this
   * object is the same.
   */
  private @Nullable StepStart stepStart;

  private record StepStart(SubsystemHistory history, double time, State state) {}

  FormSubsystem(
      DiscreteEquations formulation,
      InitialState initial,
      ValueLimits limits,
      List<InputChecks.Check> checks,
      Map<String, ToDoubleFunction<State>> monitors) {
    this.formulation = formulation;
    this.initial = initial;
    this.limits = limits;
    this.checks = checks;
    this.monitors = monitors;
    assembler = formulation.assembler();
    internalVariables = formulation.internalVariables();
  }

  /** A trial state as the forms read it, with the values of all internal variables. */
  @SuppressWarnings(
      "ReferenceEquality") // A step has one history object, and comparing its values would be slow.
  private State state(TrialState trial) {
    State state = trial.forForms();
    for (InternalVariables variables : internalVariables) {
      state = state.with(variables.values(state));
    }
    Interval interval = trial.interval();
    if (!interval.rule().equals(TimeRule.EXPLICIT) || !formulation.mayBeExplicit()) {
      return state;
    }
    if (stepStart == null
        || stepStart.history != trial.history()
        || stepStart.time != interval.start()) {
      stepStart =
          new StepStart(
              trial.history(),
              interval.start(),
              state(
                  new TrialState(
                      Interval.steady(interval.start(), interval.parameters()),
                      trial.history().state(),
                      trial.history())));
    }
    return state.explicitFrom(stepStart.state);
  }

  private State observed(TrialState trial, Predicate<Stored> wanted) {
    State state = state(trial);
    for (InternalVariables variables : internalVariables) {
      state = state.with(variables.outputValues(state, wanted));
    }
    return state;
  }

  @Override
  public double[] initial(Interval at, boolean steady) {
    TrialState start = new TrialState(at, SubsystemHistory.NONE.state(), SubsystemHistory.NONE);
    return prescribedValues(start).orElseGet(() -> initial.at(start.forForms(), steady));
  }

  @Override
  public Optional<double[]> prescribedValues(TrialState trial) {
    return formulation.replay().map(values -> values.apply(trial.forForms()));
  }

  @Override
  public double[] residual(TrialState trial) {
    State state = state(trial);
    double[] residual = assembler.residual(state);
    formulation.contrast().balance(residual, state);
    formulation.matrixFreeTerm().ifPresent(dense -> dense.addResidual(state, residual));
    return residual;
  }

  @Override
  public double[] matrixFreeTimes(Doubles direction) {
    double[] product = new double[direction.size()];
    formulation.matrixFreeTerm().ifPresent(dense -> dense.addProduct(direction, product));
    return product;
  }

  @Override
  public SparseMatrix jacobian(TrialState trial) {
    State state = state(trial);
    for (InternalVariables variables : internalVariables) {
      state = state.with(variables.jacobianOnlyValues(state));
    }
    return formulation.contrast().balanced(assembler.jacobian(state), state);
  }

  @Override
  public List<FloatingBody> floatingBodies() {
    return formulation.contrast().floatingBodies();
  }

  @Override
  public double stableStep(TrialState trial) {
    if (stableStep == null) {
      stableStep = formulation.stableStep();
    }
    return stableStep.at(state(trial));
  }

  @Override
  public Optional<SubsystemHistory> applyEvents(TrialState trial) {
    State state = observed(trial, formulation::monitors);
    return internalVariables.stream()
        .flatMap(variables -> variables.applyEvents(state, trial.history()).stream())
        .findFirst();
  }

  @Override
  public double stepSizeRatio(TrialState trial) {
    State state = state(trial);
    return internalVariables.stream()
        .mapToDouble(variables -> variables.stepSizeRatio(state))
        .max()
        .orElse(0);
  }

  @Override
  public SubsystemHistory advance(TrialState trial) {
    Interval interval = trial.interval();
    State state = state(trial);
    SubsystemHistory before = trial.history();
    limits.begin(
        () ->
            interval.passesTime()
                ? state(new TrialState(interval.settled(), before.state(), before))
                : state,
        before.duration() > 0);
    Map<String, Doubles> stored = new HashMap<>();
    formulation.matrixFreeTerm().ifPresent(dense -> stored.putAll(dense.remember()));
    internalVariables.forEach(variables -> stored.putAll(variables.commit(interval, state)));
    if (!interval.passesTime()) {
      return new SubsystemHistory(trial.state(), Map.copyOf(stored), 0, 0);
    }
    Assembler.Advance advance = assembler.advance(state, interval.duration());
    stored.putAll(advance.rates());
    return new SubsystemHistory(
        trial.state(),
        Map.copyOf(stored),
        interval.duration(),
        advance.reversed() ? trial.history().reversals() + 1 : 0);
  }

  @Override
  public void resume(SubsystemHistory history) {
    formulation.matrixFreeTerm().ifPresent(dense -> dense.recall(history.stored()));
  }

  @Override
  public void verifyData(TrialState trial) {
    State state = trial.forForms();
    limits.verifyData(state);
    checks.forEach(check -> check.verify(state));
  }

  @Override
  public void verifySolution(TrialState trial) {
    State state = state(trial);
    internalVariables.forEach(variables -> variables.verify(state));
    limits.verifySolution(state, formulation.kinematics().activeAt(state));
  }

  @Override
  public List<Warning> diagnose(TrialState trial, boolean result) {
    List<Warning> overshoots = limits.warnings(trial.history().duration() == 0);
    List<Diagnostic> due =
        formulation.diagnostics().stream()
            .filter(each -> result || !each.isForResultsOnly())
            .toList();
    if (due.isEmpty()) {
      return overshoots;
    }
    State state = observed(trial, formulation::monitors);
    return Stream.concat(
            overshoots.stream(), due.stream().flatMap(each -> each.examine(state).stream()))
        .toList();
  }

  @Override
  public Map<String, Double> measure(TrialState trial) {
    Map<String, Double> values = new LinkedHashMap<>();
    if (!monitors.isEmpty()) {
      State state = observed(trial, formulation::monitors);
      monitors.forEach((name, monitor) -> values.put(name, monitor.applyAsDouble(state)));
    }
    return values;
  }

  @Override
  public List<NodalField> fields(TrialState trial) {
    State state = observed(trial, formulation::reads);
    return Stream.concat(
            formulation.visibleFields().stream()
                .map(
                    field ->
                        atNodes(
                            field,
                            trial
                                .state()
                                .slice(formulation.offset(field), field.size())
                                .toArray())),
            formulation.derived().stream()
                .map(derived -> atNodes(derived.field(), derived.values().apply(state))))
        .toList();
  }

  @Override
  public List<NodalField> unknownFields(Doubles unknowns) {
    return formulation.visibleFields().stream()
        .map(
            field ->
                new NodalField(
                    field.name(),
                    field.components(),
                    Doubles.adopt(
                        field
                            .space()
                            .toNodes()
                            .perComponent(field.components())
                            .times(
                                unknowns.slice(formulation.offset(field), field.size()).toArray(),
                                Workers.SERIAL))))
        .toList();
  }

  @Override
  public double[] derive(TrialState trial) {
    State state = observed(trial, formulation::publishes);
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
        Doubles.adopt(map.times(values, formulation.assemblyContext().workers())));
  }
}
