package dev.quartet.numerics.internal.algebra;

import java.util.Arrays;

/** A growing list of ints without boxing. */
public final class IntList {
  private int[] items = new int[16];
  private int size;

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size + size / 2);
    }
    items[size++] = item;
  }

  public void addAll(int[] more) {
    addAll(more, 0, more.length);
  }

  public void addAll(int[] more, int from, int to) {
    if (size + to - from > items.length) {
      items = Arrays.copyOf(items, Math.max(size + to - from, size + size / 2));
    }
    System.arraycopy(more, from, items, size, to - from);
    size += to - from;
  }

  public int get(int index) {
    return items[index];
  }

  public void set(int index, int item) {
    items[index] = item;
  }

  public int size() {
    return size;
  }

  public int removeLast() {
    return items[--size];
  }

  public void clear() {
    size = 0;
  }

  public void sortFrom(int start) {
    Arrays.sort(items, start, size);
  }

  /** Returns the distinct items in ascending order. The list's contents are overwritten. */
  public int[] distinct() {
    sortFrom(0);
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (i == 0 || items[i] != items[count - 1]) {
        items[count++] = items[i];
      }
    }
    return Arrays.copyOf(items, count);
  }

  public void copyTo(int[] target, int at) {
    System.arraycopy(items, 0, target, at, size);
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
