package dev.quartet.physics.thermal.internal.chemistry;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.ode.Rosenbrock;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One material's species and reactions, as an ODE system over a time step scaled to length 1. The
 * temperature changes linearly in it. It and the heat released are two more unknowns after the
 * species.
 */
public final class Mechanism {
  private static final Type<Map<String, Double>> AMOUNTS = Types.NOT_NEGATIVE.byName();
  private static final Key<Map<String, Double>> FROM =
      Key.optional("from", AMOUNTS, "what a unit of the reaction uses up");
  private static final Key<Map<String, Double>> TO = Key.optional("to", AMOUNTS, "what it makes");
  private static final Key<Double> PRE_EXPONENTIAL =
      Key.optional(
          "pre_exponential",
          Types.NOT_NEGATIVE,
          "A in A Tⁿ exp(-E/(R T)), which multiplies the concentrations");
  private static final Key<Double> ACTIVATION_ENERGY =
      Key.withDefault("activation_energy", Types.NUMBER, "0", "E");
  private static final Key<Double> EXPONENT =
      Key.withDefault("temperature_exponent", Types.NUMBER, "0", "n, of the steric factor");
  private static final Key<Map<String, Double>> ORDERS =
      Key.optional(
          "orders",
          AMOUNTS,
          "the power of each concentration in the rate; for a species that is not listed, as in"
              + " from");
  private static final Key<Expression> RATE =
      Key.optional("rate", Values.ANY, "in place of all those, an expression of T and the species");
  private static final Key<Double> HEAT =
      Key.withDefault("heat", Types.NUMBER, "0", "released per volume and unit of reaction");

  static final Key<Map<String, Expression>> SPECIES =
      Key.required(
          "species", Values.OF_PLACE_AND_TIME.byName(), "each with its concentration at the start");
  static final Key<Double> THRESHOLD =
      Key.optional("activation_temperature", Types.NUMBER, "nothing reacts below it");
  static final Key<List<Name>> GASES =
      Key.optional("gases", Types.NAMES, "the species that count in gas_fraction");
  static final Key<Double> CONDENSED =
      Key.withDefault(
          "condensed_fraction",
          Types.numberWhere(share -> share >= 0 && share <= 1, "number from 0 to 1"),
          "0",
          "the share of the material that never becomes gas");
  private static final Key<List<Section>> STEPS =
      Key.required(
          "steps",
          Types.section(FROM, TO, PRE_EXPONENTIAL, ACTIVATION_ENERGY, EXPONENT, ORDERS, RATE, HEAT)
              .list()
              .then(Types::notEmpty),
          "the reactions");
  public static final Key<Section> KEY =
      Key.optional(
          "reactions",
          Types.section(SPECIES, STEPS, THRESHOLD, GASES, CONDENSED),
          "the chemistry of a material that reacts in place");

  private static final Scalar RELEASED = new Scalar("<heat released>");
  private static final Scalar ABSOLUTE = new Scalar("<absolute temperature>");
  private static final Scalar RISE = new Scalar("<rise in temperature>");
  private static final Scalar DURATION = new Scalar("<duration>");

  /**
   * A rate of an order under 1 would be infinitely steep at 0, so below this share it is linear.
   */
  private static final double TRACE = 1e-9;

  /** For a rate of the user's own, E/(R T) is taken to be this. */
  private static final double USUAL_SENSITIVITY = 20;

  private final Section keys;
  private final Constants constants;
  private final List<String> species;

  Mechanism(Section keys, Constants constants) {
    this.keys = keys;
    this.constants = constants;
    species = List.copyOf(keys.get(SPECIES).keySet());
    species.stream()
        .filter(name -> !StandardFields.isFree(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw keys.place(SPECIES)
                  .error(
                      "expressions could not tell "
                          + Spelling.quote(name)
                          + " by its name; use letters, digits and _, and no name of a variable"
                          + " such as x, t, T, u or p");
            });
    keys.all(GASES).forEach(gas -> requireKnown(gas.text(), gas.place()));
    if (!keys.has(GASES)) {
      keys.refuse("has no effect without gases", CONDENSED);
    }
    keys.get(STEPS).forEach(this::verify);
  }

