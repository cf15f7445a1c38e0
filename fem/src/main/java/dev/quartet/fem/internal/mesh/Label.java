package dev.quartet.fem.internal.mesh;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a case refers to a region or a boundary.
 *
 * @param id its number in the file that it came from, or {@link #NO_ID}
 */
public record Label(String name, int id) {
  public static final int NO_ID = Integer.MIN_VALUE;

  public static Label named(String name) {
    return new Label(name, NO_ID);
  }

  public boolean hasNumber(String text) {
    return id != NO_ID && String.valueOf(id).equals(text);
  }

  @Override
  public String toString() {
    return id == NO_ID || hasNumber(name) ? name : name + " (" + id + ")";
  }

  /** A distinct positive number for each label: its own, unless that is taken. */
  public static int[] distinctNumbers(List<Label> labels) {
    Set<Integer> claimed = labels.stream().map(Label::id).collect(Collectors.toSet());
    Set<Integer> given = new HashSet<>();
    return labels.stream()
        .mapToInt(
            label ->
                label.id > 0 && given.add(label.id)
                    ? label.id
                    : IntStream.iterate(1, id -> id + 1)
                        .filter(id -> !claimed.contains(id) && given.add(id))
                        .findFirst()
                        .orElseThrow())
        .toArray();
  }

  /** The places of the labels with a name or, if there is none, with that number. */
  public static int[] find(List<Label> labels, String nameOrNumber) {
    int[] byName =
        IntStream.range(0, labels.size())
            .filter(i -> labels.get(i).name.equals(nameOrNumber))
            .toArray();
    return byName.length > 0
        ? byName
        : IntStream.range(0, labels.size())
            .filter(i -> labels.get(i).hasNumber(nameOrNumber))
            .toArray();
  }
}
