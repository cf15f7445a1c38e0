package dev.quartet.model.internal.discretisation;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.contrast.Diffusion;
import dev.quartet.model.internal.contrast.HighContrast;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.DerivedField;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.physics.Kinematics;
import dev.quartet.model.internal.physics.MatrixFreeTerm;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemTraits;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A subsystem's complete equations: lays out the state vector, and compiles the weak form into an
 * assembler.
 */
public final class DiscreteEquations implements Formulation {
  /**
   * The weight of the equation that keeps a node's value while all its elements are inactive. It is
   * negligible beside any active element.
   */
  private static final double INACTIVE_WEIGHT = 1e-60;

  private final EquationsBuilder equations;
  private final AssemblyContext assemblyContext;
  private final int unknownCount;
  private final ValueLimits limits;
  private final Assembler assembler;
  private final HighContrast contrast;
  private final Set<Field> coupled = new HashSet<>();
  private final Set<Field> evolving = new HashSet<>();
  private final Map<String, DerivedField> derived = new LinkedHashMap<>();
  private final Set<Expression> boundForms = new LinkedHashSet<>();
  private final TimeFunctions timeFunctions;
  private final List<DerivedField> published = new ArrayList<>();
  private final List<InternalVariables> internalVariables;
  private final List<Diagnostic> diagnostics;
  private final Set<Stored> read = new HashSet<>();
  private final Set<Stored> monitored = new HashSet<>();

  /**
   * Completes the equations. Throws {@link BadInput} if they need something that the case lacks.
   */
  public DiscreteEquations(EquationsBuilder equations, Problems problems) {
    this.equations = equations;
    assemblyContext =
        equations
            .geometry()
            .undeformed()
            .displacedBy(equations.geometry().kinematics().displacement());
    unknownCount = assemblyContext.layout().size();
    limits = new ValueLimits(assemblyContext);
    WeakForm form = equations.weakForm();
    equations.boundaries().balances().forEach(this::addFluxConditions);
    List<WeakForm.Term> terms = new ArrayList<>(form.integrals());
    terms.addAll(form.dirichletTerms(assemblyContext.layout(), new BitSet()));
    terms.add(new WeakForm.Term(elements(), assemblyContext.section()));
    if (!assemblyContext.displacement().isZero()) {
      terms.add(inversionCheck());
    }
    // The limits of a condition are checked on the faces where it is written, and not on every face
    // that might inherit it.
    Set<Cells> passed =
        equations.boundaries().balances().stream()
            .flatMap(balance -> balance.inheritedConditions().stream())
            .map(inheritedCondition -> inheritedCondition.inflow().cells())
            .collect(Collectors.toSet());
    problems.forEach(
        terms,
        term ->
            coupled.addAll(
                register(
                    term,
                    passed.contains(term.cells())
                        ? Optional.empty()
                        : Optional.of(term.rule().pointSet()))));
    equations.geometry().kinematics().status().ifPresent(this::couple);
    timeFunctions = TimeFunctions.in(boundForms);
    for (TermList.LinearTerm term : equations.form().linearTerms()) {
      couple(term.column());
      form.addLinear(offset(term.row()), offset(term.column()), term.matrix());
    }
    problems.forEach(
        equations.boundaries().diffusing(),
        unknown -> equations.boundaries().nullSpace(unknown).requireFixed());
    assembler = new Assembler(assemblyContext, form, unknownCount);
    contrast = new HighContrast(diffusingFields(), assemblyContext.workers());
    problems.forEach(
        equations.outputs().requested(),
        value -> register(new WeakForm.Term(elements(), value), Optional.empty()));
    equations
        .outputs()
        .fields()
        .values()
        .forEach(offer -> read.addAll(offer.sum().symbols(Stored.class)));
    internalVariables =
        equations.internalVariableFactories().stream()
            .map(variables -> variables.apply(this))
            .toList();
    diagnostics =
        equations.outputs().diagnosticFactories().stream().map(each -> each.apply(this)).toList();
    equations
        .outputs()
        .fields()
        .forEach(
            (name, value) ->
                derived.put(
                    name,
                    DerivedField.atNodes(
                        name,
                        value,
                        assemblyContext,
                        elements(),
                        unknowns().get(0).space(),
                        kinematics())));
  }

  /**
   * The fields that the high-contrast treatment applies to. There are none with collocation, or if
   * a body can be split by element death.
   */
  private List<Diffusion> diffusingFields() {
    return equations.boundaries().diffusing().stream()
        .filter(unknown -> !isCollocated() && presence().is(1))
        .map(
            unknown ->
                new Diffusion(
                    assemblyContext,
                    equations.weakForm(),
                    unknownCount,
                    elements(),
                    unknown,
                    balance(unknown).conduction()))
        .toList();
  }

  @Override
  public HighContrast contrast() {
    return contrast;
  }

