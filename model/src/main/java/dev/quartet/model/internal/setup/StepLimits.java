package dev.quartet.model.internal.setup;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Segment;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * The limits on the steps of a transient stage, and the conditions that end it early.
 *
 * @param shortest the least length that error control may choose
 * @param safety the share of the stable step that an explicit step takes
 */
public record StepLimits(
    double longest,
    double shortest,
    Place shortestPlace,
    double safety,
    List<Bound> changes,
    List<Bound> ceilings,
    List<Bound> floors,
    Reach reach,
    OptionalDouble steadiness,
    OptionalInt steps) {
  public static final StepLimits NONE =
      new StepLimits(
          Double.POSITIVE_INFINITY,
          0,
          Place.of("", 0),
          1,
          List.of(),
          List.of(),
          List.of(),
          Reach.STAGE,
          OptionalDouble.empty(),
          OptionalInt.empty());

  /** What ends when a field passes a ceiling or a floor. */
  public enum Reach {
    STAGE,
    RUN
  }

  /** A number for the field of some name, in every subsystem that solves for one. */
  public record Bound(String field, double value, Place place) {}

  private static final Key<Double> MAX_STEP =
      Key.optional("max_step", Types.POSITIVE, "the longest that a step may be");
  private static final Key<Double> MIN_STEP =
      Key.optional(
          "min_step",
          Types.POSITIVE,
          "the shortest that a step is made for the sake of its error or of max_change; a warning"
              + " says if that is too long");
  private static final Key<Double> SAFETY =
      Key.withDefault(
          "safety",
          Types.numberWhere(share -> share > 0 && share <= 1, "number above 0, up to 1"),
          "0.9",
          "the share of the stable step that an explicit one takes");
  private static final Key<List<Bound>> MAX_CHANGE =
      Key.optional(
          "max_change",
          bounds(Types.POSITIVE),
          "for a field, the most that a step may change it anywhere, as in {temperature: 5}");
  private static final Key<List<Bound>> STOP_ABOVE =
      Key.optional(
          "stop_above",
          bounds(Types.NUMBER),
          "ends the stage with the step in which a field passes this anywhere");
  private static final Key<List<Bound>> STOP_BELOW =
      Key.optional("stop_below", bounds(Types.NUMBER), "likewise from above");
  private static final Key<Reach> STOP_ENDS =
      Key.withDefault(
          "stop_ends",
          Types.choice(Reach.class),
          "stage",
          "what stop_above and stop_below end; run skips the later stages");
  private static final Key<Double> UNTIL_STEADY =
      Key.optional(
          "until_steady",
          Types.FRACTION,
          "ends the stage once, at its present rate, no field would change by this share of its"
              + " scale in as long again");
  private static final Key<Integer> MAX_STEPS =
      Key.optional("max_steps", Types.COUNT, "ends the stage after so many steps");
  static final List<Key<?>> KEYS =
      List.of(
          MAX_STEP,
          MIN_STEP,
          MAX_CHANGE,
          SAFETY,
          STOP_ABOVE,
          STOP_BELOW,
          STOP_ENDS,
          UNTIL_STEADY,
          MAX_STEPS);

  private static Type<List<Bound>> bounds(Type<Double> number) {
    return number
        .byName()
        .then(
            (values, place) ->
                values.entrySet().stream()
                    .map(entry -> new Bound(entry.getKey(), entry.getValue(), place))
                    .toList());
  }

  static StepLimits read(Section keys, boolean explicit, boolean adaptive) {
    if (!explicit) {
      keys.refuse("is for method: explicit", SAFETY);
    }
    if (!adaptive && !keys.has(MAX_CHANGE)) {
      keys.refuse("has no effect without tolerance or max_change", MIN_STEP);
    }
    if (!keys.has(STOP_ABOVE) && !keys.has(STOP_BELOW)) {
      keys.refuse("has no effect without stop_above or stop_below", STOP_ENDS);
    }
    double longest = keys.find(MAX_STEP).orElse(Double.POSITIVE_INFINITY);
    if (keys.find(MIN_STEP).orElse(0.0) > longest) {
      throw keys.place(MIN_STEP).error("is longer than max_step; lower it");
    }
    return new StepLimits(
        longest,
        keys.find(MIN_STEP).orElse(0.0),
        keys.place(MIN_STEP),
        keys.get(SAFETY),
        keys.all(MAX_CHANGE),
        keys.all(STOP_ABOVE),
        keys.all(STOP_BELOW),
        keys.get(STOP_ENDS),
        keys.find(UNTIL_STEADY).stream().mapToDouble(share -> share).findFirst(),
        keys.find(MAX_STEPS).stream().mapToInt(count -> count).findFirst());
  }

  void verify(List<SubsystemDescriptor> descriptors, Problems problems) {
    List<String> fields =
        descriptors.stream()
            .flatMap(descriptor -> descriptor.segments().stream())
            .filter(segment -> segment.kind() != Segment.Kind.AUXILIARY)
            .map(segment -> segment.label().replaceFirst(" in [^ ]*$", ""))
            .distinct()
            .toList();
    Stream.of(changes, ceilings, floors)
        .flatMap(List::stream)
        .filter(bound -> !fields.contains(bound.field))
        .forEach(
            bound ->
                problems.add(
                    bound.place,
                    "there is no field "
                        + Spelling.quote(bound.field)
                        + "; "
                        + Spelling.advice(bound.field, fields)));
  }
}
