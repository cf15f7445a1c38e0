package dev.quartet.formats.internal.deck.edm;

import static java.util.Objects.requireNonNull;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.Cards;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.Keys;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Boundary conditions and sources: blocks 5 to 11. */
final class EdmLoads {
  private static final int HELD = 1;
  private static final int FLUX = 2;
  private static final int CONVECTION = 3;
  private static final int PRESSURE = -2;

  /** A face's group, and for each direction the kind of condition that it takes. */
  private record Assignment(Card card, int group, List<Integer> digits) {}

  private record Group(Card card, int kind, List<String> values) {}

  private final EdmRecords records;
  private final EdmGeometry geometry;
  private final Map<Integer, Assignment> faces = new LinkedHashMap<>();
  private final Map<Integer, Group> groups = new HashMap<>();
  private final Map<Integer, List<String>> sources = new HashMap<>();

  /** For each element the number of its source, or 0. */
  private final int[] sourceOf;

  EdmLoads(EdmRecords records, EdmGeometry geometry) {
    this.records = records;
    this.geometry = geometry;
    sourceOf = new int[geometry.elements.size()];
    IntStream.range(0, records.count("NTFACE"))
        .forEach(i -> assign(records.next(6, "a row of block 6")));
    IntStream.range(0, records.count("NBCV")).forEach(i -> readGroup());
    int sourceCount = records.count("NBODY");
    IntStream.range(0, sourceCount).forEach(i -> readSource());
    if (sourceCount > 0) {
      placeSources();
    }
  }

  int sourceOf(int element) {
    return sourceOf[element];
  }

  List<String> source(int number) {
    return sources.getOrDefault(number, Collections.nCopies(geometry.unknowns, "0"));
  }

  private void assign(Card card) {
    int flag = card.whole(5, "IFLAG", 0, (int) Math.pow(10, geometry.unknowns) - 1);
    List<Integer> digits =
        IntStream.range(0, geometry.unknowns)
            .mapToObj(axis -> flag / (int) Math.pow(10, geometry.unknowns - 1 - axis) % 10)
            .toList();
    card.range(0, "element", sourceOf.length)
        .forEach(
            element ->
                faces.merge(
                    geometry.face(card, element, 3),
                    new Assignment(card, card.whole(4), digits),
                    (first, last) ->
                        new Assignment(
                            card,
                            last.group,
                            IntStream.range(0, digits.size())
                                .mapToObj(
                                    axis ->
                                        (first.digits.get(axis) != 0 ? first : last)
                                            .digits.get(axis))
                                .toList())));
  }

