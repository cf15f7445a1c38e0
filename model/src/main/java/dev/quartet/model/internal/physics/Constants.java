package dev.quartet.model.internal.physics;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.LinkedHashMap;
import java.util.Map;

/** The physical constants of a case. Expressions may use them by their keys. */
public record Constants(
    double stefanBoltzmann, double gasConstant, double faraday, double absoluteZero) {
  private static final Key<Double> STEFAN_BOLTZMANN =
      Key.withDefault("stefan_boltzmann", Types.POSITIVE, "5.670374419e-8", "in SI by default");
  private static final Key<Double> GAS_CONSTANT =
      Key.withDefault("gas_constant", Types.POSITIVE, "8.314462618", "in SI by default");
  private static final Key<Double> FARADAY =
      Key.withDefault("faraday_constant", Types.POSITIVE, "96485.33212", "in SI by default");
  private static final Key<Double> ABSOLUTE_ZERO =
      Key.withDefault(
          "absolute_zero",
          Types.NUMBER,
          "0",
          "-273.15 for Celsius; it is enforced only where radiation, chemistry or a charge uses the"
              + " temperature");

  public static final Key<Constants> KEY =
      Key.optional(
          "constants",
          Types.section(STEFAN_BOLTZMANN, GAS_CONSTANT, FARADAY, ABSOLUTE_ZERO)
              .then(
                  (keys, place) ->
                      new Constants(
                          keys.get(STEFAN_BOLTZMANN),
                          keys.get(GAS_CONSTANT),
                          keys.get(FARADAY),
                          keys.get(ABSOLUTE_ZERO))),
          "physical constants, which expressions may use by name");

  /**
   * Converts a temperature to the absolute scale. A solution below absolute zero is refused, and
   * the message names the {@code user} of the value.
   */
  public Expression absolute(Expression temperature, String user, Place place) {
    Limit limit =
        new Limit(
            0,
            Double.POSITIVE_INFINITY,
            false,
            value ->
                user
                    + " meets a temperature of "
                    + Numbers.brief(value + absoluteZero)
                    + ", below constants.absolute_zero of "
                    + Numbers.brief(absoluteZero)
                    + "; use kelvin, or for Celsius set constants: {absolute_zero: -273.15}");
    return Checked.within(limit, place, temperature.minus(Expression.constant(absoluteZero)));
  }

  /** The constants of a case as if they were parameters. */
  public static Map<String, Node> asParameters(Node root) {
    Map<String, Node> nodes = new LinkedHashMap<>();
    KEY.type()
        .syntax()
        .keys()
        .forEach(
            key ->
                nodes.put(
                    key.name(),
                    root.child(KEY.name())
                        .flatMap(given -> given.child(key.name()))
                        .orElse(new Node.Text(root.place(), key.fallback().orElseThrow()))));
    return nodes;
  }
}
