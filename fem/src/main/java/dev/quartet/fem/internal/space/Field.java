package dev.quartet.fem.internal.space;

import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;

/** A named finite-element function in a {@link Space}. A vector's components are interleaved. */
public final class Field {
  private final String name;
  private final Space space;
  private final int components;

  public Field(String name, Space space, int components) {
    this.name = name;
    this.space = space;
    this.components = components;
  }

  public String name() {
    return name;
  }

  public Space space() {
    return space;
  }

  public int components() {
    return components;
  }

  public int size() {
    return space.size() * components;
  }

  public Component component(int index) {
    return new Component(this, index, Optional.empty());
  }

  /** The one component of a scalar field. */
  public Component scalar() {
    return component(0);
  }

  public Vec vector() {
    return Vec.of(components, i -> component(i).value());
  }

  public Vec testVector() {
    return Vec.of(components, i -> component(i).test());
  }

  @Override
  public String toString() {
    return name;
  }
}