  private void readGroup() {
    Card start = records.next(3, "a row of block 8");
    int kind = start.whole(1);
    if (kind != HELD && kind != FLUX && kind != (geometry.isHeat() ? CONVECTION : PRESSURE)) {
      throw start.error(
          "LRET must be 1, 2 or "
              + (geometry.isHeat() ? CONVECTION : PRESSURE)
              + ", but is "
              + kind);
    }
    int count = kind == CONVECTION ? 2 : kind == PRESSURE ? 1 : geometry.unknowns;
    Card card = records.atLeast(start, 2 + count, "a boundary condition");
    String wave =
        records
            .cards()
            .nextIf(line -> line.line().matches("(?i)\\s*['\"]?(sin|cos)\\b.*"))
            .map(Cards::split)
            .map(
                line ->
                    Keys.formula(
                        "*%s(%s*t)",
                        line.text(0).replaceAll("\\W", "").toLowerCase(Locale.ROOT),
                        records.atLeast(line, 2, "a function of time").real(1)))
            .orElse("");
    double sign = kind == FLUX && geometry.isHeat() ? -1 : 1;
    groups.put(
        card.whole(0),
        new Group(
            card,
            kind,
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        Keys.text(sign * card.real(2 + i))
                            + (card.real(2 + i) == 0 || (kind == CONVECTION && i == 0) ? "" : wave))
                .toList()));
  }

  private void readSource() {
    Card start = records.next(3, "a row of block 10");
    int count = start.whole(2, "IBODY", 0, 100);
    Card values =
        start.with(records.atLeast(start, 3 + count, "a source").fields().subList(3, 3 + count));
    int kind = start.whole(1, "MBODY", 1, geometry.isHeat() ? 6 : 2);
    sources.put(
        start.whole(0, "the source's number", 1, Integer.MAX_VALUE),
        IntStream.range(0, geometry.unknowns)
            .mapToObj(
                axis ->
                    switch (kind) {
                      case 1 -> Keys.text(values.real(axis));
                      case 2 ->
                          Keys.formula(
                              "%s + %s*x",
                              values.real(axis), values.real(geometry.unknowns + axis));
                      case 3 -> "x/100*(1 - x/100)";
                      case 4 -> "max(0, 0.1 - hypot(x, y))*max(0, 0.3 - z)/(0.03*0.01)";
                      case 5 -> Keys.formula("%s*x*(6 - x)", values.real(0));
                      default ->
                          Keys.formula("%s + %s*hypot(x, y)", values.real(0), values.real(1));
                    })
            .toList());
  }

  private void placeSources() {
    Card count = records.next(1, "NBDELEM");
    int rows = records.cards().count(count, 0, "NBDELEM", 0);
    Arrays.fill(sourceOf, rows == 0 ? known(count, 1) : 0);
    for (int i = 0; i < rows; i++) {
      Card card = records.next(4, "a row of block 11");
      card.range(0, "element", sourceOf.length)
          .forEach(element -> sourceOf[element] = known(card, card.whole(3)));
    }
  }

  private int known(Card card, int source) {
    if (!sources.containsKey(source)) {
      throw card.error("block 10 has no source " + source + "; add it");
    }
    return source;
  }

  void addBoundaries(Keys subsystem, CaseDraft draft) {
    faces.keySet().stream()
        .collect(
            Collectors.groupingBy(
                face ->
                    List.of(
                        requireNonNull(faces.get(face)).group,
                        requireNonNull(faces.get(face)).digits),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(
            alike -> {
              Assignment first = requireNonNull(faces.get(alike.get(0)));
              Group group =
                  Optional.ofNullable(groups.get(first.group))
                      .orElseThrow(
                          () ->
                              first.card.error("block 8 has no group " + first.group + "; add it"));
              List<Boolean> applies =
                  first.digits.stream()
                      .map(digit -> group.kind == CONVECTION || digit == Math.abs(group.kind))
                      .toList();
              if (!applies.contains(true)) {
                draft.noEffect(
                    first.card,
                    "these faces, whose IFLAG does not match the LRET of group " + first.group);
              } else if (group.kind == PRESSURE && applies.contains(false)) {
                throw first.card.unsupported(
                    "a pressure in some directions only", "give IFLAG a 2 for each");
              } else {
                apply(
                    group,
                    applies,
                    subsystem
                        .add(group.card, "boundaries")
                        .set(
                            "where",
                            geometry.mesh.nameFaces(
                                "group_" + first.group, alike.stream().mapToInt(face -> face))));
              }
            });
  }

  private void apply(Group group, List<Boolean> applies, Keys entry) {
    if (group.kind == CONVECTION) {
      entry
          .in("convection")
          .set("coefficient", group.values.get(0))
          .set("ambient", group.values.get(1));
    } else if (group.kind == PRESSURE || geometry.isHeat()) {
      entry.set(
          group.kind == PRESSURE ? "pressure" : group.kind == HELD ? "temperature" : "heat_flux",
          group.values.get(0));
    } else {
      entry.set(
          group.kind == HELD ? "displacement" : "traction",
          IntStream.range(0, applies.size())
              .<Object>mapToObj(
                  axis ->
                      applies.get(axis)
                          ? group.values.get(axis)
                          : group.kind == HELD ? Optional.empty() : 0)
              .toList());
    }
  }
}
