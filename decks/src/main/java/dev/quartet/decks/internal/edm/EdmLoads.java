package dev.quartet.decks.internal.edm;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Translates blocks 5 to 8 of an EDM deck: the boundary conditions. */
final class EdmLoads {
  private static final int PRESCRIBED = 1;
  private static final int FLUX = 2;
  private static final int CONVECTION = 3;
  private static final int PRESSURE = -2;

  /** A face's group, and for each direction the kind of condition that it takes. */
  private record Assignment(Card card, int group, List<Integer> digits) {}

  private record Group(Card card, int kind, List<String> values, boolean oscillates) {}

  private final EdmRecords records;
  private final EdmGeometry geometry;
  private final Map<Integer, Assignment> faces = new LinkedHashMap<>();
  private final Map<Integer, Group> groups = new TreeMap<>();
  private final CaseDraft draft;

  EdmLoads(EdmRecords records, EdmGeometry geometry, CaseDraft draft) {
    this.records = records;
    this.geometry = geometry;
    this.draft = draft;
    IntStream.range(0, records.count("NTFACE"))
        .forEach(i -> assign(records.next(6, "a row of block 6")));
    IntStream.range(0, records.count("NBCV")).forEach(i -> readGroup());
  }

  private void assign(Card card) {
    int flag = card.whole(5, "IFLAG", 0, (int) Math.pow(10, geometry.unknowns) - 1);
    List<Integer> digits =
        IntStream.range(0, geometry.unknowns)
            .mapToObj(axis -> flag / (int) Math.pow(10, geometry.unknowns - 1 - axis) % 10)
            .toList();
    card.range(0, "element", geometry.elements.size())
        .forEach(
            element ->
                faces.merge(
                    geometry.face(card, element, 3),
                    new Assignment(card, card.whole(4), digits),
                    this::merge));
  }

  /**
   * As in the program, a face keeps its last group, but for each direction its first digit that is
   * not 0.
   */
  private Assignment merge(Assignment first, Assignment last) {
    if (first.group != last.group) {
      draft.noEffect(
          first.card,
          "group "
              + first.group
              + " on the faces to which line "
              + last.card.place().line()
              + " gives another; a face has only one group");
    }
    return new Assignment(
        last.card,
        last.group,
        IntStream.range(0, first.digits.size())
            .mapToObj(axis -> (first.digits.get(axis) != 0 ? first : last).digits.get(axis))
            .toList());
  }

  private void readGroup() {
    Card start = records.next(3, "a row of block 8");
    int kind = start.whole(1);
    if (kind != PRESCRIBED && kind != FLUX && kind != (geometry.isHeat() ? CONVECTION : PRESSURE)) {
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
                    CaseMap.formula(
                        "*%s(%s*t)",
                        line.text(0).replaceAll("\\W", "").toLowerCase(Locale.ROOT),
                        records.atLeast(line, 2, "a function of time").real(1)))
            .orElse("");
    double sign = kind == FLUX && geometry.isHeat() ? -1 : 1;
    List<String> values =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    CaseMap.text(sign * card.real(2 + i))
                        + (card.real(2 + i) == 0 || (kind == CONVECTION && i == 0) ? "" : wave))
            .toList();
    if (groups.put(
            card.whole(0), new Group(card.slice(0, 2 + count), kind, values, !wave.isEmpty()))
        != null) {
      throw card.error("another group has this number; give each its own");
    }
  }

  void addBoundaries(CaseMap subsystem, boolean isTransient) {
    Map<List<Object>, List<Integer>> alike = new LinkedHashMap<>();
    faces.forEach(
        (face, given) ->
            alike
                .computeIfAbsent(List.of(given.group, given.digits), key -> new ArrayList<>())
                .add(face));
    alike.values().forEach(members -> add(subsystem, members));
    Set<Integer> used = faces.values().stream().map(Assignment::group).collect(Collectors.toSet());
    groups.forEach(
        (number, group) -> {
          if (!used.contains(number)) {
            draft.noEffect(group.card, "group " + number + ", which no face has");
          } else if (group.oscillates && !isTransient) {
            draft.warn(group.card, "the problem is steady, so SIN or COS is taken at t = 0");
          } else if (group.oscillates && (geometry.isHeat() || group.kind == PRESCRIBED)) {
            draft.warn(
                group.card,
                "SIN or COS follows the time, as in the manual; in a linear problem the program"
                    + " keeps this value as it is at t = 0");
          }
        });
  }

  private void add(CaseMap subsystem, List<Integer> members) {
    Assignment first = requireNonNull(faces.get(members.get(0)));
    Group group =
        Optional.ofNullable(groups.get(first.group))
            .orElseThrow(
                () -> first.card.error("block 8 has no group " + first.group + "; add it"));
    List<Boolean> applies =
        first.digits.stream()
            .map(digit -> group.kind == CONVECTION || digit == Math.abs(group.kind))
            .toList();
    if (!applies.contains(true)) {
      draft.noEffect(
          first.card, "these faces, whose IFLAG does not match the LRET of group " + first.group);
      return;
    } else if (group.kind == CONVECTION && first.digits.get(0) != CONVECTION) {
      draft.warn(
          first.card,
          "convection applies whatever IFLAG is, as in the program; by the manual these faces would"
              + " be insulated");
    } else if (first.digits.stream()
        .anyMatch(digit -> digit != 0 && digit != Math.abs(group.kind))) {
      draft.noEffect(
          first.card,
          "the digits of IFLAG that do not match the LRET of group "
              + first.group
              + "; those directions are free");
    }
    apply(group, applies, entry(subsystem, group, members));
  }

  private CaseMap entry(CaseMap subsystem, Group group, List<Integer> members) {
    return subsystem
        .add(group.card, "boundaries")
        .set(
            "where",
            geometry.mesh.nameFaces(
                "group_" + group.card.whole(0), members.stream().mapToInt(face -> face)));
  }

  private void apply(Group group, List<Boolean> applies, CaseMap entry) {
    if (group.kind == CONVECTION) {
      entry
          .in("convection")
          .set("coefficient", group.values.get(0))
          .set("ambient", group.values.get(1));
    } else if (group.kind == PRESSURE && applies.contains(false)) {
      entry.set(
          "pressure", applies.stream().map(acts -> acts ? group.values.get(0) : "0").toList());
    } else if (group.kind == PRESSURE || geometry.isHeat()) {
      entry.set(
          group.kind == PRESSURE
              ? "pressure"
              : group.kind == PRESCRIBED ? "temperature" : "heat_flux",
          group.values.get(0));
    } else {
      entry.set(
          group.kind == PRESCRIBED ? "displacement" : "traction",
          IntStream.range(0, applies.size())
              .<Object>mapToObj(
                  axis ->
                      applies.get(axis)
                          ? group.values.get(axis)
                          : group.kind == PRESCRIBED ? Optional.empty() : 0)
              .toList());
    }
  }
}
