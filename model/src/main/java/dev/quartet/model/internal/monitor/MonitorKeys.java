package dev.quartet.model.internal.monitor;

import static java.util.Objects.requireNonNull;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The keys of an entry of {@code monitors}, and the rules for which go together. */
public final class MonitorKeys {
  static final Key<Expression> PROBE =
      Key.optional("probe", Values.ANY, "an expression's value at the point `at`");
  static final Key<Expression> INTEGRAL =
      Key.optional("integral", Values.ANY, "an expression's integral");
  static final Key<Expression> MEAN =
      Key.optional("mean", Values.ANY, "an expression's integral, divided by the volume or area");
  static final Key<Expression> MIN =
      Key.optional("min", Values.ANY, "an expression's least value at a node");
  static final Key<Expression> MAX =
      Key.optional("max", Values.ANY, "an expression's greatest value at a node");
  static final Key<Expression> BULK =
      Key.optional(
          "bulk",
          Values.ANY,
          "an expression's mean on the boundary `over`, weighted by the flow through it");
  static final Key<List<Name>> FLOW_RATE =
      Key.optional(
          "flow_rate",
          Types.NAMES,
          "the volume of fluid that enters through a boundary in each unit of time");
  static final Key<List<Name>> RADIATION_FLOW =
      Key.optional(
          "radiation_flow", Types.NAMES, "the radiation that a wall absorbs, less what it emits");
  static final Key<List<Name>> HEAT_FLOW =
      Key.optional("heat_flow", Types.NAMES, "the heat conducted inward through a boundary");
  private static final Key<List<Name>> SPECIES_FLOW =
      Key.optional(
          "species_flow",
          Types.NAMES,
          "the amount of `species` that diffuses inward through a boundary");
  static final Key<List<Name>> FORCE =
      Key.optional("force", Types.NAMES, "one `component` of the force of the fluid on a boundary");
  static final Key<List<Name>> CURRENT =
      Key.optional("current", Types.NAMES, "the electric current inward through a boundary");
  static final Key<List<Name>> REACTION =
      Key.optional(
          "reaction", Types.NAMES, "one `component` of the force on a solid through a boundary");
  static final Key<List<Name>> VIEW_FACTOR =
      Key.optional(
          "view_factor",
          Types.NAMES,
          "two boundaries: the share of what the first radiates that reaches the second");
  static final Key<List<Double>> AT =
      Key.optional("at", Types.NUMBER.list(), "the point of a probe");
  static final Key<List<Name>> OVER =
      Key.optional(
          "over",
          Types.NAMES,
          "the regions or boundaries of an integral, mean, min or max, as region:NAME or"
              + " boundary:NAME if in doubt; by default the whole subsystem");
  static final Key<Name> SPECIES =
      Key.optional(
          "species",
          Types.NAME,
          "the species of a species_flow; or a compartment's or a pipe's pressure, for the volume"
              + " of fluid");
  static final Key<Integer> COMPONENT =
      Key.optional(
          "component",
          Types.choice(List.of(0, 1, 2), axis -> "xyz".substring(axis, axis + 1)),
          "the direction of a force");
  static final Key<List<Name>> INTO =
      Key.optional(
          "into",
          Types.NAMES,
          "for a flow through a surface within the subsystem, the regions that count as inside; by"
              + " default the later of the two that meet there");
  static final Key<Double> SCALE =
      Key.withDefault(
          "scale", Types.NUMBER, "1", "multiplies the value, as for the whole of a symmetric part");
  static final Key<Name> IN =
      Key.optional("in", Types.NAME, "the subsystem to measure in, where several could be meant");

  static final List<Key<Expression>> OF_EXPRESSION = List.of(PROBE, INTEGRAL, MEAN, MIN, MAX, BULK);
  static final List<Key<List<Name>>> OF_BOUNDARY =
      List.of(HEAT_FLOW, SPECIES_FLOW, CURRENT, FORCE, REACTION, FLOW_RATE, RADIATION_FLOW);

  public static final Type<Section> TYPE =
      Types.section(
          List.of(
              PROBE,
              INTEGRAL,
              MEAN,
              MIN,
              MAX,
              BULK,
              FLOW_RATE,
              HEAT_FLOW,
              RADIATION_FLOW,
              SPECIES_FLOW,
              CURRENT,
              FORCE,
              REACTION,
              VIEW_FACTOR,
              AT,
              OVER,
              SPECIES,
              COMPONENT,
              INTO,
              SCALE,
              IN),
          MonitorKeys::verify);

  private MonitorKeys() {}

  private static void verify(Section keys) {
    Key<?> kind =
        keys.oneOf(
            Stream.of(OF_EXPRESSION, OF_BOUNDARY, List.of(VIEW_FACTOR))
                .<Key<?>>flatMap(List::stream)
                .toList());
    if (kind == VIEW_FACTOR && keys.get(VIEW_FACTOR).size() != 2) {
      throw keys.place(VIEW_FACTOR).error("needs two boundaries, as in [floor, ceiling]");
    }
    Map<Key<?>, Boolean> belongs =
        Map.of(
            AT,
            kind == PROBE,
            OVER,
            kind != PROBE && OF_EXPRESSION.contains(kind),
            SPECIES,
            kind == SPECIES_FLOW,
            COMPONENT,
            kind == FORCE || kind == REACTION,
            INTO,
            OF_BOUNDARY.contains(kind) && kind != RADIATION_FLOW);
    for (Key<?> key : List.of(AT, OVER, SPECIES, COMPONENT, INTO)) {
      if (!requireNonNull(belongs.get(key))) {
        keys.refuse("does not go with " + kind.name(), key);
      } else if ((key != OVER || kind == BULK) && key != INTO) {
        keys.requireAny(List.of(key));
      }
    }
  }
}
