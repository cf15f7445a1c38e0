package dev.quartet.formats.internal.medit;

import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.Meshes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeditReaderTest {
  @TempDir Path scratch;

  @Test
  void referencesAreRegionsAndBoundaries() {
    Mesh mesh = Meshes.read(FIXTURES.resolve("plate.mesh"));
    assertThat(
            new double[] {
              Meshes.regionSize(mesh, "1"), Meshes.regionSize(mesh, "2"),
              Meshes.boundarySize(mesh, "7"), Meshes.boundarySize(mesh, "9")
            })
        .containsExactly(new double[] {1, 2, 1, 1}, within(1e-9));
  }

  @Test
  void readsTwoCoordinatesAndPassesOverCommentsAndHintsForMeshers() throws IOException {
    String text =
        """
        # A quadratic triangle
        MeshVersionFormatted 1
        Dimension 2
        Identifier
        "a triangle"
        Vertices 6
        0 0 1  2 0 1  0 2 1  1 0 0  1 1 0  0 1 0
        Corners 2 1 2
        EdgesP2 1 1 2 4 5 # the base
        TrianglesP2 1 1 2 3 4 5 6 0
        End
        """;
    Mesh mesh = Meshes.read(Files.writeString(scratch.resolve("a.mesh"), text));
    Meshes.assertMidNodesAreMidway(mesh);
    assertThat(new double[] {Meshes.regionSize(mesh, "0"), Meshes.boundarySize(mesh, "5")})
        .containsExactly(new double[] {2, 2}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "Quadrilaterals, QuadrilateralsQ3, QuadrilateralsQ3",
    "End, '', before its keyword End",
    "'Triangles\n 5', 'Triangles\n 4', as many rows as were announced",
    "'Triangles\n 5', 'Triangles\n 6', Quadrilaterals",
    "12 9 4 8 2, 13 9 4 8 2, vertex 13"
  })
  void faultsAreRefusedWithTheirLine(String old, String replacement, String cause)
      throws IOException {
    Meshes.assertRefused(
        Meshes.edited("plate.mesh", scratch, old, replacement), "plate.mesh:", cause);
  }
}
