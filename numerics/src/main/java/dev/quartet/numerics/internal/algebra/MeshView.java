package dev.quartet.numerics.internal.algebra;

import java.util.function.IntConsumer;

/** The geometry and connectivity of a mesh, as far as linear solvers need them. */
public interface MeshView {
  /** Receives a corner node with its weight. */
  interface CornerWeights {
    void accept(int corner, double weight);
  }

  int nodeCount();

  /** 0 for an axis that the mesh does not have. */
  double coordinate(int node, int axis);

  /** The nodes that share an element with one, some of them repeatedly. */
  void forEachNeighbour(int node, IntConsumer action);

  /** Whether some element has nodes besides its corners. */
  boolean isQuadratic();

  /** The linear interpolation at a node from the corners of its element. */
  void forEachCorner(int node, CornerWeights action);
}
