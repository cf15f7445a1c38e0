package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.physics.thermal.internal.view.Polygon;
import dev.quartet.physics.thermal.internal.view.SymmetryPlane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The faces of one mesh that bound an enclosure, and their shapes. */
final class EnclosureSurface {
  /** CAD may leave the nodes of a symmetry plane this share of the mesh's size away from it. */
  private static final double UNEVENNESS = 1e-5;

  /** A plane that fits within this share of that needs no averaging. */
  private static final double EXACT = 1e-6;

  private final Domain solids;
  private final Mesh mesh;
  private final boolean axisymmetric;
  private final List<SymmetryPlane> mirrors;
  private final double rounding;
  private final Optional<Domain> transparent;
  private final int[] faces;

  /** The faces of the transparent region through which radiation leaves, in ascending order. */
  private final int[] openings;

  /** {@code solids} is where there is a temperature. */
  EnclosureSurface(Section keys, Domain solids, boolean axisymmetric) {
    this.solids = solids;
    this.axisymmetric = axisymmetric;
    mesh = solids.mesh();
    rounding = UNEVENNESS * mesh.extent().diagonal();
    mirrors = keys.all(EnclosureKeys.MIRRORS).stream().map(this::mirror).toList();
    transparent =
        keys.find(EnclosureKeys.REGION)
            .map(names -> new Domain(mesh, NamedParts.regions(mesh, names)::get));
    openings = openings(keys);
    faces =
        transparent
            .map(this::around)
            .orElseGet(() -> listed(keys))
            .filter(this::isWall)
            .sorted()
            .toArray();
    if (faces.length == 0) {
      throw keys.place()
          .error("has no surface with a temperature; bound it by regions in which heat is solved");
    }
  }

  /** Whether a mesh has all the names that an enclosure uses. */
  static boolean areNamedIn(Mesh mesh, Section keys) {
    return Stream.of(EnclosureKeys.WHERE, EnclosureKeys.OPENINGS, EnclosureKeys.MIRRORS)
            .flatMap(key -> keys.all(key).stream())
            .allMatch(name -> NamedParts.hasBoundary(mesh, name.text()))
        && keys.all(EnclosureKeys.REGION).stream()
            .allMatch(name -> NamedParts.hasRegion(mesh, name.text()));
  }

  int[] faces() {
    return faces.clone();
  }

  List<SymmetryPlane> mirrors() {
    return mirrors;
  }

  Mesh mesh() {
    return mesh;
  }

  /**
   * Whether a face radiates into its own element, as on a boundary of a gas with no solid behind
   * it.
   */
  boolean isInward(int face) {
    return transparent.isPresent() && transparent.get().contains(Faces.element(face));
  }

  boolean isOpaque(int element) {
    return solids.contains(element) && !isInward(Faces.of(element, 0));
  }

  /** Whether a face radiates: it is neither on the axis nor on a symmetry plane. */
  boolean isWall(int face) {
    return !Faces.isNode(face)
        && mesh.type(Faces.element(face)).faceType(Faces.local(face)).dimension()
            == mesh.dimension() - 1
        && !(axisymmetric && SymmetryAxis.contains(mesh, face))
        && mirrors.stream()
            .noneMatch(
                mirror ->
                    Arrays.stream(mesh.faceNodes(face))
                        .allMatch(node -> Math.abs(mirror.distance(mesh.point(node))) <= rounding));
  }

  /** The faces that may cast a shadow without being walls. */
  IntStream otherObstructions() {
    return transparent.isPresent()
        ? Arrays.stream(openings)
        : solids.outerFaces().filter(face -> Arrays.binarySearch(faces, face) < 0 && isWall(face));
  }

  /**
   * The flat pieces of a face, which face into the enclosure. A curved face is cut at its
   * mid-nodes.
   */
  List<Polygon> polygons(int face, Cell cell) {
    ElementType type = cell.type();
    int corners = type.shape().cornerCount();
    Cell straight =
        Cell.through(type.linear(), IntStream.range(0, corners).mapToObj(cell::point).toList());
    double reach = 1e-6 * straight.extent().diagonal();
    boolean curved =
        IntStream.range(corners, type.nodeCount())
            .anyMatch(
                node ->
                    Points.distance(straight.position(type.referenceNode(node)), cell.point(node))
                        > reach);
    int[][] pieces =
        curved ? cutAtMidNodes(corners) : new int[][] {IntStream.range(0, corners).toArray()};
    return Arrays.stream(pieces)
        .flatMap(
            piece -> {
              List<double[]> outline =
                  Arrays.stream(piece)
                      .mapToObj(node -> node < type.nodeCount() ? cell.point(node) : cell.centre())
                      .collect(Collectors.toCollection(ArrayList::new));
              if (isInward(face)) {
                Collections.reverse(outline);
              }
              Polygon whole = new Polygon(outline);
              return outline.size() < 4 || whole.isFlat()
                  ? Stream.of(whole)
                  : Stream.of(
                      new Polygon(outline.subList(0, 3)),
                      new Polygon(List.of(outline.get(2), outline.get(3), outline.get(0))));
            })
        .filter(polygon -> polygon.area(false) > 0)
        .toList();
  }

  private static int[][] cutAtMidNodes(int corners) {
    return switch (corners) {
      case 2 -> new int[][] {{0, 2}, {2, 1}};
      case 3 -> new int[][] {{0, 3, 5}, {1, 4, 3}, {2, 5, 4}, {3, 4, 5}};
      default -> new int[][] {{0, 4, 8, 7}, {1, 5, 8, 4}, {2, 6, 8, 5}, {3, 7, 8, 6}};
    };
  }

