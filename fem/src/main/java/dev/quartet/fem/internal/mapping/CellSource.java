package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.Optional;

/** Interpolates in the element or face that holds a point, or that is nearest to it. */
final class CellSource extends InterpolationSource {
  /**
   * How far, in reference lengths, values are extrapolated beyond a cell. Two meshes of one curved
   * wall do not coincide.
   */
  private static final double STATE_REACH = 1;

  private static final double CONFINED_REACH = 0.1;

  /** How far a point may lie off a face, as a share of its size. */
  private static final double PROJECTION_REACH = 0.3;

  /** A point, located by a cell and its reference coordinates there. */
  record Hit(int id, Cell cell, Doubles reference, boolean covered) {}

  final Space space;
  private final Locator locator;

  CellSource(Space space) {
    this.space = space;
    locator =
        space.isOnFaces()
            ? Locator.ofFaces(space.mesh(), space.cells())
            : Locator.ofElements(space.mesh(), space.cells());
  }

  @Override
  int size() {
    return space.size();
  }

  @Override
  BoundingBox extent() {
    return space.extent();
  }

  @Override
  Stencil at(double[] point, MappingKind mappingKind) {
    return stencil(find(point, mappingKind));
  }

  Hit find(double[] point, MappingKind mappingKind) {
    Locator.Location nearest = locator.locate(point);
    Cell cell = nearest.cell();
    if (nearest.distance() == 0) {
      return new Hit(nearest.id(), cell, nearest.reference(), true);
    }
    Optional<double[]> continued =
        cell.invert(point)
            .filter(
                reference ->
                    cell.type().shape().excess(reference)
                        <= (mappingKind == MappingKind.STATE ? STATE_REACH : CONFINED_REACH))
            .filter(
                reference ->
                    Points.distance(cell.position(reference), point)
                        <= PROJECTION_REACH * cell.extent().diagonal());
    return new Hit(
        nearest.id(),
        cell,
        continued.map(Doubles::adopt).orElse(nearest.reference()),
        continued.isPresent());
  }

  Stencil stencil(Hit hit) {
    double[] weights =
        space.isOnFaces()
            ? space.basis(hit.cell.type()).at(hit.reference.toArray(), Basis.VALUE)
            : space.valuesAt(hit.id, hit.reference.toArray());
    IntList indices = new IntList();
    for (int local = 0; local < weights.length; local++) {
      indices.add(space.index(hit.id, hit.cell, local));
    }
    return new Stencil(indices, Doubles.adopt(weights), hit.covered);
  }
}
