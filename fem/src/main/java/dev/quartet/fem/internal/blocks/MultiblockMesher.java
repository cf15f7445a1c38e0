package dev.quartet.fem.internal.blocks;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshEdits;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins structured blocks into one plane mesh, by merging the nodes where they touch. */
public final class MultiblockMesher {
  /**
   * Nodes on two outlines are merged if they are closer than this fraction of the local spacing.
   */
  private static final double SAME = 0.02;

  private static final int[][] SQUARE = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  private static final int[][] LOWER = {{0, 0}, {1, 0}, {0, 1}};
  private static final int[][] UPPER = {{1, 0}, {1, 1}, {0, 1}};

  private final ElementType quadrilateral;
  private final ElementType triangle;
  private final boolean allTriangles;
  private final List<double[]> points = new ArrayList<>();

  /** For each node on an outline, those next to it there. */
  private final Map<Integer, Set<Integer>> outline = new LinkedHashMap<>();

  private final Elements.Builder elements = new Elements.Builder();
  private final IntList regionOf = new IntList();
  private final List<Label> regions = new ArrayList<>();
  private final Map<String, List<int[]>> namedEdges = new LinkedHashMap<>();

  /** A triangular block gets triangles, whatever the type. */
  public MultiblockMesher(ElementType type) {
    allTriangles = type.shape() == Shape.TRIANGLE;
    quadrilateral = type;
    triangle = type.order() == 1 ? ElementType.TRI3 : ElementType.TRI6;
  }

  public int order() {
    return triangle.order();
  }

  /** {@code sideNames} has a boundary's name, or none, for each side; or is empty. */
  public void add(BlockLattice block, String region, List<Optional<String>> sideNames) {
    int[][] numbers = number(block);
    if (!regions.contains(Label.named(region))) {
      regions.add(Label.named(region));
    }
    int order = order();
    List<int[][]> pieces =
        allTriangles || block.isTriangular() ? List.of(LOWER, UPPER) : List.<int[][]>of(SQUARE);
    for (int j = 0; j < block.height(); j += order) {
      for (int i = 0; i < block.width(j); i += order) {
        boolean whole = i + order <= block.width(j + order);
        for (int[][] corners : whole ? pieces : List.<int[][]>of(LOWER)) {
          addElement(corners.length == 3 ? triangle : quadrilateral, corners, numbers, i, j);
          regionOf.add(regions.indexOf(Label.named(region)));
        }
      }
    }
    for (int side = 0; side < block.sideCount(); side++) {
      int[] nodes = block.side(side).stream().mapToInt(at -> numbers[at[1]][at[0]]).toArray();
      for (int k = 1; k < nodes.length; k++) {
        outline.computeIfAbsent(nodes[k - 1], node -> new LinkedHashSet<>()).add(nodes[k]);
        outline.computeIfAbsent(nodes[k], node -> new LinkedHashSet<>()).add(nodes[k - 1]);
        if (k % order == 0 && !sideNames.isEmpty() && sideNames.get(side).isPresent()) {
          namedEdges
              .computeIfAbsent(sideNames.get(side).get(), name -> new ArrayList<>())
              .add(new int[] {nodes[k - order], nodes[k]});
        }
      }
    }
  }

  /**
   * The nodes on the outlines so far from one point to another, if they lead there fairly directly.
   */
  public Optional<List<double[]>> trace(double[] from, double[] to) {
    double reach = 1e-4 * Points.distance(from, to);
    List<double[]> path = new ArrayList<>();
    Optional<Integer> next =
        outline.keySet().stream()
            .filter(node -> Points.distance(points.get(node), from) <= reach)
            .findFirst();
    while (next.isPresent()) {
      double[] here = points.get(next.get());
      path.add(here);
      if (Points.distance(here, to) <= reach) {
        return Optional.of(path);
      }
      ToDoubleFunction<Integer> heading =
          node ->
              (Points.distance(here, to) - Points.distance(points.get(node), to))
                  / Points.distance(here, points.get(node));
      next =
          requireNonNull(outline.get(next.get())).stream()
              .filter(node -> heading.applyAsDouble(node) > 0.1)
              .max(Comparator.comparingDouble(heading));
    }
    return Optional.empty();
  }

