package dev.quartet.formats.internal.gmsh;

import java.util.Arrays;

/** Finds a node by the number that a file gives it. Numbers may have gaps and be in any order. */
final class NodeTags {
  private final long[] tags;

  /** Open addressing: one more than a node's index, or 0. */
  private final int[] slots;

  private final boolean dense;

  NodeTags(long[] tags, GmshInput input) {
    this.tags = tags;
    slots = new int[4 * Integer.highestOneBit(tags.length + 1)];
    dense = Arrays.stream(tags).allMatch(tag -> tag >= 0 && tag < slots.length);
    for (int node = 0; node < tags.length; node++) {
      int slot = slotOf(tags[node]);
      if (slots[slot] != 0) {
        throw input.fault("two nodes have the number " + tags[node]);
      }
      slots[slot] = node + 1;
    }
  }

  /** The node's index, or -1. */
  int find(long tag) {
    return slots[slotOf(tag)] - 1;
  }

  private int slotOf(long tag) {
    int slot = (int) (dense ? tag : (tag * 0x9e3779b97f4a7c15L) >>> 32) & (slots.length - 1);
    while (slots[slot] != 0 && tags[slots[slot] - 1] != tag) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
