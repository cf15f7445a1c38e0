package dev.quartet.formats.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The elements of a file that lists them in any order and puts them in groups afterwards. */
public final class ElementList {
  public static final Label UNGROUPED = Label.named("ungrouped");

  /**
   * The elements sorted into blocks.
   *
   * @param order the elements' indices, block after block
   */
  public record Sorted(List<RawMesh.Block> blocks, IntList order) {}

  private record Kind(ElementType type, int membership, Label fallback) {}

  private final List<ElementType> types = new ArrayList<>();
  private final IntList starts = new IntList();
  private final IntList nodes = new IntList();

  /** For each element, an index into {@link #memberships}. */
  private final IntList membershipOf = new IntList();

  private final List<List<Label>> memberships = new ArrayList<>(List.of(List.of()));

  /** Returns the element's index. */
  public int add(FileElement kind, int[] theirNodes) {
    types.add(kind.type());
    starts.add(nodes.size());
    nodes.addAll(kind.toOurOrder(theirNodes));
    membershipOf.add(0);
    return types.size() - 1;
  }

  public int count() {
    return types.size();
  }

  public ElementType type(int element) {
    return types.get(element);
  }

  public int[] nodes(int element) {
    int[] found = new int[types.get(element).nodeCount()];
    Arrays.setAll(found, local -> nodes.get(starts.get(element) + local));
    return found;
  }

  /** Replaces each node of an element, as when its number becomes an index. */
  public void mapNodes(int element, IntUnaryOperator change) {
    int start = starts.get(element);
    for (int at = start; at < start + types.get(element).nodeCount(); at++) {
      nodes.set(at, change.applyAsInt(nodes.get(at)));
    }
  }

  /** Adds a group. If an element is in two groups of equal size, the earlier becomes its region. */
  public void addGroup(Label group, IntStream members) {
    Map<Integer, Integer> widened = new HashMap<>();
    members.forEach(
        element ->
            membershipOf.set(
                element,
                widened.computeIfAbsent(membershipOf.get(element), old -> widen(old, group))));
  }

  private int widen(int membership, Label group) {
    List<Label> old = memberships.get(membership);
    if (old.contains(group)) {
      return membership;
    }
    memberships.add(Stream.concat(old.stream(), Stream.of(group)).toList());
    return memberships.size() - 1;
  }

  /**
   * Sorts the elements into blocks. An element in no group gets its {@code fallback} label and the
   * role {@code ungrouped}.
   */
  public Sorted sort(IntFunction<Label> fallback, RawMesh.Role ungrouped) {
    Map<Kind, IntList> members = new LinkedHashMap<>();
    for (int element = 0; element < count(); element++) {
      int membership = membershipOf.get(element);
      Kind kind =
          new Kind(
              type(element), membership, membership == 0 ? fallback.apply(element) : UNGROUPED);
      members.computeIfAbsent(kind, key -> new IntList()).add(element);
    }
    Sorted sorted = new Sorted(new ArrayList<>(), new IntList());
    members.forEach(
        (kind, elements) -> {
          IntList blockNodes = new IntList();
          Arrays.stream(elements.toArray()).forEach(element -> blockNodes.addAll(nodes(element)));
          sorted.order.addAll(elements.toArray());
          sorted.blocks.add(
              new RawMesh.Block(
                  kind.membership == 0 ? List.of(kind.fallback) : memberships.get(kind.membership),
                  kind.type.label(),
                  Optional.of(kind.type),
                  kind.type.dimension(),
                  elements.size(),
                  blockNodes,
                  kind.membership == 0 ? ungrouped : RawMesh.Role.SET));
        });
    return sorted;
  }

  /** For a format that gives each element one number. A bar or shell with 0 is in no group. */
  public List<RawMesh.Block> blocksByNumber(IntUnaryOperator numberOf) {
    Map<Integer, IntList> members = new LinkedHashMap<>();
    for (int element = 0; element < count(); element++) {
      members.computeIfAbsent(numberOf.applyAsInt(element), key -> new IntList()).add(element);
    }
    members.remove(0);
    members.forEach(
        (number, elements) -> addGroup(numbered(number), Arrays.stream(elements.toArray())));
    return sort(element -> numbered(0), RawMesh.Role.INCIDENTAL).blocks;
  }

  public static Label numbered(int number) {
    return new Label(String.valueOf(number), number);
  }
}
