package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The keys that lists of boundary conditions share. */
public final class Boundaries {
  public static final Key<List<Name>> WHERE =
      Key.required("where", Types.NAMES, "a boundary's name or number, a list of them, or all");

  private Boundaries() {}

  /** Refuses conditions that act on an area where there are only single nodes. */
  public static void requireArea(Section entry, int[] faces, Key<?>... conditions) {
    if (Arrays.stream(faces).allMatch(Faces::isNode)) {
      entry.refuse(
          "acts on faces, and this set has only single nodes; only values can be held there",
          conditions);
    }
  }

  /** The key {@code boundaries}: entries with {@code where} and at least one of some conditions. */
  public static Key<List<Section>> key(String help, Key<?>... conditions) {
    Type<Section> entry =
        Types.section(
            Stream.concat(Stream.of(WHERE), Stream.of(conditions)).toList(),
            section -> section.requireAny(List.of(conditions)));
    return Key.optional("boundaries", entry.list(), help);
  }
}
