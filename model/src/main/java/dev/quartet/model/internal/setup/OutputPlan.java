package dev.quartet.model.internal.setup;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;

/** When fields are written. The start and end of each stage always are, unless none are. */
public record OutputPlan(boolean fields, int every) {
  private static final Key<Boolean> FIELDS =
      Key.withDefault("fields", Types.BOOLEAN, "true", "false writes no field files");
  private static final Key<Integer> EVERY =
      Key.withDefault("every", Types.COUNT, "1", "writes the fields at every so many steps");

  static final Type<OutputPlan> TYPE =
      Types.section(FIELDS, EVERY)
          .then((keys, place) -> new OutputPlan(keys.get(FIELDS), keys.get(EVERY)));
}
