package dev.quartet.model.internal.monitor;

import static dev.quartet.model.internal.monitor.MonitorKeys.AT;
import static dev.quartet.model.internal.monitor.MonitorKeys.BULK;
import static dev.quartet.model.internal.monitor.MonitorKeys.COMPONENT;
import static dev.quartet.model.internal.monitor.MonitorKeys.CURRENT;
import static dev.quartet.model.internal.monitor.MonitorKeys.FLOW_RATE;
import static dev.quartet.model.internal.monitor.MonitorKeys.FORCE;
import static dev.quartet.model.internal.monitor.MonitorKeys.HEAT_FLOW;
import static dev.quartet.model.internal.monitor.MonitorKeys.IN;
import static dev.quartet.model.internal.monitor.MonitorKeys.INTEGRAL;
import static dev.quartet.model.internal.monitor.MonitorKeys.INTO;
import static dev.quartet.model.internal.monitor.MonitorKeys.MAX;
import static dev.quartet.model.internal.monitor.MonitorKeys.MEAN;
import static dev.quartet.model.internal.monitor.MonitorKeys.MIN;
import static dev.quartet.model.internal.monitor.MonitorKeys.OF_BOUNDARY;
import static dev.quartet.model.internal.monitor.MonitorKeys.OF_EXPRESSION;
import static dev.quartet.model.internal.monitor.MonitorKeys.OVER;
import static dev.quartet.model.internal.monitor.MonitorKeys.PROBE;
import static dev.quartet.model.internal.monitor.MonitorKeys.RADIATION_FLOW;
import static dev.quartet.model.internal.monitor.MonitorKeys.REACTION;
import static dev.quartet.model.internal.monitor.MonitorKeys.SCALE;
import static dev.quartet.model.internal.monitor.MonitorKeys.SPECIES;
import static dev.quartet.model.internal.monitor.MonitorKeys.VIEW_FACTOR;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One entry of {@code monitors}: says which subsystem can measure it, and compiles it.
 *
 * @param within the part of its subsystem's domain that an integral is confined to, if any
 */
public record Monitor(String name, Section keys, Optional<Domain> within) {

  public Monitor(String name, Section keys) {
    this(name, keys, Optional.empty());
  }

  public Monitor confinedTo(Domain domain) {
    return new Monitor(name, keys, Optional.of(domain));
  }

  /** Whether it integrates an expression. */
  public boolean isIntegral() {
    return keys.has(INTEGRAL) || keys.has(MEAN) || keys.has(BULK);
  }

  public boolean isViewFactor() {
    return keys.has(VIEW_FACTOR);
  }

  /** The subsystem that the user chose. */
  public Optional<Name> host() {
    return keys.find(IN);
  }

