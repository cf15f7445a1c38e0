package dev.quartet.physics.thermal.internal.chemistry;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;
import static dev.quartet.physics.thermal.internal.chemistry.Composition.HEAT;
import static dev.quartet.physics.thermal.internal.chemistry.Composition.named;
import static dev.quartet.physics.thermal.internal.chemistry.Composition.slope;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Frozen;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Adds reacting materials to the heat equation. The forms see each species, and the heat released
 * in the step, linearised in T about the trial state, so the Jacobian includes their response.
 */
public final class Chemistry {
  private static final String GAS_FRACTION = "gas_fraction";

  /** A step is too long if its own heat speeds a reaction up by more than about this share. */
  private static final double LARGEST_RATE_INCREASE = 0.4;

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
    equations
        .input()
        .forEach(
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

  /** The heat released in a step, per undisplaced volume. */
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
   * Defines its variables, and adds the composition as internal variables. {@code before} is the
   * temperature at the start of a step.
   */
  public void declare(Expression before, Expression capacity, Vec velocity) {
    if (mechanisms.isEmpty()) {
      return;
    }
    if (!equations.context().analysis().hasTransientStage()) {
      throw mechanisms
          .values()
          .iterator()
          .next()
          .keys()
          .place()
          .error("go on only in time; add solve.time, or write a steady rate as heat_source");
    }
    for (String name : species) {
      equations.variables().define(name, concentration(name));
      equations.outputs().addField(name, concentration(name));
    }
    Expression gas = where(this::gasFraction);
    equations.variables().define(GAS_FRACTION, gas);
    if (!gas.is(0)) {
      equations.outputs().addField(GAS_FRACTION, gas);
    }
    equations
        .form()
        .watch(
            equations.elements(),
            where(mechanism -> mechanism.ownRates().plus(atRest(mechanism, velocity))));
    Expression heating =
        Arithmetic.MIN.of(named(HEAT).of().over(capacity), temperature.value().minus(before));
    Expression absoluteBefore =
        before.minus(constant(equations.context().constants().absoluteZero()));
    Expression stepSizeRatio =
        where(
            mechanism ->
                heating
                    .times(mechanism.sensitivity(absoluteBefore))
                    .times(1 / LARGEST_RATE_INCREASE));
    equations.addInternalVariables(
        formulation ->
            new Composition(
                equations,
                formulation,
                mechanisms,
                species,
                before,
                temperature.value(),
                stepSizeRatio));
  }

  private Expression where(Function<Mechanism, Expression> value) {
    return equations
        .variables()
        .byRegion(region -> Optional.ofNullable(mechanisms.get(region)).map(value).orElse(ZERO));
  }

  /**
   * Zero if the velocity is zero. Otherwise an input error, since the composition is not advected.
   */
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
}
