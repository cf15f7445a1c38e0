package dev.quartet.decks.internal.edm;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Translates blocks 9 to 11 of an EDM deck: heat sources and body forces. */
final class EdmSources {
  private record Source(Card card, List<String> components) {}

  private final EdmRecords records;
  private final EdmGeometry geometry;
  private final CaseDraft draft;
  private final Map<Integer, Source> sources = new TreeMap<>();

  /** For each element the number of its source, or 0. */
  private final int[] sourceOf;

  EdmSources(EdmRecords records, EdmGeometry geometry, CaseDraft draft) {
    this.records = records;
    this.geometry = geometry;
    this.draft = draft;
    sourceOf = new int[geometry.elements.size()];
    int count = records.count("NBODY");
    IntStream.range(0, count).forEach(i -> read());
    if (count > 0) {
      place();
    }
    Set<Integer> used = Arrays.stream(sourceOf).boxed().collect(Collectors.toSet());
    sources.forEach(
        (number, source) -> {
          if (!used.contains(number)) {
            draft.noEffect(
                source.card, "source " + number + ", which block 11 gives to no element");
          }
        });
  }

  int numberIn(int element) {
    return sourceOf[element];
  }

  /** A formula for each unknown. */
  List<String> components(int number) {
    return Optional.ofNullable(sources.get(number))
        .map(Source::components)
        .orElse(Collections.nCopies(geometry.unknowns, "0"));
  }

  private void read() {
    Card start = records.next(3, "a row of block 10");
    int count = start.whole(2, "IBODY", 0, 100);
    Card values = records.atLeast(start, 3 + count, "a source").slice(3, 3 + count);
    int kind = start.whole(1, "MBODY", 1, geometry.isHeat() ? 6 : 2);
    int needed =
        switch (kind) {
          case 1, 2 -> kind * geometry.unknowns;
          case 3, 4 -> 0;
          default -> kind - 4;
        };
    if (count < needed) {
      draft.warn(
          start,
          "MBODY "
              + kind
              + " takes "
              + needed
              + " parameters, and IBODY is "
              + count
              + "; the rest are 0");
    }
    difference(kind)
        .ifPresent(
            text -> draft.warnOnce(start, "MBODY " + kind + " follows the program: " + text));
    List<String> components =
        IntStream.range(0, geometry.unknowns).mapToObj(axis -> law(kind, values, axis)).toList();
    if (sources.put(
            start.whole(0, "the source's number", 1, Integer.MAX_VALUE),
            new Source(values, components))
        != null) {
      throw start.error("another source has this number; give each its own");
    }
  }

  private String law(int kind, Card values, int axis) {
    return switch (kind) {
      case 1 -> CaseMap.text(values.real(axis));
      case 2 ->
          CaseMap.formula("%s + %s*x", values.real(axis), values.real(geometry.unknowns + axis));
      case 3 -> "x/100*(1 - x/100)";
      case 4 -> "max(0, 0.1 - hypot(x, y))*max(0, 0.3 - z)/(0.03*0.01)";
      case 5 -> CaseMap.formula("%s*x*(6 - x)", values.real(0));
      default -> CaseMap.formula("%s + %s*hypot(x, y)", values.real(0), values.real(1));
    };
  }

  private static Optional<String> difference(int kind) {
    return switch (kind) {
      case 2 ->
          Optional.of("each component is c + d*x, in x only; the manual sums over the coordinates");
      case 4 ->
          Optional.of("the source is 0 beyond r = 0.1 and z = 0.3; the manual sets no such limits");
      case 6 -> Optional.of("the source is c + d*hypot(x, y); the manual has no such type");
      default -> Optional.empty();
    };
  }

  private void place() {
    Card count = records.next(1, "NBDELEM");
    int rows = records.cards().count(count, 0, "NBDELEM", 0);
    Arrays.fill(sourceOf, rows == 0 ? known(count, 1) : 0);
    for (int i = 0; i < rows; i++) {
      Card card = records.next(4, "a row of block 11");
      int source = known(card, card.whole(3));
      for (int element : card.range(0, "element", sourceOf.length).toArray()) {
        if (sourceOf[element] != 0 && sourceOf[element] != source) {
          draft.warn(
              card,
              "some of these elements have a source from an earlier row, which this one replaces");
        }
        sourceOf[element] = source;
      }
    }
  }

  private int known(Card card, int source) {
    if (!sources.containsKey(source)) {
      throw card.error("block 10 has no source " + source + "; add it");
    }
    return source;
  }
}
