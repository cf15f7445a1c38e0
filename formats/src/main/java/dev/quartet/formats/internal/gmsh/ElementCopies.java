package dev.quartet.formats.internal.gmsh;

import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Merges the copies of an element in a file of version 2, which has one for each physical group.
 * The copy for a negative tag has its nodes in reverse, and some writers list group after group.
 */
final class ElementCopies {
  private final List<Origin> origins = new ArrayList<>();
  private final Map<Origin, Origin> distinctOrigins = new HashMap<>();
  private final IntList nodes = new IntList();
  private final IntList starts = new IntList();
  private final IntList hashes = new IntList();

  /** Open addressing: one more than an element's index, or 0. At most half are in use. */
  private int[] slots = new int[1024];

  /** Adds an element. Group 0 means no group. */
  void add(GmshType type, int entity, int group, int[] element) {
    int hash = hash(element);
    int slot = hash & (slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int earlier = slots[slot] - 1;
      if (hashes.get(earlier) == hash && isCopy(earlier, type, entity, element)) {
        origins.set(earlier, withGroup(origins.get(earlier), group));
        return;
      }
    }
    origins.add(withGroup(new Origin(type, entity, List.of()), group));
    slots[slot] = origins.size();
    starts.add(nodes.size());
    hashes.add(hash);
    nodes.addAll(element);
    if (2 * origins.size() > slots.length) {
      grow();
    }
  }

  void forEachElement(BiConsumer<Origin, int[]> action) {
    for (int element = 0; element < origins.size(); element++) {
      action.accept(origins.get(element), nodesOf(element));
    }
  }

  /** Elements of two entities may lie on the same nodes, as bars in parallel do. */
  private boolean isCopy(int earlier, GmshType type, int entity, int[] element) {
    Origin origin = origins.get(earlier);
    return origin.type().equals(type)
        && (origin.entity() == entity || earlier == origins.size() - 1)
        && Arrays.equals(sorted(nodesOf(earlier)), sorted(element));
  }

  private Origin withGroup(Origin origin, int group) {
    Origin wider =
        group == 0 || origin.groups().contains(group)
            ? origin
            : new Origin(
                origin.type(),
                origin.entity(),
                origin.groups().isEmpty()
                    ? List.of(group)
                    : Stream.concat(origin.groups().stream(), Stream.of(group)).toList());
    return distinctOrigins.computeIfAbsent(wider, key -> key);
  }

  private int[] nodesOf(int element) {
    int[] found = new int[origins.get(element).type().nodeCount()];
    Arrays.setAll(found, local -> nodes.get(starts.get(element) + local));
    return found;
  }

  private void grow() {
    slots = new int[2 * slots.length];
    for (int element = 0; element < origins.size(); element++) {
      int slot = hashes.get(element) & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = element + 1;
    }
  }

  private static int[] sorted(int[] element) {
    int[] copy = element.clone();
    Arrays.sort(copy);
    return copy;
  }

  /** A hash that does not depend on the order of the nodes. */
  private static int hash(int[] element) {
    long sum = 0;
    for (int node : element) {
      long mixed = (node + 1) * 0x9e3779b97f4a7c15L;
      sum += (mixed ^ (mixed >>> 29)) * 0xbf58476d1ce4e5b9L;
    }
    return (int) (sum >>> 32);
  }
}
