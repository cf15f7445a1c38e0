package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.mesh.Extent;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.sparse.Doubles;

/** Something that a field's values can be interpolated in. */
public abstract sealed class Source permits CellSource, CloudSource {
  /** The functions of a space. A point off its faces is projected on to them. */
  public static Source of(Space space) {
    return new CellSource(space);
  }

  /** Bare points, point after point. */
  public static Source ofPoints(int dimension, Doubles coordinates) {
    return new CloudSource(dimension, coordinates);
  }

  abstract int size();

  abstract Extent extent();

  /** Exact for linear fields wherever it is covered. May be called from several threads. */
  abstract Stencil at(double[] point, Nature nature);
}
