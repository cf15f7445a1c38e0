package dev.quartet.report.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Mesh;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reducing a large mesh to the points that the report draws. */
class VertexClusteringTest {
  /** 41 by 41 nodes, of which 21 by 21 are corners of elements. */
  private static final Mesh SQUARE =
      BoxMesh.of(new double[] {0, 0}, new double[] {1, 1}, new int[] {20, 20}, ElementType.QUAD9);

  private static VertexClustering clustered(int limit) {
    return new VertexClustering(
        SQUARE, SQUARE.boundaries().stream().flatMapToInt(side -> side.faces()).toArray(), limit);
  }

  @ParameterizedTest
  @CsvSource({"2000, 1681, QUAD9", "500, 441, QUAD4"})
  void midsideNodesAreDroppedFirst(int limit, int count, ElementType drawn) {
    VertexClustering points = clustered(limit);
    assertThat(points.isExact()).isTrue();
    assertThat(points.count()).isEqualTo(count);
    assertThat(points.drawn(ElementType.QUAD9)).isEqualTo(drawn);
  }

  @Test
  void clusteringMeetsTheLimitAndKeepsTheCornersOfTheOutline() {
    VertexClustering points = clustered(50);
    assertThat(points.isExact()).isFalse();
    assertThat(points.count()).isBetween(25, 50);
    assertThat(
            IntStream.range(0, points.count()).mapToObj(point -> SQUARE.point(points.node(point))))
        .filteredOn(point -> point[0] % 1 == 0 && point[1] % 1 == 0)
        .hasSize(4);
  }
}
