package dev.quartet.physics.thermal.internal.chemistry;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Named;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Annex;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The composition of all reacting materials. Forms see each species, and the heat released in the
 * step, as linear in T about a candidate state, so Newton's method knows how they respond.
 */
public final class Chemistry {
  private static final String GAS_FRACTION = "gas_fraction";
  private static final String HEAT = "heat of reaction";

  /** A step is too long if its own heat speeds a reaction up by more than about this share. */
  private static final double SURGE = 0.4;

  private final Equations equations;
  private final Component temperature;
  private final Map<Integer, Mechanism> mechanisms = new TreeMap<>();
  private final List<String> species;

  public static List<String> variables(Collection<Section> materials) {
    return materials.stream()
        .flatMap(material -> material.find(Mechanism.KEY).stream())
        .flatMap(
            keys ->
                Stream.concat(
                    keys.get(Mechanism.SPECIES).keySet().stream(), Stream.of(GAS_FRACTION)))
        .distinct()
        .toList();
  }

  public Chemistry(Equations equations, Component temperature) {
    this.equations = equations;
    this.temperature = temperature;
    Map<Section, Mechanism> read = new HashMap<>();
    equations.forEach(
        equations.domain().regions().boxed().toList(),
        region ->
            equations
                .materials()
                .in(region)
                .flatMap(material -> material.find(Mechanism.KEY))
                .ifPresent(
                    keys ->
                        mechanisms.put(
                            region,
                            read.computeIfAbsent(
                                keys,
                                key -> new Mechanism(keys, equations.context().constants())))));
    species =
        mechanisms.values().stream()
            .flatMap(mechanism -> mechanism.species().stream())
            .distinct()
            .toList();
  }

  /** Per undisplaced volume, in a step. */
  public Expression released() {
    return where(
        mechanism ->
            named(HEAT)
                .of()
                .plus(
                    slope(HEAT)
                        .of()
                        .times(absolute(mechanism).minus(Frozen.VALUE.of(absolute(mechanism))))));
  }

  /**
   * Defines its variables and has the composition kept. {@code before} is the temperature that a
   * step starts from.
   */
  public void declare(Expression before, Expression capacity, Vec velocity) {
    if (mechanisms.isEmpty()) {
      return;
    }
    if (!equations.context().horizon().hasTransientStage()) {
      throw mechanisms
          .values()
          .iterator()
          .next()
          .keys()
          .place()
          .error("go on only in time; add solve.time, or write a steady rate as heat_source");
    }
    for (String name : species) {
      equations.define(name, concentration(name));
      equations.offer(name, concentration(name));
    }
    Expression gas = where(this::gasFraction);
    equations.define(GAS_FRACTION, gas);
    if (!gas.is(0)) {
      equations.offer(GAS_FRACTION, gas);
    }
    equations.watch(
        equations.elements(),
        where(mechanism -> mechanism.ownRates().plus(atRest(mechanism, velocity))));
    Expression heating =
        Arithmetic.MIN.of(named(HEAT).of().over(capacity), temperature.value().minus(before));
    equations.addAnnex(
        formulation ->
            new Composition(
                formulation,
                before,
                where(
                    mechanism ->
                        heating
                            .times(mechanism.sensitivity(before.minus(constant(zero()))))
                            .times(1 / SURGE))));
  }

  private Expression where(Function<Mechanism, Expression> value) {
    return equations.byRegion(
        region -> Optional.ofNullable(mechanisms.get(region)).map(value).orElse(ZERO));
  }

  /** Zero if the velocity is, and otherwise a fault. */
  private static Expression atRest(Mechanism mechanism, Vec velocity) {
    return velocity
        .sum()
        .times(
            Undefined.because(
                mechanism.keys().place(),
                "stay where they are, so their material cannot flow through the mesh; move it with"
                    + " a motion subsystem, or write them as sources of transport"));
  }

  private Expression concentration(String name) {
    Expression shift = temperature.value().minus(Frozen.VALUE.of(temperature.value()));
    return where(
        mechanism ->
            mechanism.species().contains(name)
                ? named(name).of().plus(slope(name).of().times(shift))
                : ZERO);
  }

  private Expression gasFraction(Mechanism mechanism) {
    Expression gases =
        mechanism.keys().all(Mechanism.GASES).stream()
            .map(Name::text)
            .distinct()
            .map(this::concentration)
            .reduce(ZERO, Expression::plus);
    Expression all =
        mechanism.species().stream().map(this::concentration).reduce(ZERO, Expression::plus);
    return gases.is(0)
        ? ZERO
        : select(all, gases.over(all), ZERO).times(1 - mechanism.keys().get(Mechanism.CONDENSED));
  }

  private Expression absolute(Mechanism mechanism) {
    return equations
        .context()
        .constants()
        .absolute(temperature.value(), "chemistry", mechanism.keys().place());
  }

  private double zero() {
    return equations.context().constants().absoluteZero();
  }

  private static Named named(String name) {
    return new Named(name.equals(HEAT) ? name : "concentration of " + name, Stored.Per.GAUSS_POINT);
  }

  private static Named slope(String name) {
    return new Named("slope of " + name, Stored.Per.GAUSS_POINT);
  }

  private final class Composition implements Annex {
    private final Formulation formulation;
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

    Composition(Formulation formulation, Expression before, Expression surge) {
      this.formulation = formulation;
      Setting setting = formulation.setting();
      Cells reacting =
          equations
              .elements()
              .where(element -> mechanisms.containsKey(setting.mesh().region(element)));
      starts = new Samples(setting, reacting, Placement.GAUSS, before);
      ends = new Samples(setting, reacting, Placement.GAUSS, temperature.value());
      surges = new Samples(setting, reacting, Placement.GAUSS, surge);
      for (String name : species) {
        initial.put(name, Doubles.adopt(startingValues(name, reacting)));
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
                setting.workers()));
      }
    }

    private double[] startingValues(String name, Cells reacting) {
      Expression value =
          where(mechanism -> mechanism.keys().get(Mechanism.SPECIES).getOrDefault(name, ZERO));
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
          new Samples(equations.settingAtRest(), reacting, Placement.GAUSS, value)
              .atPoints(
                  State.steady(
                      Doubles.adopt(), Map.of(Scalar.TIME, equations.context().horizon().start())));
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
    public Map<String, Doubles> supply(State state) {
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
      int size = formulation.setting().storedSize();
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
      Setting setting = formulation.setting();
      int stride = setting.storedPerElement();
      Map<ElementType, Integer> counts =
          setting.mesh().elements().types().stream()
              .collect(Collectors.toMap(type -> type, type -> setting.gauss().on(type).size()));
      return equations
          .domain()
          .elements()
          .filter(element -> mechanisms.get(setting.mesh().region(element)) == mechanism)
          .filter(formulation.motion().presentAt(state))
          .flatMap(
              element ->
                  IntStream.range(
                      element * stride,
                      element * stride + requireNonNull(counts.get(setting.mesh().type(element)))))
          .toArray();
    }

    @Override
    public Map<String, Doubles> keep(Interval interval, State state) {
      return species.stream()
          .map(name -> named(name).key())
          .collect(Collectors.toMap(key -> key, key -> requireNonNull(state.stored().get(key))));
    }

    @Override
    public Map<String, Integer> essentials() {
      return species.stream()
          .collect(
              Collectors.toMap(
                  name -> named(name).key(), name -> formulation.setting().storedSize()));
    }

    @Override
    public double overreach(State state) {
      return surges.range(state, formulation.motion().presentAt(state)).max();
    }
  }
}
