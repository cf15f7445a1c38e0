package dev.quartet.formats.internal.mesh;

import dev.quartet.model.internal.input.BadInput;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Finds a node or an element by its number in a file. Numbers may have gaps and be in any order.
 */
public final class NumberIndex {
  private final long[] numbers;

  /** Open addressing: one more than an index, or 0. */
  private final int[] slots;

  private final boolean dense;

  /** {@code repeated} makes the error for an index whose number an earlier one has. */
  public NumberIndex(long[] numbers, IntFunction<BadInput> repeated) {
    this.numbers = numbers;
    slots = new int[4 * Integer.highestOneBit(numbers.length + 1)];
    dense = Arrays.stream(numbers).allMatch(number -> number >= 0 && number < slots.length);
    for (int index = 0; index < numbers.length; index++) {
      int slot = slotOf(numbers[index]);
      if (slots[slot] != 0) {
        throw repeated.apply(index);
      }
      slots[slot] = index + 1;
    }
  }

  /** The numbers if they are distinct positive ints, and otherwise none. */
  public static int[] asDistinctInts(long[] numbers) {
    long[] sorted = numbers.clone();
    Arrays.sort(sorted);
    for (int i = 0; i < sorted.length; i++) {
      if (sorted[i] <= (i == 0 ? 0 : sorted[i - 1]) || sorted[i] > Integer.MAX_VALUE) {
        return new int[0];
      }
    }
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  /** The index, or -1. */
  public int find(long number) {
    return slots[slotOf(number)] - 1;
  }

  private int slotOf(long number) {
    int slot = (int) (dense ? number : (number * 0x9e3779b97f4a7c15L) >>> 32) & (slots.length - 1);
    while (slots[slot] != 0 && numbers[slots[slot] - 1] != number) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
