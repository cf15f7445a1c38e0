package dev.quartet.numerics.internal.sparse;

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
    for (int item : more) {
      add(item);
    }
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

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}