  /**
   * Adds the flux conditions to the form, and the equations that keep the values at nodes of
   * inactive elements.
   */
  private void addFluxConditions(Balance balance) {
    Stream.concat(
            balance.fluxConditions().stream()
                .map(
                    fluxCondition ->
                        new WeakForm.Term(
                            fluxCondition.faces(),
                            fluxCondition.inflow(),
                            isCollocated()
                                ? IntegrationRule.COLLOCATED_ON_FACES
                                : IntegrationRule.GAUSS)),
            balance.inheritedConditions().stream().map(Balance.InheritedCondition::inflow))
        .forEach(inflow -> equations.add(inflow.times(balance.unknown().test().negated())));
    if (!presence().is(1)) {
      Expression value = balance.unknown().value();
      equations
          .weakForm()
          .add(
              new WeakForm.Term(
                  elements().nodes(assemblyContext.mesh()),
                  value
                      .minus(Calculus.previous(value))
                      .times(INACTIVE_WEIGHT)
                      .times(balance.unknown().test()),
                  IntegrationRule.IMPLICIT));
    }
  }

  /** A term that adds nothing, but checks that no displaced element is inverted. */
  private WeakForm.Term inversionCheck() {
    Limit limit =
        Limit.positive(
            ratio ->
                "the displacement folds the mesh: an element's volume becomes "
                    + Numbers.brief(ratio)
                    + " times what it was; check its units and size");
    return new WeakForm.Term(
        elements(),
        new Checked(limit, equations.context().place())
            .of(Expression.ONE.over(Calculus.compression()))
            .plus(assemblyContext.displacement().sum()));
  }

  /** Adds a field of another subsystem to the state, as one that the solution depends on. */
  public void couple(Field field) {
    assemblyContext.layout().add(field);
    coupled.add(field);
  }

  @Override
  public void observe(WeakForm.Term term, PointSet pointSet) {
    register(term, Optional.of(pointSet));
    monitored.addAll(storedIn(term));
  }

  @Override
  public List<Stored> storedIn(WeakForm.Term term) {
    return term.cells()
        .regions(assemblyContext.mesh())
        .mapToObj(region -> assemblyContext.binder().bind(term.form(), region))
        .flatMap(bound -> bound.symbols(Stored.class).stream())
        .toList();
  }

  @Override
  public boolean reads(Stored value) {
    return read.contains(value);
  }

  boolean monitors(Stored value) {
    return monitored.contains(value);
  }

  boolean publishes(Stored value) {
    return published.stream()
        .map(each -> equations.outputs().fields().get(each.field().name()))
        .filter(Objects::nonNull)
        .anyMatch(offer -> storedIn(new WeakForm.Term(elements(), offer.sum())).contains(value));
  }

  @Override
  public ToDoubleFunction<State> integral(WeakForm.Term term) {
    Integrals compiled =
        new Integrals(
            assemblyContext, term.cells(), term.rule(), kinematics().inActiveElements(term).form());
    return state -> compiled.at(state)[0];
  }

  @Override
  public Kinematics kinematics() {
    return equations.geometry().kinematics();
  }

  List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  List<InternalVariables> internalVariables() {
    return internalVariables;
  }

  /**
   * Whether it has a lumped capacity. A subsystem without one takes the steps of an explicit stage
   * by the backward Euler method.
   */
  boolean mayBeExplicit() {
    return equations.boundaries().balances().stream()
        .anyMatch(balance -> balance.capacity().isPresent());
  }

  StableStep stableStep() {
    return new StableStep(this, equations.weakForm(), equations.boundaries().balances());
  }

  public SubsystemTraits traits() {
    Map<String, Integer> stored = new TreeMap<>();
    stored.putAll(assembler.rateSizes());
    internalVariables.forEach(variables -> stored.putAll(variables.restartSizes()));
    List<double[]> times =
        internalVariables.stream().flatMap(variables -> variables.eventTimes().stream()).toList();
    return new SubsystemTraits(
        assemblyContext.calculus().axisymmetric(),
        equations.solver().kinks(),
        Optional.of(times)
            .filter(some -> !some.isEmpty())
            .map(
                some ->
                    Doubles.adopt(
                        some.stream()
                            .flatMapToDouble(Arrays::stream)
                            .sorted()
                            .distinct()
                            .toArray())),
        stored,
        equations.solver().hints(),
        assembler.isLinear() && matrixFreeTerm().isEmpty());
  }

  /**
   * Whether an unknown is internal: it has no convergence test of its own, and users do not see it.
   */
  public boolean isAuxiliary(Field field) {
    return equations.fields().isAuxiliary(field);
  }

