package dev.quartet.numerics.internal.ordering;

import java.util.Arrays;

/** A priority queue of longs without boxing. */
final class LongHeap {
  private long[] items = new long[64];
  private int size;

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  void add(long item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    int at = size++;
    for (; at > 0 && items[(at - 1) / 2] < item; at = (at - 1) / 2) {
      items[at] = items[(at - 1) / 2];
    }
    items[at] = item;
  }

  long removeLargest() {
    long largest = items[0];
    long sinking = items[--size];
    int at = 0;
    for (int child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && items[child + 1] > items[child]) {
        child++;
      }
      if (items[child] <= sinking) {
        break;
      }
      items[at] = items[child];
    }
    items[at] = sinking;
    return largest;
  }
}
