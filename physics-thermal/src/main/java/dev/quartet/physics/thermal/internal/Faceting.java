package dev.quartet.physics.thermal.internal;

import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.physics.thermal.internal.view.EnclosureGeometry;
import java.util.List;

/**
 * The facets between which view factors are computed, and the faces of the heat mesh that they
 * cover.
 */
interface Faceting {
  /** The faces that radiate, or may do so later, in ascending order. */
  int[] faces();

  EnclosureSurface walls();

  View at(DeformedConfiguration configuration);

  /**
   * The facets in one configuration.
   *
   * @param origins for each facet, its face in the mesh of {@link #walls}
   * @param cover for each facet, the share of each exposed face that it covers
   */
  record View(EnclosureGeometry scene, List<Integer> origins, SparseMatrix cover) {}
}