  /**
   * Adds the fields that a term reads to the state, registers the term's limits, and returns those
   * fields.
   */
  private Set<Field> register(WeakForm.Term term, Optional<PointSet> watched) {
    Set<Field> fields = new LinkedHashSet<>();
    term.cells()
        .regions(assemblyContext.mesh())
        .forEach(
            region -> {
              Expression bound = assemblyContext.binder().bind(term.form(), region);
              boundForms.add(bound);
              read.addAll(bound.symbols(Stored.class));
              bound
                  .symbols(FieldValue.class)
                  .forEach(value -> fields.add(value.component().field()));
              Calculus.differentiatedInTime(bound)
                  .forEach(value -> evolving.add(value.component().field()));
            });
    for (Field field : fields) {
      if (field.space().isPerFace()
          && !(term.cells().kind() == Cells.Kind.FACES
              && term.cells().faces().allMatch(field.space()::hasFace))) {
        throw equations
            .context()
            .place()
            .error(
                field.name()
                    + " has a value only on the walls of an enclosure; use it on such a boundary"
                    + " alone");
      }
    }
    fields.forEach(assemblyContext.layout()::add);
    watched.ifPresent(pointSet -> limits.watch(term, pointSet));
    return fields;
  }

  /** The names of the fields that are derived from the solution. */
  public Set<String> derivedNames() {
    return Collections.unmodifiableSet(derived.keySet());
  }

  /**
   * Requests that a derived field is computed after every solve, so that other subsystems can read
   * it.
   */
  public Field publish(String name) {
    return publish(requireNonNull(derived.get(name)));
  }

  public Field publish(DerivedField field) {
    if (!published.contains(field)) {
      published.add(field);
      // Its readers depend on the inputs that it is computed from.
      Optional.ofNullable(equations.outputs().fields().get(field.field().name()))
          .ifPresent(
              offer ->
                  elements()
                      .regions(assemblyContext.mesh())
                      .mapToObj(region -> assemblyContext.binder().bind(offer.sum(), region))
                      .flatMap(bound -> bound.symbols(FieldValue.class).stream())
                      .forEach(value -> coupled.add(value.component().field())));
    }
    return field.field();
  }

  public List<DerivedField> published() {
    return List.copyOf(published);
  }

  Collection<DerivedField> derived() {
    return derived.values();
  }

  @Override
  public int offset(Field field) {
    List<Field> after = published.stream().map(DerivedField::field).toList();
    return after.contains(field)
        ? unknownCount + after.subList(0, after.indexOf(field)).stream().mapToInt(Field::size).sum()
        : assemblyContext.layout().offset(field);
  }

  @Override
  public Expression presence() {
    return equations.geometry().kinematics().presence();
  }

  /** The unknowns at any time, if they are known and not solved for. */
  public Optional<Function<State, double[]>> replay() {
    return equations.fields().prescribed();
  }

  public TimeFunctions timeFunctions() {
    return timeFunctions;
  }

  @Override
  public AssemblyContext assemblyContext() {
    return assemblyContext;
  }

  @Override
  public Domain domain() {
    return equations.domain();
  }

  @Override
  public Cells elements() {
    return equations.elements();
  }

  @Override
  public Assembler assembler() {
    return assembler;
  }

  /** The unknowns that go into the results. */
  List<Field> visibleFields() {
    return equations.fields().visible();
  }

  @Override
  public Optional<MatrixFreeTerm> matrixFreeTerm() {
    return equations.form().matrixFreeTerm();
  }

  public Map<String, Double> figures() {
    return equations.outputs().figures();
  }

  @Override
  public List<Field> unknowns() {
    return equations.fields().all();
  }

  @Override
  public int unknownCount() {
    return unknownCount;
  }

  /** The fields of other subsystems that the equations or the monitors read. */
  public List<Field> inputs() {
    return assemblyContext.layout().fields().stream()
        .filter(field -> !unknowns().contains(field))
        .toList();
  }

  @Override
  public boolean isCoupledTo(Field field) {
    return coupled.contains(field);
  }

  public boolean hasRateOf(Field field) {
    return evolving.contains(field) || equations.fields().isMarkedEvolving(field);
  }

  @Override
  public boolean isCollocated() {
    return equations.form().isCollocated();
  }

  @Override
  public Balance balance(Component unknown) {
    return equations.boundaries().balance(unknown);
  }

  /** Makes the subsystem, after the checks that are possible before the run. */
  public Subsystem subsystem(
      Map<String, ToDoubleFunction<State>> monitors, Interval start, Problems problems) {
    Doubles zeros = Doubles.adopt(new double[assemblyContext.layout().size()]);
    State state = new TrialState(start, zeros, SubsystemHistory.atRest(zeros)).forForms();
    limits.verifyFixed(state, problems);
    equations.input().checks().forEach(check -> problems.attempt(() -> check.verify(state)));
    InitialState initial = new InitialState(equations, unknownCount);
    problems.attempt(() -> initial.verify(state));
    return new FormSubsystem(this, initial, limits, equations.input().checks(), monitors);
  }
}
