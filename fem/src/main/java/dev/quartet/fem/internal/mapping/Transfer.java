package dev.quartet.fem.internal.mapping;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable linear map of a field's values from one mesh or set of points to another. */
public final class Transfer {
  /** Extents that share less than this of the larger are probably in different units. */
  private static final double LEAST_OVERLAP = 0.015;

  private static final int POINTS_PER_TASK = 2048;

  private final SparseMatrix matrix;
  private final BitSet covered;

  private final @Nullable ConservativeCorrection correction;

  private Transfer(
      SparseMatrix matrix, BitSet covered, @Nullable ConservativeCorrection correction) {
    this.matrix = matrix;
    this.covered = covered;
    this.correction = correction;
  }

  /** Throws {@link BadMesh}, with both extents, if the two barely overlap. */
  public static Transfer between(
      Space from, Space to, MappingKind mappingKind, boolean axisymmetric, Workers workers) {
    if (from.mesh().hasNodesOf(to.mesh()) && !from.isPerElement() && !to.isPerElement()) {
      return byNode(from, to);
    }
    CellSource source = new CellSource(from);
    Transfer interpolation = toPoints(source, to.size(), to::point, mappingKind, workers);
    boolean alike =
        from.cell(from.cells().findFirst().orElseThrow()).type().dimension()
            == to.cell(to.cells().findFirst().orElseThrow()).type().dimension();
    if (mappingKind != MappingKind.DENSITY || !alike || to.isPerElement()) {
      return interpolation;
    }
    ConservativeCorrection correction =
        new ConservativeCorrection(
            source,
            new CellSource(to),
            interpolation.matrix,
            interpolation.covered,
            axisymmetric,
            workers);
    return new Transfer(correction.matrix(), interpolation.covered, correction);
  }

  /** Interpolates at some points. Throws {@link BadMesh} if they barely overlap the source. */
  public static Transfer toPoints(
      InterpolationSource source,
      int count,
      IntFunction<double[]> points,
      MappingKind mappingKind,
      Workers workers) {
    requireOverlap(
        source.extent(),
        BoundingBox.of(
            source.extent().low().size(), count, (point, axis) -> points.apply(point)[axis]));
    boolean[] reached = new boolean[count];
    Triplets all =
        Triplets.inParts(
            count,
            POINTS_PER_TASK,
            workers,
            (part, row) -> {
              Stencil stencil = source.at(points.apply(row), mappingKind);
              reached[row] = stencil.covered();
              if (stencil.covered() || mappingKind == MappingKind.STATE) {
                stencil.addTo(part, row, 1);
              }
            });
    BitSet covered = new BitSet();
    IntStream.range(0, count).filter(row -> reached[row]).forEach(covered::set);
    return new Transfer(all.toMatrix(count, source.size()), covered, null);
  }

  private static Transfer byNode(Space from, Space to) {
    Triplets selection = new Triplets();
    IntStream.range(0, to.size()).forEach(index -> selection.add(index, to.node(index), 1));
    SparseMatrix matrix =
        selection.toMatrix(to.size(), to.mesh().nodeCount()).times(from.toNodes());
    BitSet covered = new BitSet();
    IntStream.range(0, to.size())
        .filter(row -> matrix.sparsity().end(row) > matrix.sparsity().start(row))
        .forEach(covered::set);
    return new Transfer(matrix, covered, null);
  }

  private static void requireOverlap(BoundingBox source, BoundingBox target) {
    double larger = Math.max(source.diagonal(), target.diagonal());
    double[] widths =
        IntStream.range(0, source.low().size())
            .mapToDouble(
                axis ->
                    Math.min(source.high().get(axis), target.high().get(axis))
                        - Math.max(source.low().get(axis), target.low().get(axis)))
            .toArray();
    boolean apart = Arrays.stream(widths).anyMatch(width -> width < -LEAST_OVERLAP * larger);
    // A single point has no size to compare.
    boolean tiny =
        Math.min(source.diagonal(), target.diagonal()) > 0
            && Points.length(widths) < LEAST_OVERLAP * larger;
    if (apart || tiny) {
      throw mismatch("barely overlap", source, target);
    }
  }

  public static BadMesh mismatch(String how, BoundingBox source, BoundingBox target) {
    return new BadMesh(
        "the meshes "
            + how
            + ": the extent of the one that provides the field is "
            + source
            + ", and of the one that needs it "
            + target
            + "; check that both use the same units and origin");
  }

  /**
   * The same map for a velocity, corrected to conserve the flow through each outer face of the
   * target. Walls are not corrected.
   */
  public Transfer keepingFlows(Space from, Space to, IntPredicate isWall, boolean axisymmetric) {
    Mesh mesh = to.mesh();
    Map<Boolean, List<Integer>> byWall =
        to.domain()
            .outerFaces()
            .filter(
                face ->
                    mesh.type(Faces.element(face)).dimension() == mesh.dimension()
                        && Arrays.stream(mesh.faceNodes(face))
                            .map(to::indexAt)
                            .allMatch(covered::get))
            .boxed()
            .collect(Collectors.partitioningBy(isWall::test));
    BitSet onWalls = new BitSet();
    requireNonNull(byWall.get(true))
        .forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(onWalls::set));
    int[] openings = requireNonNull(byWall.get(false)).stream().mapToInt(face -> face).toArray();
    return new Transfer(
        FaceIntegrals.keep(matrix, new CellSource(from), to, openings, onWalls::get, axisymmetric),
        covered,
        correction);
  }

  /** Whether a target point lies within the source. */
  public boolean covers(int index) {
    return covered.get(index);
  }

  public int coveredCount() {
    return covered.cardinality();
  }

  /** The derivative of {@link #apply} for one component, apart from a small quadrature error. */
  public SparseMatrix matrix() {
    return matrix;
  }

  /** Maps a field whose components lie side by side. */
  public double[] apply(double[] values, Workers workers) {
    int components = values.length / matrix.columnCount();
    double[] mapped = new double[components * matrix.rowCount()];
    for (int c = 0; c < components; c++) {
      int component = c;
      double[] own = new double[matrix.columnCount()];
      Arrays.setAll(own, i -> values[i * components + component]);
      double[] result = matrix.times(own, workers);
      if (correction != null) {
        correction.distributeRemainder(own, result);
      }
      for (int i = 0; i < result.length; i++) {
        mapped[i * components + c] = result[i];
      }
    }
    return mapped;
  }
}
