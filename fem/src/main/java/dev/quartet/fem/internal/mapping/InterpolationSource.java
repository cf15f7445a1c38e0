package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;

/** A mesh or a point cloud in which a field's values can be interpolated. */
public abstract sealed class InterpolationSource permits CellSource, CloudSource {
  /** The functions of a space. A point off its faces is projected on to them. */
  public static InterpolationSource of(Space space) {
    return new CellSource(space);
  }

  /** A cloud of points without cells. Coordinates are given point after point. */
  public static InterpolationSource ofPoints(int dimension, Doubles coordinates) {
    return new CloudSource(dimension, coordinates);
  }

  abstract int size();

  abstract BoundingBox extent();

  /** Exact for linear fields wherever it is covered. May be called from several threads. */
  abstract Stencil at(double[] point, MappingKind mappingKind);
}
