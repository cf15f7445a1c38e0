package dev.quartet.physics.thermal.internal;

import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.physics.thermal.internal.view.EnclosureGeometry;
import java.util.List;

/**
 * The facets between which view factors are worked out, and the faces of the heat mesh that they
 * cover.
 */
interface Faceting {
  /** The faces that radiate, or may come to, in ascending order. */
  int[] faces();

  EnclosureSurface walls();

  View at(DeformedConfiguration configuration);

  /**
   * The facets in one posture.
   *
   * @param origins for each facet, its face in the mesh of {@link #walls}
   * @param cover for each facet, the share of each face that it covers; nothing of a face that is
   *     not exposed
   */
  record View(EnclosureGeometry scene, List<Integer> origins, SparseMatrix cover) {}
}
