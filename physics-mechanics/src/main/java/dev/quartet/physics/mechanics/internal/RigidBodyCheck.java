package dev.quartet.physics.mechanics.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/** Finds a body whose Dirichlet conditions leave a rigid-body motion free. */
final class RigidBodyCheck {
  /**
   * The relative size below which a support adds nothing new to the motions that are already
   * constrained.
   */
  private static final double ALIKE = 1e-10;

  /** Two directions are in line if their cosine is above this: within 25 degrees. */
  private static final double IN_LINE = 0.9;

  private final Equations equations;
  private final Space space;
  private final int[] pieces;
  private final Map<Integer, List<Support>> supports = new HashMap<>();
  private final BitSet sprung = new BitSet();

  private record Support(int node, int axis) {}

  RigidBodyCheck(Equations equations, Space space) {
    this.equations = equations;
    this.space = space;
    pieces = space.pieces();
  }

  void hold(int[] faces, int axis) {
    space
        .mesh()
        .nodesOn(faces)
        .forEach(
            node ->
                supports
                    .computeIfAbsent(pieces[space.indexAt(node)], piece -> new ArrayList<>())
                    .add(new Support(node, axis)));
  }

  /**
   * Records a load. One that depends on the displacement, such as a spring, may support its body.
   */
  void load(Cells cells, Vec load) {
    if (load.sum().symbols(Variable.class).stream()
        .anyMatch(variable -> variable.name().startsWith(StandardFields.DISPLACEMENT))) {
      cells.elements().forEach(element -> sprung.set(pieces[space.index(element, 0)]));
    }
  }

  /**
   * Whether a node lies between a full support and another that constrains the direction between
   * them.
   */
  boolean areOnBothSidesOf(int node) {
    Mesh mesh = space.mesh();
    Map<Integer, BitSet> prescribedAxes = new TreeMap<>();
    supports
        .getOrDefault(pieces[space.indexAt(node)], List.of())
        .forEach(
            support ->
                prescribedAxes
                    .computeIfAbsent(support.node, key -> new BitSet())
                    .set(support.axis));
    double[] point = mesh.point(node);
    return prescribedAxes.keySet().stream()
        .filter(
            anchor -> requireNonNull(prescribedAxes.get(anchor)).cardinality() == mesh.dimension())
        .map(mesh::point)
        .min(Comparator.comparingDouble(anchor -> Points.distance(anchor, point)))
        .filter(
            nearest ->
                prescribedAxes.entrySet().stream()
                    .anyMatch(
                        other ->
                            holdsBeyond(
                                nearest, point, mesh.point(other.getKey()), other.getValue())))
        .isPresent();
  }

  private static boolean holdsBeyond(
      double[] from, double[] through, double[] support, BitSet axes) {
    double[] line = Points.difference(through, from);
    double[] toSupport = Points.difference(support, from);
    double length = Points.length(line);
    double along = Vectors.dot(line, toSupport) / length;
    double resisted = Math.sqrt(axes.stream().mapToDouble(axis -> line[axis] * line[axis]).sum());
    return along > IN_LINE * Math.max(length, Points.length(toSupport))
        && resisted > IN_LINE * length;
  }

  void require(Place place) {
    BitSet seen = (BitSet) sprung.clone();
    Mesh mesh = space.mesh();
    equations
        .domain()
        .elements()
        .filter(element -> !seen.get(pieces[space.index(element, 0)]))
        .forEach(
            element -> {
              seen.set(pieces[space.index(element, 0)]);
              freedom(supports.getOrDefault(pieces[space.index(element, 0)], List.of()))
                  .ifPresent(
                      motion -> {
                        throw place.error(
                            "the body around "
                                + Points.describe(mesh.cell(element).centre())
                                + " (region "
                                + mesh.regions().get(mesh.region(element)).name()
                                + ") is free to "
                                + motion
                                + "; prescribe a displacement that stops that");
                      });
            });
  }

  private Optional<String> freedom(List<Support> bodySupports) {
    int dimension = space.mesh().dimension();
    Map<String, ToDoubleFunction<Support>> motions = new LinkedHashMap<>();
    IntStream.range(equations.calculus().axisymmetric() ? 1 : 0, dimension)
        .forEach(
            axis ->
                motions.put(
                    "drift along " + "xyz".charAt(axis), support -> support.axis == axis ? 1 : 0));
    double size = space.mesh().extent().diagonal();
    IntStream.range(dimension == 3 ? 0 : equations.calculus().axisymmetric() ? 3 : 2, 3)
        .forEach(
            about ->
                motions.put(
                    "turn about " + "xyz".charAt(about),
                    support -> {
                      int lever = 3 - about - support.axis;
                      return support.axis == about
                          ? 0
                          : (lever == (about + 1) % 3 ? 1 : -1)
                              * (space.mesh().coordinate(support.node, lever)
                                  - space.mesh().coordinate(bodySupports.get(0).node, lever))
                              / size;
                    }));
    return firstDependent(motions, bodySupports);
  }

  /**
   * The first motion whose values at the supports depend linearly on those of earlier motions,
   * found by QR factorisation. The supports do not prevent that combination.
   */
  private static Optional<String> firstDependent(
      Map<String, ToDoubleFunction<Support>> motions, List<Support> supports) {
    List<String> names = List.copyOf(motions.keySet());
    DMatrixRMaj values = new DMatrixRMaj(Math.max(supports.size(), names.size()), names.size());
    int column = 0;
    for (ToDoubleFunction<Support> motion : motions.values()) {
      for (int row = 0; row < supports.size(); row++) {
        values.set(row, column, motion.applyAsDouble(supports.get(row)));
      }
      column++;
    }
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    // A column of zeros is reported as a failure, but leaves the right 0 on the diagonal.
    qr.decompose(values);
    DMatrixRMaj triangle = qr.getR(null, true);
    return IntStream.range(0, names.size())
        .filter(i -> Math.abs(triangle.get(i, i)) <= ALIKE * Math.sqrt(supports.size()))
        .mapToObj(names::get)
        .findFirst();
  }
}
