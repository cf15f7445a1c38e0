package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Corrects an interpolation so that it keeps a field's integral over some faces. A velocity then
 * has the same flow through an inlet on both meshes, even if the target is too coarse for its
 * profile.
 */
final class FaceIntegrals {
  /**
   * The degree of the quadrature on a target face. It is high because the source is not smooth
   * there.
   */
  private static final int DEGREE = 21;

  /** A node with less than this share of the largest area at a face takes no correction. */
  private static final double LEAST_AREA = 0.01;

  private FaceIntegrals() {}

  /** Adds the interpolation error on each face to those of its nodes that are not {@code fixed}. */
  static SparseMatrix keep(
      SparseMatrix interpolation,
      CellSource from,
      Space to,
      int[] faces,
      IntPredicate fixed,
      boolean axisymmetric) {
    Mesh mesh = to.mesh();
    Triplets ofSource = new Triplets();
    Triplets ofTarget = new Triplets();
    double[] areas = new double[to.size()];
    for (int row = 0; row < faces.length; row++) {
      Cell cell = mesh.faceCell(faces[row]);
      Quadrature rule = Quadrature.of(cell.type().shape(), DEGREE);
      Triplets source = new Triplets();
      double[] own = new double[cell.type().nodeCount()];
      for (int q = 0; q < rule.size(); q++) {
        double weight = rule.weight(q) * cell.measure(rule.point(q), axisymmetric);
        from.at(cell.position(rule.point(q)), MappingKind.CONFINED).addTo(source, row, weight);
        Vectors.addTo(own, weight, cell.type().basis().at(rule.point(q), Basis.VALUE));
      }
      ofSource.takeSums(source);
      for (int local = 0; local < own.length; local++) {
        ofTarget.add(row, to.indexAt(cell.node(local)), own[local]);
        areas[to.indexAt(cell.node(local))] += own[local];
      }
    }
    ofSource.add(0, 0, ofTarget.toMatrix(faces.length, to.size()).times(interpolation).times(-1));
    Triplets shares = new Triplets();
    for (int column = 0; column < faces.length; column++) {
      int[] nodes = mesh.faceNodes(faces[column]);
      double largest =
          Arrays.stream(nodes).mapToDouble(node -> areas[to.indexAt(node)]).max().orElse(0);
      int[] free =
          Arrays.stream(nodes)
              .filter(fixed.negate())
              .map(to::indexAt)
              .filter(index -> areas[index] > LEAST_AREA * largest)
              .toArray();
      double area = Arrays.stream(free).mapToDouble(index -> areas[index]).sum();
      for (int index : free) {
        shares.add(index, column, 1 / area);
      }
    }
    Triplets sum = new Triplets();
    sum.add(0, 0, interpolation);
    sum.add(
        0,
        0,
        shares
            .toMatrix(to.size(), faces.length)
            .times(ofSource.toMatrix(faces.length, from.size())));
    return sum.toMatrix(to.size(), from.size());
  }
}