  /** The field that the measuring subsystem must solve for itself, if any. */
  public Optional<String> ownField() {
    return Map.of(
            HEAT_FLOW,
            StandardFields.TEMPERATURE,
            RADIATION_FLOW,
            StandardFields.TEMPERATURE,
            FLOW_RATE,
            StandardFields.VELOCITY,
            FORCE,
            StandardFields.VELOCITY,
            CURRENT,
            StandardFields.POTENTIAL,
            REACTION,
            StandardFields.DISPLACEMENT)
        .entrySet()
        .stream()
        .filter(kind -> keys.has(kind.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .or(() -> keys.find(SPECIES).map(Name::text));
  }

  /** The fields that it reads. */
  public List<String> fields() {
    return Stream.concat(
            ownField().stream(),
            expression().stream()
                .flatMap(expression -> expression.symbols(Variable.class).stream())
                .map(Variable::name)
                .filter(name -> !StandardFields.independentNames().contains(name))
                .map(name -> StandardFields.meaning(name).field()))
        .distinct()
        .toList();
  }

  /** Whether the places that it names are within a domain. */
  public boolean fits(Domain domain) {
    return new Problems().attempt(() -> verifyPlaces(domain));
  }

  public void verifyPlaces(Domain domain) {
    if (keys.has(PROBE)) {
      locate(domain);
    } else if (expression().isPresent()) {
      cells(domain);
    } else if (!isViewFactor()) {
      NamedParts.faces(domain, boundary());
    }
  }

  public ToDoubleFunction<State> compile(Formulation formulation) {
    ToDoubleFunction<State> plain = unscaled(formulation);
    double scale = keys.get(SCALE);
    return state -> scale * plain.applyAsDouble(state);
  }

  private ToDoubleFunction<State> unscaled(Formulation formulation) {
    if (isViewFactor()) {
      DoubleSupplier factor =
          formulation
              .matrixFreeTerm()
              .orElseThrow()
              .viewFactor(keys.get(VIEW_FACTOR).get(0), keys.get(VIEW_FACTOR).get(1));
      return state -> factor.getAsDouble();
    }
    if (keys.has(FLOW_RATE)) {
      return VolumeFlow.rate(
          formulation,
          NamedParts.faces(formulation.domain(), boundary()),
          keys.find(INTO),
          keys.place());
    } else if (keys.has(RADIATION_FLOW)) {
      return radiationFlow(formulation);
    } else if (keys.has(BULK)) {
      return VolumeFlow.bulkMean(
          formulation,
          inFluid(keys.get(BULK), formulation),
          cells(within.orElse(formulation.domain())),
          keys.place(OVER));
    } else if (expression().isEmpty()) {
      return flow(formulation);
    }
    Expression expression = expression().get();
    if (keys.has(PROBE)) {
      return probe(expression, formulation);
    }
    Cells cells =
        keys.has(OVER)
            ? onSideOf(
                expression,
                cells(within.orElse(formulation.domain())),
                formulation.assemblyContext())
            : within.map(part -> Cells.elements(part.elements())).orElse(formulation.elements());
    return keys.has(MIN) || keys.has(MAX)
        ? extreme(expression, cells, formulation)
        : integral(inFluid(expression, formulation), cells, formulation);
  }

  /**
   * Beside a wall with a wall law, a carried field's value in the fluid is not the interpolated
   * one.
   */
  private static Expression inFluid(Expression expression, Formulation formulation) {
    return expression.substitute(
        symbol ->
            symbol instanceof Variable variable
                ? symbol.of().minus(excessOf(variable, formulation))
                : symbol.of());
  }

  private static Expression excessOf(Variable variable, Formulation formulation) {
    return formulation.unknowns().stream()
        .filter(
            field ->
                field.components() == 1
                    && field.name().equals(StandardFields.meaning(variable.name()).field()))
        .map(field -> formulation.balance(field.scalar()).excessOverFluid())
        .findFirst()
        .orElse(Expression.ZERO);
  }

  /** A value such as the radiosity is on one side of a face, and a boundary may name the other. */
  private static Cells onSideOf(Expression expression, Cells cells, AssemblyContext context) {
    Mesh mesh = context.mesh();
    return cells
        .regions(mesh)
        .mapToObj(region -> context.binder().bind(expression, region))
        .flatMap(bound -> bound.symbols(FieldValue.class).stream())
        .map(value -> value.component().space())
        .filter(space -> space.isPerFace() && cells.kind() == Cells.Kind.FACES)
        .findFirst()
        .map(
            space ->
                Cells.faces(
                    cells
                        .faces()
                        .map(
                            face ->
                                !space.hasFace(face)
                                        && space.hasFace(mesh.topology().opposite(face))
                                    ? mesh.topology().opposite(face)
                                    : face)))
        .orElse(cells);
  }

  private ToDoubleFunction<State> probe(Expression expression, Formulation formulation) {
    Locator.Location location = locate(formulation.domain());
    Cells element = Cells.elements(IntStream.of(location.id()));
    PointSet point = type -> Quadrature.at(location.reference().toArray());
    formulation.observe(new WeakForm.Term(element, expression), point);
    Samples sample = new Samples(formulation.assemblyContext(), element, point, expression);
    return state -> sample.range(state).min();
  }

  private ToDoubleFunction<State> extreme(
      Expression expression, Cells cells, Formulation formulation) {
    Expression present =
        Expression.select(
            formulation.presence(),
            expression,
            Expression.constant(
                keys.has(MIN) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY));
    formulation.observe(new WeakForm.Term(cells, expression), PointSet.NODES);
    Samples samples = new Samples(formulation.assemblyContext(), cells, PointSet.NODES, present);
    boolean least = keys.has(MIN);
    return state -> {
      double extreme = least ? samples.range(state).min() : samples.range(state).max();
      boolean ofNothing = Double.isInfinite(extreme) && (extreme > 0) == least;
      return ofNothing ? Double.NaN : extreme;
    };
  }

  private ToDoubleFunction<State> integral(
      Expression expression, Cells cells, Formulation formulation) {
    AssemblyContext assemblyContext = formulation.assemblyContext();
    formulation.observe(new WeakForm.Term(cells, expression), PointSet.FINE_GAUSS);
    // A value that is stored at the Gauss points is conserved only by that quadrature rule.
    boolean ownRule =
        formulation.storedIn(new WeakForm.Term(cells, expression)).stream()
            .anyMatch(stored -> stored.per() == Stored.Per.GAUSS_POINT);
    // A line on the axis sweeps no area, and still has a mean.
    boolean onAxis =
        keys.has(MEAN)
            && assemblyContext.calculus().axisymmetric()
            && cells.kind() == Cells.Kind.FACES
            && cells.faces().allMatch(face -> SymmetryAxis.contains(assemblyContext.mesh(), face));
    Integrals integrals =
        new Integrals(
            onAxis ? assemblyContext.inPlane() : assemblyContext,
            cells,
            ownRule ? PointSet.GAUSS : PointSet.FINE_GAUSS,
            Expression.select(formulation.presence(), expression, Expression.ZERO),
            formulation.presence());
    return state -> {
      double[] sums = integrals.at(state);
      return keys.has(MEAN) ? sums[0] / sums[1] : sums[0];
    };
  }

  private Optional<Expression> expression() {
    return OF_EXPRESSION.stream().flatMap(key -> keys.find(key).stream()).findFirst();
  }

  private List<Name> boundary() {
    return OF_BOUNDARY.stream().flatMap(key -> keys.find(key).stream()).findFirst().orElseThrow();
  }

  private ToDoubleFunction<State> flow(Formulation formulation) {
    Field field = ownUnknown(formulation);
    int component = keys.find(COMPONENT).orElse(0);
    if (component >= field.components()) {
      throw keys.place(COMPONENT).error("the case has two dimensions; choose x or y");
    }
    Domain domain = formulation.domain();
    ToDoubleFunction<State> inward =
        new BoundaryFlow(
                formulation,
                formulation.balance(field.component(component)),
                NamedParts.faces(domain, boundary()),
                keys.find(INTO).map(names -> NamedParts.regions(domain.mesh(), names)),
                keys.place())
            .inward();
    // The force on the wall is the opposite of the momentum flux into the fluid.
    return keys.has(FORCE) ? state -> 0 - inward.applyAsDouble(state) : inward;
  }

  private ToDoubleFunction<State> radiationFlow(Formulation formulation) {
    if (!formulation.balance(ownUnknown(formulation).scalar()).inheritedConditions().isEmpty()) {
      throw keys.place(RADIATION_FLOW)
          .error("cannot follow a boundary that moves with births or deaths; use heat_flow");
    }
    List<ToDoubleFunction<State>> parts =
        formulation
            .balance(ownUnknown(formulation).scalar())
            .radiationOn(NamedParts.faces(formulation.domain(), boundary()))
            .stream()
            .map(formulation::integral)
            .toList();
    if (parts.isEmpty()) {
      throw keys.place(RADIATION_FLOW)
          .error(
              "this boundary is in no enclosure and has no radiation condition; name one that"
                  + " radiates");
    }
    return state -> parts.stream().mapToDouble(part -> part.applyAsDouble(state)).sum();
  }

  private Field ownUnknown(Formulation formulation) {
    return formulation.unknowns().stream()
        .filter(unknown -> unknown.name().equals(ownField().orElseThrow()))
        .findFirst()
        .orElseThrow();
  }

  private Locator.Location locate(Domain domain) {
    return NamedParts.locate(domain, keys.get(AT), keys.place(AT));
  }

  private Cells cells(Domain domain) {
    Mesh mesh = domain.mesh();
    List<Name> given = keys.all(OVER);
    List<Name> names = given.stream().map(name -> NamedParts.regionOrBoundary(mesh, name)).toList();
    if (!given.stream().allMatch(name -> NamedParts.meansRegion(mesh, name))) {
      int[] faces = NamedParts.faces(domain, names);
      boolean byArea =
          !keys.has(MIN) && !keys.has(MAX) && !Arrays.stream(faces).allMatch(Faces::isNode);
      return Cells.faces(Arrays.stream(faces).filter(face -> !(byArea && Faces.isNode(face))));
    }
    BitSet regions = NamedParts.regionsWithin(domain, names, keys.place(OVER));
    return Cells.elements(domain.elements().filter(element -> regions.get(mesh.region(element))));
  }
}
