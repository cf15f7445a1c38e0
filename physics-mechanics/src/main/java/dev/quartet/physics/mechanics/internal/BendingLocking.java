package dev.quartet.physics.mechanics.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.OuterSurface;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Warns of slender parts whose linear elements are too stiff in bending. A part is slender if two
 * faces without supports lie opposite each other over several times the thickness t between them.
 * The estimates of the excess stiffness are fitted to beams in pure bending.
 */
final class BendingLocking {
  /** The relative excess of stiffness that is reported. */
  private static final double TOLERATED = 0.05;

  /**
   * For triangles, tetrahedra and wedges whose longest edge is h, the excess is this times (h/t)².
   */
  private static final double OF_SIMPLEX = 1.5;

  /**
   * For quadrilaterals and hexahedra of length a that taper by an angle φ, the excess is this times
   * (φ a/t)².
   */
  private static final double OF_TRAPEZOID = 0.5;

  /**
   * Replaces {@link #OF_TRAPEZOID} for taper that follows the curvature of the surface, as in a
   * ring.
   */
  private static final double OF_CURVED = 0.025;

  /** Normals are one-sided at the end of a surface, where they show half its curvature. */
  private static final double MOST_CURVATURE = 2;

  /** Faces whose normals have a smaller cosine meet at an edge, and not in a smooth surface. */
  private static final double SMOOTH = 0.7;

  /** The least length over thickness at which bending governs the deflection. */
  private static final double SLENDER = 4;

  /**
   * A wall whose normal has this radial component is a tube, which carries its load by hoop stress.
   */
  private static final double RADIAL = 0.9;

  private record Wall(OuterSurface.Facet facet, double thickness, double excess) {}

  private final Mesh mesh;

  private final OuterSurface surface;
  private final Map<Integer, List<OuterSurface.Facet>> facetsAt = new HashMap<>();

  private BendingLocking(Mesh mesh, OuterSurface surface) {
    this.mesh = mesh;
    this.surface = surface;
    for (int i = 0; i < surface.size(); i++) {
      for (int node : mesh.faceNodes(surface.face(i))) {
        facetsAt.computeIfAbsent(node, key -> new ArrayList<>()).add(surface.facet(i));
      }
    }
  }

  static void check(Equations equations, Field displacement, Place place) {
    Mesh mesh = equations.domain().mesh();
    if (mesh.elements().types().stream().anyMatch(type -> type.order() > 1)) {
      return;
    }
    IntStream free =
        equations
            .domain()
            .outerFaces()
            .filter(
                face ->
                    IntStream.range(0, displacement.components())
                        .noneMatch(
                            axis ->
                                equations
                                    .boundaries()
                                    .balance(displacement.component(axis))
                                    .isDirichlet(face)));
    BendingLocking search = new BendingLocking(mesh, new OuterSurface(mesh, free));
    search.connectedParts(search.stiffWalls(equations.calculus().axisymmetric())).stream()
        .filter(BendingLocking::isSlender)
        .max(Comparator.comparingInt(List::size))
        .ifPresent(part -> equations.input().warn(place, search.describe(part)));
  }

  private List<Wall> stiffWalls(boolean axisymmetric) {
    List<Wall> walls = new ArrayList<>();
    for (int i = 0; i < surface.size(); i++) {
      OuterSurface.Facet facet = surface.facet(i);
      double area = excessTimesThicknessSquared(facet);
      if (area > 0 && !(axisymmetric && Math.abs(facet.normal().get(0)) > RADIAL)) {
        surface
            .thickness(i, Math.sqrt(area / TOLERATED))
            .ifPresent(
                thickness -> walls.add(new Wall(facet, thickness, area / (thickness * thickness))));
      }
    }
    return walls;
  }