  /** Which walls belong to some boundaries, seen from either side. */
  IntPredicate named(List<Name> names) {
    Set<Integer> sides = new HashSet<>();
    Arrays.stream(NamedParts.faces(Domain.whole(mesh), names))
        .forEach(face -> sides.addAll(List.of(face, mesh.topology().opposite(face))));
    return sides::contains;
  }

  private int[] openings(Section keys) {
    if (!keys.has(EnclosureKeys.OPENINGS)) {
      return new int[0];
    }
    Place place = keys.place(EnclosureKeys.OPENINGS);
    Domain gas =
        transparent.orElseThrow(
            () ->
                place.error("is for an enclosure with a region; with where, list only the walls"));
    if (!keys.has(EnclosureKeys.AMBIENT)) {
      throw place.error(
          "needs the temperature that is seen through them; give the enclosure an ambient");
    }
    return keys.all(EnclosureKeys.OPENINGS).stream()
        .flatMapToInt(name -> opening(name, gas))
        .sorted()
        .distinct()
        .toArray();
  }

  private IntStream opening(Name name, Domain gas) {
    int[] found = gas.outerFaces().filter(named(List.of(name))).filter(this::isWall).toArray();
    if (found.length == 0) {
      throw name.place()
          .error(
              "the boundary "
                  + name.text()
                  + " is no wall of "
                  + NamedParts.regionNames(gas)
                  + "; name one that is");
    }
    return Arrays.stream(found);
  }

  private IntStream listed(Section keys) {
    int[] listed = NamedParts.faces(solids, keys.get(EnclosureKeys.WHERE));
    Arrays.stream(listed)
        .filter(face -> !solids.isOuter(face))
        .findFirst()
        .ifPresent(
            face -> {
              throw keys.place(EnclosureKeys.WHERE)
                  .error(
                      "the face at "
                          + Points.describe(mesh.faceCell(face).centre())
                          + " has material on both sides, so it faces no empty space; for a"
                          + " transparent region use the key region");
            });
    return Arrays.stream(listed);
  }

  /**
   * The faces around a gas, and those of shells within it. The solid's side is taken where there is
   * one, since its material gives the emissivity.
   */
  private IntStream around(Domain gas) {
    IntStream edges =
        gas.outerFaces()
            .filter(face -> Arrays.binarySearch(openings, face) < 0)
            .map(
                face -> {
                  int opposite = mesh.topology().opposite(face);
                  return opposite >= 0 && solids.contains(Faces.element(opposite))
                      ? opposite
                      : gas.contains(Faces.element(face)) && solids.contains(Faces.element(face))
                          ? face
                          : -1;
                });
    IntStream baffles =
        solids
            .elements()
            .filter(
                element ->
                    mesh.type(element).dimension() == mesh.dimension() - 1
                        && !gas.contains(element))
            .flatMap(mesh.topology()::facesOf)
            .filter(Faces::isFrontOrBack)
            .filter(
                face ->
                    Arrays.stream(
                                mesh.topology()
                                    .facesWith(
                                        Arrays.copyOf(
                                            mesh.faceNodes(face),
                                            mesh.type(Faces.element(face)).shape().cornerCount()),
                                        mesh.dimension() - 1))
                            .filter(side -> gas.contains(Faces.element(side)))
                            .count()
                        == 2);
    return IntStream.concat(edges.filter(face -> face >= 0), baffles);
  }

  private SymmetryPlane mirror(Name name) {
    int[] on =
        Arrays.stream(NamedParts.faces(Domain.whole(mesh), List.of(name)))
            .filter(face -> mesh.faceCell(face).type().dimension() == mesh.dimension() - 1)
            .toArray();
    if (on.length == 0) {
      throw name.place().error("has no faces, so it gives no plane; name a side set");
    }
    // The first face's plane is kept if it fits, since files of view factors record the plane.
    SymmetryPlane mirror = meanPlane(new int[] {on[0]});
    if (!fits(mirror, on, EXACT * rounding)) {
      mirror = meanPlane(on);
    }
    if (!fits(mirror, on, rounding)) {
      throw name.place()
          .error(
              "a mirror must be one plane"
                  + (axisymmetric ? " across the axis" : "")
                  + ", and "
                  + name.text()
                  + " is not; name a flat boundary");
    }
    return mirror;
  }

  private boolean fits(SymmetryPlane mirror, int[] on, double tolerance) {
    return mesh.nodesOn(on)
        .allMatch(node -> Math.abs(mirror.distance(mesh.point(node))) <= tolerance);
  }

  /** The plane of the mean normal through the centroid; in axisymmetry, one across the axis. */
  private SymmetryPlane meanPlane(int[] on) {
    Cell first = mesh.faceCell(on[0]);
    double[] facing = first.normal(first.type().shape().centre());
    double[] sum = new double[mesh.dimension()];
    double[] moment = new double[mesh.dimension()];
    double area = 0;
    for (int face : on) {
      Cell cell = mesh.faceCell(face);
      double[] normal = cell.normal(cell.type().shape().centre());
      Vectors.addTo(sum, Math.copySign(cell.size(), Vectors.dot(normal, facing)), normal);
      Vectors.addTo(moment, cell.size(), Points.difference(cell.centre(), first.centre()));
      area += cell.size();
    }
    sum[0] = axisymmetric ? 0 : sum[0];
    double[] normal =
        Points.distance(Vectors.times(1 / area, sum), facing) < Math.ulp(2.0)
            ? facing
            : Vectors.times(1 / Points.length(sum), sum);
    return new SymmetryPlane(
        Doubles.adopt(Arrays.copyOf(normal, 3)),
        Vectors.dot(normal, Vectors.plus(first.centre(), 1 / area, moment)));
  }
}
