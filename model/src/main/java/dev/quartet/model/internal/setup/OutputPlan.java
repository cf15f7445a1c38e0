package dev.quartet.model.internal.setup;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * The key {@code output}: when fields and checkpoints are written. If fields are written at all,
 * that includes the start and the end of each stage.
 */
public record OutputPlan(
    boolean fields,
    OptionalInt every,
    OptionalDouble interval,
    List<Double> times,
    OptionalInt checkpointEvery,
    List<Profile> profiles,
    Optional<Legacy> legacy) {
  /** Another program's result files. PAK-KTM has a layout of its own for a single tissue. */
  public enum Legacy {
    EDM,
    PAK_KTM,
    PAK_KTM_SINGLE
  }

  public static final OutputPlan NONE =
      new OutputPlan(
          false,
          OptionalInt.empty(),
          OptionalDouble.empty(),
          List.of(),
          OptionalInt.empty(),
          List.of(),
          Optional.empty());

  private static final Key<Boolean> FIELDS =
      Key.withDefault("fields", Types.BOOLEAN, "true", "false writes no field files");
  private static final Key<Integer> EVERY =
      Key.optional(
          "every",
          Types.COUNT,
          "writes the fields at every so many steps; by default at each, unless interval or times"
              + " is given");
  private static final Key<Double> INTERVAL =
      Key.optional(
          "interval",
          Types.POSITIVE,
          "writes the fields at every multiple of this time, which steps land on");
  private static final Key<List<Double>> TIMES =
      Key.optional(
          "times",
          Types.NOT_NEGATIVE.list().then(Types::notEmpty),
          "writes the fields at these times, which steps land on");

  private static final Key<Integer> CHECKPOINT_EVERY =
      Key.optional(
          "checkpoint_every",
          Types.COUNT,
          "writes a checkpoint at every so many steps; by default about once a minute");

  private static final Key<Legacy> LEGACY =
      Key.optional(
          "legacy",
          Types.choice(Legacy.class),
          "at the end also writes that program's result files, from fields named as in its"
              + " converted decks");

  static final Type<OutputPlan> TYPE =
      Types.section(FIELDS, EVERY, INTERVAL, TIMES, CHECKPOINT_EVERY, Profile.KEY, LEGACY)
          .then(
              (keys, place) ->
                  new OutputPlan(
                      keys.get(FIELDS),
                      keys.has(EVERY) || !(keys.has(INTERVAL) || keys.has(TIMES))
                          ? OptionalInt.of(keys.find(EVERY).orElse(1))
                          : OptionalInt.empty(),
                      keys.find(INTERVAL).stream().mapToDouble(interval -> interval).findFirst(),
                      keys.all(TIMES).stream().sorted().toList(),
                      keys.find(CHECKPOINT_EVERY).stream().mapToInt(every -> every).findFirst(),
                      keys.all(Profile.KEY),
                      keys.find(LEGACY)));

  /** Whether anything is written of the fields. */
  public boolean samples() {
    return fields || !profiles.isEmpty();
  }

  /** Checks the plan against the time at which the run ends. */
  void verify(double end, Place place, Problems problems) {
    if (legacy.isPresent() && !fields) {
      problems.warn(
          place, "legacy files are made of the fields, so without those none are written");
    }
    if (end / interval.orElse(Double.POSITIVE_INFINITY) > 1e7) {
      problems.add(place, "the interval makes over ten million outputs; lengthen it");
    }
    times.stream()
        .filter(time -> time > end * (1 + 1e-9))
        .findFirst()
        .ifPresent(
            time ->
                problems.warn(
                    place,
                    "the run ends at t = "
                        + Numbers.brief(end)
                        + ", before the output at "
                        + Numbers.brief(time)));
  }
}