  private double excessTimesThicknessSquared(OuterSurface.Facet facet) {
    Cell cell = mesh.cell(Faces.element(facet.face()));
    double worst = 0;
    if (!HybridStress.suits(cell.type())) {
      for (int a = 0; a < cell.type().nodeCount(); a++) {
        for (int b = 0; b < a; b++) {
          worst = Math.max(worst, Points.distance(cell.point(a), cell.point(b)));
        }
      }
      return OF_SIMPLEX * worst * worst;
    }
    List<Integer> corners = cell.type().faceNodes(Faces.local(facet.face()));
    for (int k = 0; k < corners.size(); k++) {
      int a = corners.get(k);
      int b = corners.get((k + 1) % corners.size());
      double[] taper = Points.difference(inwardEdge(cell, facet, b), inwardEdge(cell, facet, a));
      double[] turn =
          Points.difference(normalAt(cell.node(a), facet), normalAt(cell.node(b), facet));
      double along = Vectors.dot(taper, turn);
      double[] curved =
          Vectors.times(
              along > 0 ? Math.min(MOST_CURVATURE, along / Vectors.dot(turn, turn)) : 0, turn);
      double[] rest = Points.difference(taper, curved);
      worst =
          Math.max(
              worst,
              Math.pow(Points.distance(cell.point(a), cell.point(b)), 2)
                  * (OF_TRAPEZOID * Vectors.dot(rest, rest)
                      + OF_CURVED * Vectors.dot(curved, curved)));
    }
    return worst;
  }

  /** The mean normal of the smooth surface that a face is part of, at one of its nodes. */
  private double[] normalAt(int node, OuterSurface.Facet facet) {
    double[] sum = new double[mesh.dimension()];
    requireNonNull(facetsAt.get(node)).stream()
        .map(other -> other.normal().toArray())
        .filter(normal -> Vectors.dot(normal, facet.normal().toArray()) > SMOOTH)
        .forEach(normal -> Vectors.addTo(sum, 1, normal));
    return Vectors.times(1 / Points.length(sum), sum);
  }

  /** The direction of the edge that leaves a face at one of its corners. */
  private static double[] inwardEdge(Cell cell, OuterSurface.Facet facet, int corner) {
    double[] outward = cell.type().shape().normal(Faces.local(facet.face()));
    int end = cell.type().nodeAt(Vectors.plus(cell.type().referenceNode(corner), -2, outward));
    double[] edge = Points.difference(cell.point(end), cell.point(corner));
    return Vectors.times(1 / Points.length(edge), edge);
  }

  /** Groups the walls whose faces share nodes. */
  private List<List<Wall>> connectedParts(List<Wall> walls) {
    Map<Integer, Wall> unplaced = new HashMap<>();
    walls.forEach(wall -> unplaced.put(wall.facet.face(), wall));
    List<List<Wall>> parts = new ArrayList<>();
    for (Wall first : walls) {
      if (unplaced.remove(first.facet.face()) != null) {
        List<Wall> part = new ArrayList<>(List.of(first));
        for (int i = 0; i < part.size(); i++) {
          for (int node : mesh.faceNodes(part.get(i).facet.face())) {
            for (OuterSurface.Facet next : requireNonNull(facetsAt.get(node))) {
              Optional.ofNullable(unplaced.remove(next.face())).ifPresent(part::add);
            }
          }
        }
        parts.add(part);
      }
    }
    return parts;
  }

  private static boolean isSlender(List<Wall> part) {
    OuterSurface.Facet end = furthest(part, part.get(0).facet);
    OuterSurface.Facet other = furthest(part, end);
    double length = distance(end, other) + end.radius() + other.radius();
    return length > SLENDER * median(part, Wall::thickness).thickness;
  }

  private static OuterSurface.Facet furthest(List<Wall> part, OuterSurface.Facet from) {
    return part.stream()
        .map(Wall::facet)
        .max(Comparator.comparingDouble(facet -> distance(facet, from)))
        .orElseThrow();
  }

  private static double distance(OuterSurface.Facet a, OuterSurface.Facet b) {
    return Points.distance(a.centre().toArray(), b.centre().toArray());
  }

  private static Wall median(List<Wall> part, ToDoubleFunction<Wall> by) {
    return part.stream().sorted(Comparator.comparingDouble(by)).toList().get(part.size() / 2);
  }

  private String describe(List<Wall> part) {
    Wall typical = median(part, Wall::excess);
    int element = Faces.element(typical.facet.face());
    return "the "
        + (HybridStress.suits(mesh.type(element)) ? "tapered " : "")
        + mesh.type(element).label()
        + " elements of the slender part around "
        + Points.describe(typical.facet.centre().toArray())
        + " (region "
        + mesh.regions().get(mesh.region(element)).name()
        + ") lock in bending: if it bends, the deflection is roughly "
        + Math.round(100 * typical.excess / (1 + typical.excess))
        + "% too small; set mesh.order: 2";
  }
}
