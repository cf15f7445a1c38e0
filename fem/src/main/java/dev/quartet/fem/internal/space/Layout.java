package dev.quartet.fem.internal.space;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Where each field lies in a state vector. Fields can be added; none ever moves. */
public final class Layout {
  private final Map<Field, Integer> offsets = new LinkedHashMap<>();
  private int size;

  /** Adds a field unless it is there, and returns its offset. */
  public int add(Field field) {
    return offsets.computeIfAbsent(field, added -> reserve(added.size()));
  }

  /** Makes room for numbers that belong to no field, and returns their offset. */
  public int reserve(int count) {
    size = Math.addExact(size, count);
    return size - count;
  }

  public int size() {
    return size;
  }

  public List<Field> fields() {
    return List.copyOf(offsets.keySet());
  }

  public int offset(Field field) {
    return requireNonNull(offsets.get(field), field::name);
  }

  /** The place of a component's value for one function of its space. */
  public int place(Component component, int index) {
    return offset(component.field()) + index * component.field().components() + component.index();
  }
}
