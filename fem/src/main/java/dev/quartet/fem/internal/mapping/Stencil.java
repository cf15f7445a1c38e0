package dev.quartet.fem.internal.mapping;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Triplets;

/**
 * The weights that give a field's value at one point.
 *
 * @param covered false if the point lies beyond the source, and only gets the value nearest to it
 */
record Stencil(IntList indices, Doubles weights, boolean covered) {
  void addTo(Triplets matrix, int row, double factor) {
    for (int i = 0; i < indices.size(); i++) {
      // On a face or at a node most weights are roundoff, and would only add entries to the matrix.
      if (Math.abs(weights.get(i)) > 1e-15) {
        matrix.add(row, indices.get(i), factor * weights.get(i));
      }
    }
  }
}