  private void verify(Section step) {
    step.requireAny(List.of(FROM, TO));
    Stream.of(FROM, TO, ORDERS)
        .forEach(
            key -> step.named(key).keySet().forEach(name -> requireKnown(name, step.place(key))));
    if (step.oneOf(List.of(PRE_EXPONENTIAL, RATE)) == RATE) {
      step.refuse("has no effect beside rate", ACTIVATION_ENERGY, EXPONENT, ORDERS);
      Expression rate =
          Values.onlyOf(step.get(RATE), Stream.concat(Stream.of("T"), species.stream()).toList());
      if (!rate.symbols(Scalar.class).isEmpty() || !rate.find(ByRegion.class).isEmpty()) {
        throw step.place(RATE)
            .error(
                "can follow neither regions nor a continuation; write it in T, the species and"
                    + " fixed parameters");
      }
    }
  }

  private void requireKnown(String name, Place place) {
    if (!species.contains(name)) {
      throw place.error(
          "there is no species "
              + Spelling.quote(name)
              + " in this material; "
              + Spelling.advice(name, species));
    }
  }

  Section keys() {
    return keys;
  }

  List<String> species() {
    return species;
  }

  /** The rates that the user has written, whose limits the forms must check. */
  Expression ownRates() {
    return keys.get(STEPS).stream()
        .flatMap(step -> step.find(RATE).stream())
        .reduce(ZERO, Expression::plus);
  }

  /** The relative increase for each degree in the rate of the most sensitive exothermic step. */
  Expression sensitivity(Expression absolute) {
    return keys.get(STEPS).stream()
        .filter(step -> step.get(HEAT) > 0)
        .map(
            step ->
                step.has(RATE)
                    ? constant(USUAL_SENSITIVITY)
                    : constant(step.get(ACTIVATION_ENERGY) / constants.gasConstant())
                        .over(absolute)
                        .plus(constant(step.get(EXPONENT))))
        .reduce(ZERO, (a, b) -> Arithmetic.MAX.of(a, b))
        .over(absolute);
  }

  /**
   * Their parameters are the rise in temperature and the duration; {@code scale} is a typical
   * concentration.
   */
  Rosenbrock.Equations equations(double scale) {
    List<Expression> rates = new ArrayList<>(Collections.nCopies(species.size() + 1, ZERO));
    for (Section step : keys.get(STEPS)) {
      Expression rate = rate(step, constant(TRACE * scale)).times(DURATION.of());
      for (int i = 0; i <= species.size(); i++) {
        double yield =
            i == species.size()
                ? step.get(HEAT)
                : step.named(TO).getOrDefault(species.get(i), 0.0)
                    - step.named(FROM).getOrDefault(species.get(i), 0.0);
        rates.set(i, rates.get(i).plus(rate.times(yield)));
      }
    }
    rates.add(RISE.of());
    return Rosenbrock.Equations.of(
        Stream.concat(
                species.stream().map(Scalar::new), Stream.of(RELEASED, ABSOLUTE, RISE, DURATION))
            .toList(),
        rates);
  }

  /** Whatever its order, it stops when a species that it uses up is gone. */
  private Expression rate(Section step, Expression trace) {
    Expression absolute = ABSOLUTE.of();
    Expression rate =
        step.find(RATE)
            .map(this::inOwnSymbols)
            .orElseGet(
                () ->
                    absolute
                        .pow(constant(step.get(EXPONENT)))
                        .times(
                            MathFunction.EXP.of(
                                constant(-step.get(ACTIVATION_ENERGY) / constants.gasConstant())
                                    .over(absolute)))
                        .times(step.get(PRE_EXPONENTIAL)));
    for (String name : species) {
      Expression amount = new Scalar(name).of();
      boolean usedUp =
          step.named(FROM).getOrDefault(name, 0.0) > step.named(TO).getOrDefault(name, 0.0);
      double order =
          step.has(RATE)
              ? 0
              : step.named(ORDERS).getOrDefault(name, step.named(FROM).getOrDefault(name, 0.0));
      if (order > 0 || usedUp) {
        rate =
            rate.times(amount)
                .times(amount.abs().plus(order < 1 ? trace : ZERO).pow(constant(order - 1)));
      }
    }
    return rate;
  }

  private Expression inOwnSymbols(Expression rate) {
    return new Rewriter(
            (operation, operands) -> {
              if (operation instanceof Variable variable) {
                return variable.name().equals("T")
                    ? ABSOLUTE.of().plus(constant(constants.absoluteZero()))
                    : Arithmetic.MAX.of(new Scalar(variable.name()).of(), ZERO);
              }
              return operation instanceof Checked ? operands[0] : operation.of(operands);
            })
        .apply(rate);
  }
}
