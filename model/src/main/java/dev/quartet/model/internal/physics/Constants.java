package dev.quartet.model.internal.physics;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Types;
import java.util.LinkedHashMap;
import java.util.Map;

/** The physical constants of a case. Expressions may use them by their keys. */
public record Constants(double stefanBoltzmann, double absoluteZero) {
  private static final Key<Double> STEFAN_BOLTZMANN =
      Key.withDefault("stefan_boltzmann", Types.POSITIVE, "5.670374419e-8", "in SI by default");
  private static final Key<Double> GAS_CONSTANT =
      Key.withDefault("gas_constant", Types.POSITIVE, "8.314462618", "in SI by default");
  private static final Key<Double> ABSOLUTE_ZERO =
      Key.withDefault(
          "absolute_zero",
          Types.NUMBER,
          "0",
          "-273.15 for Celsius; it is enforced only where radiation uses the temperature");

  public static final Key<Constants> KEY =
      Key.optional(
          "constants",
          Types.section(STEFAN_BOLTZMANN, GAS_CONSTANT, ABSOLUTE_ZERO)
              .then(
                  (keys, place) ->
                      new Constants(keys.get(STEFAN_BOLTZMANN), keys.get(ABSOLUTE_ZERO))),
          "physical constants, which expressions may use by name");

  /** The constants of a case as if they were parameters. */
  public static Map<String, Node> asParameters(Node root) {
    Map<String, Node> nodes = new LinkedHashMap<>();
    KEY.type()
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
