package dev.quartet.physics.thermal.internal.chemistry;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The concentrations at each Gauss point, integrated over the step that ends at a trial state. */
final class Composition implements InternalVariables {
  static final String HEAT = "heat of reaction";

  private final Formulation formulation;
  private final Map<Integer, Mechanism> mechanisms;
  private final List<String> species;
  private final Samples starts;
  private final Samples ends;
  private final Samples surges;
  private final Map<String, Doubles> initial = new HashMap<>();
  private final Map<Mechanism, Reactor> reactors = new LinkedHashMap<>();
  private @Nullable Known known;

  private record Known(
      Doubles previous,
      Doubles current,
      Map<Scalar, Double> scalars,
      Map<String, Doubles> values) {}

  /**
   * The {@code mechanisms} are by region. {@code stepSizeRatio} is the step-size ratio: above 1
   * where a step was too long.
   */
  Composition(
      Equations equations,
      Formulation formulation,
      Map<Integer, Mechanism> mechanisms,
      List<String> species,
      Expression before,
      Expression after,
      Expression stepSizeRatio) {
    this.formulation = formulation;
    this.mechanisms = mechanisms;
    this.species = species;
    AssemblyContext assemblyContext = formulation.assemblyContext();
    Cells reacting =
        equations
            .elements()
            .where(element -> mechanisms.containsKey(assemblyContext.mesh().region(element)));
    starts = new Samples(assemblyContext, reacting, PointSet.GAUSS, before);
    ends = new Samples(assemblyContext, reacting, PointSet.GAUSS, after);
    surges = new Samples(assemblyContext, reacting, PointSet.GAUSS, stepSizeRatio);
    for (String name : species) {
      initial.put(name, Doubles.adopt(startingValues(name, reacting, equations)));
    }
    for (Mechanism mechanism : new LinkedHashSet<>(mechanisms.values())) {
      double scale =
          mechanism.species().stream()
              .flatMapToDouble(name -> Arrays.stream(requireNonNull(initial.get(name)).toArray()))
              .max()
              .orElse(0);
      reactors.put(
          mechanism,
          new Reactor(
              mechanism,
              scale > 0 ? scale : 1,
              equations.context().constants(),
              assemblyContext.workers()));
    }
  }

  static StoredVariable named(String name) {
    return new StoredVariable(
        name.equals(HEAT) ? name : "concentration of " + name, Stored.Per.GAUSS_POINT);
  }

  static StoredVariable slope(String name) {
    return new StoredVariable("slope of " + name, Stored.Per.GAUSS_POINT);
  }

  private double[] startingValues(String name, Cells reacting, Equations equations) {
    Expression value =
        equations
            .variables()
            .byRegion(
                region ->
                    Optional.ofNullable(mechanisms.get(region))
                        .map(mechanism -> mechanism.keys().get(Mechanism.SPECIES).get(name))
                        .orElse(ZERO));
    Place place =
        mechanisms.values().stream()
            .filter(mechanism -> mechanism.species().contains(name))
            .findFirst()
            .orElseThrow()
            .keys()
            .place(Mechanism.SPECIES);
    if (!value.symbols(Scalar.class).isEmpty()) {
      throw place.error("cannot follow a continuation; give " + name + " a parameter of its own");
    }
    double[] values =
        new Samples(equations.geometry().undeformed(), reacting, PointSet.GAUSS, value)
            .atPoints(
                State.steady(
                    Doubles.adopt(), Map.of(Scalar.TIME, equations.context().analysis().start())));
    Arrays.stream(values)
        .filter(amount -> !Limit.NOT_NEGATIVE.allows(amount))
        .findFirst()
        .ifPresent(
            amount -> {
              throw place.error(name + " " + Limit.NOT_NEGATIVE.complaint().apply(amount));
            });
    return values;
  }

  @Override
  public Map<String, Doubles> values(State state) {
    if (known == null
        || known.previous != state.previous()
        || !known.scalars.equals(state.scalars())
        || !known.current.hasValuesOf(state.current())) {
      known = new Known(state.previous(), state.current(), state.scalars(), react(state));
    }
    return known.values;
  }

  private Map<String, Doubles> react(State state) {
    Map<String, Doubles> values = new HashMap<>();
    for (String name : species) {
      Doubles before =
          state.stored().getOrDefault(named(name).key(), requireNonNull(initial.get(name)));
      values.put(named(name).key(), before);
      values.put(named(name).before().key(), before);
    }
    double duration = state.scalar(Scalar.TIME) - state.scalar(Scalar.PREVIOUS_TIME);
    if (duration == 0) {
      return values;
    }
    int size = formulation.assemblyContext().storedSize();
    Map<String, double[]> after = new HashMap<>(Map.of(HEAT, new double[size]));
    species.forEach(
        name -> after.put(name, requireNonNull(values.get(named(name).key())).toArray()));
    Map<String, double[]> slopes =
        after.keySet().stream().collect(Collectors.toMap(name -> name, name -> new double[size]));
    double[] from = starts.atPoints(state);
    double[] to = ends.atPoints(state);
    reactors.forEach(
        (mechanism, reactor) -> {
          List<String> names =
              Stream.concat(mechanism.species().stream(), Stream.of(HEAT)).toList();
          reactor.react(
              points(mechanism, state),
              from,
              to,
              duration,
              new Reactor.Columns(
                  names.stream().map(after::get).toList(),
                  names.stream().map(slopes::get).toList()));
        });
    after.forEach((name, column) -> values.put(named(name).key(), Doubles.adopt(column)));
    slopes.forEach(
        (name, column) ->
            Stream.of(slope(name), slope(name).before())
                .forEach(symbol -> values.put(symbol.key(), Doubles.adopt(column))));
    return values;
  }

  private int[] points(Mechanism mechanism, State state) {
    AssemblyContext assemblyContext = formulation.assemblyContext();
    int stride = assemblyContext.storedPerElement();
    Map<ElementType, Integer> counts =
        assemblyContext.mesh().elements().types().stream()
            .collect(
                Collectors.toMap(type -> type, type -> assemblyContext.gauss().on(type).size()));
    return formulation
        .domain()
        .elements()
        .filter(element -> mechanisms.get(assemblyContext.mesh().region(element)) == mechanism)
        .filter(formulation.kinematics().activeAt(state))
        .flatMap(
            element ->
                IntStream.range(
                    element * stride,
                    element * stride
                        + requireNonNull(counts.get(assemblyContext.mesh().type(element)))))
        .toArray();
  }

  @Override
  public Map<String, Doubles> commit(Interval interval, State state) {
    return species.stream()
        .map(name -> named(name).key())
        .collect(Collectors.toMap(key -> key, key -> requireNonNull(state.stored().get(key))));
  }

  @Override
  public Map<String, Integer> restartSizes() {
    return species.stream()
        .collect(
            Collectors.toMap(
                name -> named(name).key(), name -> formulation.assemblyContext().storedSize()));
  }

  @Override
  public double stepSizeRatio(State state) {
    return surges.range(state, formulation.kinematics().activeAt(state)).max();
  }
}
