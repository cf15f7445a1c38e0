package dev.quartet.numerics.internal.multigrid;

import dev.quartet.numerics.internal.algebra.MeshView;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/** The mesh nodes of one field, numbered as the field's values are. */
public final class FieldNodes {
  private final MeshView mesh;
  private final int[] nodes;

  /**
   * The linear elements within quadratic ones: the first coarse level of p-multigrid.
   *
   * @param interpolation from the corners to all nodes
   * @param corners the number of each corner among all nodes
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record LinearSubspace(SparseMatrix interpolation, int[] corners) {}

  private FieldNodes(MeshView mesh, int[] nodes) {
    this.mesh = mesh;
    this.nodes = nodes;
  }

  /** Empty if the mesh is not known, or the field does not belong to nodes. */
  public static Optional<FieldNodes> of(UnknownLayout unknowns, Segment field) {
    int[] nodes = new int[field.size() / field.components()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = unknowns.nodes().applyAsInt(field.offset() + i * field.components());
    }
    for (MeshView mesh : unknowns.meshes()) {
      if (Arrays.stream(nodes).allMatch(node -> node >= 0 && node < mesh.nodeCount())) {
        return Optional.of(new FieldNodes(mesh, nodes));
      }
      Arrays.setAll(nodes, i -> nodes[i] - mesh.nodeCount());
    }
    return Optional.empty();
  }

  /** Three for each node. */
  public double[] coordinates() {
    double[] coordinates = new double[3 * nodes.length];
    for (int i = 0; i < coordinates.length; i++) {
      coordinates[i] = mesh.coordinate(nodes[i / 3], i % 3);
    }
    return coordinates;
  }

  /** Empty if the field is linear already, or has several values at one node. */
  Optional<LinearSubspace> linearSubspace() {
    if (!mesh.isQuadratic()) {
      return Optional.empty();
    }
    int[] indexOf = new int[mesh.nodeCount()];
    Arrays.fill(indexOf, -1);
    for (int i = 0; i < nodes.length; i++) {
      if (indexOf[nodes[i]] >= 0) {
        return Optional.empty();
      }
      indexOf[nodes[i]] = i;
    }
    BitSet isCorner = new BitSet(nodes.length);
    for (int node : nodes) {
      mesh.forEachCorner(node, (corner, weight) -> isCorner.set(indexOf[corner] + 1));
    }
    if (isCorner.get(0) || isCorner.cardinality() > nodes.length / 2) {
      return Optional.empty();
    }
    int[] corners = isCorner.stream().map(i -> i - 1).toArray();
    for (int i = 0; i < corners.length; i++) {
      indexOf[nodes[corners[i]]] = i;
    }
    Triplets weights = new Triplets();
    for (int i = 0; i < nodes.length; i++) {
      int row = i;
      mesh.forEachCorner(nodes[i], (corner, weight) -> weights.add(row, indexOf[corner], weight));
    }
    return Optional.of(new LinearSubspace(weights.toMatrix(nodes.length, corners.length), corners));
  }
}