  /**
   * Throws {@link BadMesh} if an element is folded, or blocks touch without sharing their nodes.
   */
  public Mesh mesh() {
    Mesh plain =
        new Mesh(
            2,
            Doubles.adopt(points.stream().flatMapToDouble(Arrays::stream).toArray()),
            elements.build(),
            regionOf.toArray(),
            regions,
            List.of());
    List<Boundary> boundaries = new ArrayList<>();
    namedEdges.forEach(
        (name, edges) ->
            boundaries.add(
                new Boundary(
                    Label.named(name),
                    edges.stream()
                        .flatMapToInt(
                            edge -> Arrays.stream(plain.topology().facesWith(edge, 1))))));
    Mesh mesh =
        Orientation.reverseEachInverted(
            MeshEdits.keep(plain.withBoundaries(boundaries), element -> true));
    requireSeams(mesh);
    return mesh;
  }

  private static void requireSeams(Mesh mesh) {
    int[] outer = Domain.whole(mesh).outerFaces().toArray();
    Locator locator = Locator.ofFaces(mesh, Arrays.stream(outer));
    for (int face : outer) {
      Cell cell = mesh.faceCell(face);
      double[] probe = cell.position(new double[] {0.3});
      locator.near(
          cell.extent(),
          SAME * cell.size(),
          other -> {
            Cell beside = mesh.faceCell(other);
            double[] nearest = beside.nearest(probe);
            if (Faces.element(other) != Faces.element(face)
                && Math.abs(nearest[0]) < 1
                && Points.distance(beside.position(nearest), probe) < 1e-4 * cell.size()) {
              throw new BadMesh(
                  "two patches touch near "
                      + Points.describe(probe)
                      + " without sharing their nodes; give them the same cells and grading along"
                      + " that side");
            }
          });
    }
  }

  private void addElement(ElementType type, int[][] corners, int[][] numbers, int i, int j) {
    int[] nodes = new int[type.nodeCount()];
    for (int local = 0; local < nodes.length; local++) {
      int[] between = type.cornersOf(local);
      IntUnaryOperator offset =
          axis ->
              order()
                  * Arrays.stream(between).map(corner -> corners[corner][axis]).sum()
                  / between.length;
      nodes[local] = numbers[j + offset.applyAsInt(1)][i + offset.applyAsInt(0)];
    }
    elements.add(type, nodes);
  }

  /**
   * Numbers the nodes of a block. A node on its outline reuses the number of an existing node at
   * the same place.
   */
  private int[][] number(BlockLattice block) {
    int[][] numbers =
        IntStream.rangeClosed(0, block.height())
            .mapToObj(j -> IntStream.rangeClosed(0, block.width(j)).map(i -> -1).toArray())
            .toArray(int[][]::new);
    List<Integer> known = new ArrayList<>(outline.keySet());
    for (int side = 0; side < block.sideCount(); side++) {
      List<int[]> along = block.side(side);
      for (int k = 0; k < along.size(); k++) {
        int[] at = along.get(k);
        double[] point = block.point(at[0], at[1]);
        double reach = SAME * spacing(block, at[0], at[1]);
        if (numbers[at[1]][at[0]] < 0) {
          // A block may meet itself, as a full ring does. But the nodes of a side that collapses to
          // a point are not merged.
          numbers[at[1]][at[0]] =
              known.stream()
                  .filter(node -> isNear(points.get(node), point, reach))
                  .findFirst()
                  .orElseGet(() -> add(point));
          known.add(numbers[at[1]][at[0]]);
        }
      }
    }
    for (int j = 0; j < numbers.length; j++) {
      for (int i = 0; i < numbers[j].length; i++) {
        numbers[j][i] = numbers[j][i] < 0 ? add(block.point(i, j)) : numbers[j][i];
      }
    }
    return numbers;
  }

  private static boolean isNear(double[] a, double[] b, double reach) {
    return Math.abs(a[0] - b[0]) < reach && Math.abs(a[1] - b[1]) < reach;
  }

  private static double spacing(BlockLattice block, int i, int j) {
    return Stream.of(
            new int[] {i - 1, j}, new int[] {i + 1, j}, new int[] {i, j - 1}, new int[] {i, j + 1})
        .filter(
            at ->
                at[0] >= 0 && at[1] >= 0 && at[1] <= block.height() && at[0] <= block.width(at[1]))
        .mapToDouble(at -> Points.distance(block.point(at[0], at[1]), block.point(i, j)))
        .min()
        .orElseThrow();
  }

  private int add(double[] point) {
    points.add(point);
    return points.size() - 1;
  }
}
