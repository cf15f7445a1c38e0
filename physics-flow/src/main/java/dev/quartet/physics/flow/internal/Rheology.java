package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.ReadContext;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.ValueReader;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * A viscosity, perhaps in terms of the variable shear_rate.
 *
 * @param yieldRate the shear rate at which a yield stress is half the stress, if there is one
 */
record Rheology(Expression law, Optional<Expression> yieldRate) {
  static final String SHEAR_RATE = "shear_rate";

  private static final Key<Expression> CONSISTENCY =
      Key.required("consistency", Values.POSITIVE, "K");
  private static final Key<Expression> INDEX =
      Key.required("index", Values.POSITIVE, "n; below 1 it thins");
  private static final Key<Expression> YIELD_STRESS =
      Key.required("yield_stress", Values.NOT_NEGATIVE, "τ, in shear");
  private static final Key<Expression> PLAIN = Key.required("viscosity", Values.POSITIVE, "μ");
  private static final Key<Expression> LIMITING =
      Key.withDefault("limiting_viscosity", Values.NOT_NEGATIVE, "0", "μ∞");
  private static final Key<Expression> TIME_CONSTANT =
      Key.required("time_constant", Values.NOT_NEGATIVE, "λ");

  private static final List<Key<Rheology>> LAWS =
      List.of(
          law(
              "power_law",
              "K γⁿ⁻¹, where γ is the shear rate",
              (keys, rate) -> new Rheology(power(keys, rate), Optional.empty()),
              CONSISTENCY,
              INDEX),
          law(
              "carreau",
              "μ∞ + (μ - μ∞) (1 + (λ γ)²)^((n - 1)/2)",
              Rheology::carreau,
              PLAIN,
              LIMITING,
              TIME_CONSTANT,
              INDEX),
          law(
              "bingham",
              "μ + τ/γ",
              (keys, rate) ->
                  yielding(
                      keys, rate, keys.get(PLAIN), keys.get(YIELD_STRESS).over(keys.get(PLAIN))),
              YIELD_STRESS,
              PLAIN),
          law(
              "herschel_bulkley",
              "K γⁿ⁻¹ + τ/γ",
              (keys, rate) ->
                  yielding(
                      keys,
                      rate,
                      power(keys, rate),
                      keys.get(YIELD_STRESS)
                          .over(keys.get(CONSISTENCY))
                          .pow(ONE.over(keys.get(INDEX)))),
              YIELD_STRESS,
              CONSISTENCY,
              INDEX));

  static final Key<Rheology> KEY =
      Key.optional(
          "viscosity",
          new Type<>(
              "positive value, or map",
              new Syntax.Either(Syntax.Plain.VALUE, new Syntax.Keys(List.copyOf(LAWS))),
              Rheology::read),
          "dynamic viscosity; flow is solved where it is set");

  private static Key<Rheology> law(
      String name, String formula, BiFunction<Section, Expression, Rheology> law, Key<?>... keys) {
    return Key.optional(
        name,
        Types.section(keys)
            .then((given, place) -> law.apply(given, new Variable(SHEAR_RATE, place).of())),
        formula);
  }

  private static Rheology read(Node node, ReadContext reading) {
    if (!(node instanceof Node.Entries)
        || ValueReader.KEYS.stream().anyMatch(key -> node.child(key.name()).isPresent())) {
      return new Rheology(Values.POSITIVE.read(node, reading), Optional.empty());
    }
    Section keys = Types.section(List.<Key<?>>copyOf(LAWS)).read(node, reading);
    return keys.get(LAWS.get(LAWS.indexOf(keys.oneOf(LAWS))));
  }

  private static Expression power(Section keys, Expression rate) {
    return keys.get(CONSISTENCY).times(rate.pow(keys.get(INDEX).minus(ONE)));
  }

  private static Rheology carreau(Section keys, Expression rate) {
    Expression thinning =
        ONE.plus(keys.get(TIME_CONSTANT).times(rate).squared())
            .pow(keys.get(INDEX).minus(ONE).times(0.5));
    return new Rheology(
        keys.get(LIMITING).plus(keys.get(PLAIN).minus(keys.get(LIMITING)).times(thinning)),
        Optional.empty());
  }

  private static Rheology yielding(
      Section keys, Expression rate, Expression viscous, Expression yieldRate) {
    return new Rheology(
        viscous.plus(keys.get(YIELD_STRESS).over(rate)),
        Optional.of(select(yieldRate, yieldRate, ONE)));
  }

  static boolean thins(Expression viscosity) {
    return viscosity.symbols(Variable.class).stream().anyMatch(Rheology::isShearRate);
  }

  static Expression at(Expression shearRate, Expression viscosity) {
    return viscosity.substitute(symbol -> isShearRate(symbol) ? shearRate : symbol.of());
  }

  private static boolean isShearRate(Symbol symbol) {
    return symbol instanceof Variable variable && variable.name().equals(SHEAR_RATE);
  }
}
