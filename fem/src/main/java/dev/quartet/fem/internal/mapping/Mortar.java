package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The coupling matrices of the mortar method, which joins two surfaces whose meshes do not match.
 * Both use the same integration points, so a uniform field has no jump and the flux is conserved.
 *
 * @param multipliers the space of Lagrange multipliers, on the first surface's faces that touch the
 *     second
 * @param withFirst the integral of each multiplier function times each function of the first space
 * @param withSecond the same for the second space
 * @param secondFaces the second surface's faces that take part
 */
public record Mortar(
    Space multipliers, SparseMatrix withFirst, SparseMatrix withSecond, List<Integer> secondFaces) {
  /**
   * A face with less than this fraction in contact is left out, since a sliver would determine its
   * multiplier.
   */
  private static final double LEAST_CONTACT = 0.1;

  private record Contact(int firstFace, int secondFace, List<Overlaps.Point> points) {}

  /** Throws {@link BadMesh}, with both extents, if the surfaces barely touch. */
  public static Mortar between(
      Space first, int[] firstFaces, Space second, int[] secondFaces, boolean axisymmetric) {
    Locator opposite = Locator.ofFaces(second.mesh(), Arrays.stream(secondFaces));
    double largest =
        Arrays.stream(secondFaces)
            .mapToDouble(face -> second.mesh().faceCell(face).extent().diagonal())
            .max()
            .orElseThrow();
    List<Contact> contacts = new ArrayList<>();
    for (int face : firstFaces) {
      Cell cell = first.mesh().faceCell(face);
      List<Contact> found = new ArrayList<>();
      opposite.near(
          cell.extent(),
          Overlaps.GAP * Math.max(largest, cell.extent().diagonal()),
          other ->
              found.add(
                  new Contact(
                      face, other, Overlaps.of(cell, second.mesh().faceCell(other), true))));
      found.removeIf(contact -> contact.points.isEmpty());
      if (area(found) > LEAST_CONTACT * cell.size()) {
        contacts.addAll(found);
      }
    }
    BoundingBox firstExtent = Space.onFaces(first.domain(), firstFaces).extent();
    BoundingBox secondExtent = Space.onFaces(second.domain(), secondFaces).extent();
    if (area(contacts)
            < 0.25 * Math.min(area(first.mesh(), firstFaces), area(second.mesh(), secondFaces))
        || Math.min(firstExtent.diagonal(), secondExtent.diagonal())
            < 0.015 * Math.max(firstExtent.diagonal(), secondExtent.diagonal())) {
      throw new BadMesh(
          "the two boundaries barely overlap: the extent of one is "
              + firstExtent
              + ", and of the other "
              + secondExtent
              + "; name boundaries that face each other, in the same units");
    }
    Space multipliers =
        Space.onFaces(
            first.domain(), contacts.stream().mapToInt(Contact::firstFace).distinct().toArray());
    Triplets withFirst = new Triplets();
    Triplets withSecond = new Triplets();
    for (Contact contact : contacts) {
      Cell own = first.mesh().faceCell(contact.firstFace);
      Cell other = second.mesh().faceCell(contact.secondFace);
      add(
          withFirst,
          multipliers,
          own,
          contact.points,
          first,
          own,
          Overlaps.Point::onFirst,
          axisymmetric);
      add(
          withSecond,
          multipliers,
          own,
          contact.points,
          second,
          other,
          Overlaps.Point::onSecond,
          axisymmetric);
    }
    return new Mortar(
        multipliers,
        withFirst.toMatrix(multipliers.size(), first.size()),
        withSecond.toMatrix(multipliers.size(), second.size()),
        contacts.stream().map(Contact::secondFace).distinct().toList());
  }

  private static void add(
      Triplets matrix,
      Space multipliers,
      Cell own,
      List<Overlaps.Point> points,
      Space space,
      Cell cell,
      Function<Overlaps.Point, Doubles> onCell,
      boolean axisymmetric) {
    double[][] sums = new double[own.type().nodeCount()][cell.type().nodeCount()];
    for (Overlaps.Point point : points) {
      double[] reference = point.onFirst().toArray();
      double weight =
          point.weight() * (axisymmetric ? 2 * Math.PI * own.position(reference)[0] : 1);
      double[] tests = own.type().basis().at(reference, Basis.VALUE);
      double[] trials = cell.type().basis().at(onCell.apply(point).toArray(), Basis.VALUE);
      for (int a = 0; a < tests.length; a++) {
        Vectors.addTo(sums[a], weight * tests[a], trials);
      }
    }
    for (int a = 0; a < sums.length; a++) {
      for (int b = 0; b < sums[a].length; b++) {
        matrix.add(multipliers.indexAt(own.node(a)), space.indexAt(cell.node(b)), sums[a][b]);
      }
    }
  }

  private static double area(List<Contact> contacts) {
    return contacts.stream()
        .flatMap(contact -> contact.points.stream())
        .mapToDouble(Overlaps.Point::weight)
        .sum();
  }

  private static double area(Mesh mesh, int[] faces) {
    return Arrays.stream(faces).mapToDouble(face -> mesh.faceCell(face).size()).sum();
  }
}
