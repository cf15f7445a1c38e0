package dev.quartet.formats.internal.unv;

import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.Meshes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnvReaderTest {
  /** Laid out as Salome does: units, the global system, an edge in no group, and dataset 2467. */
  private static final String SALOME =
      """
          -1
         164
               1  SI: Meter (newton)         2
          1.0000000000000000E+0    1.0000000000000000E+0    1.0000000000000000E+0
          2.7314999999999998E+2
          -1
          -1
        2420
               1
      SMESH_Mesh
               1         0         0
      Global Cartesian Coordinate System
          1.0E+0    0.0E+0    0.0E+0
          0.0E+0    1.0E+0    0.0E+0
          0.0E+0    0.0E+0    1.0E+0
          0.0E+0    0.0E+0    0.0E+0
          -1
          -1
        2411
               1         1         1        11
         0.0E+00   0.0E+00   0.0E+00
               2         1         1        11
         2.0E+00   0.0E+00   0.0E+00
               3         1         1        11
         0.0E+00   3.0E+00   0.0E+00
               9         1         1        11
         0.0E+00   0.0E+00   1.0E+00
          -1
          -1
        2412
               1        11         2         1         7         2
               0         1         1
               1         2
               2        41         2         1         7         3
               1         3         2
               3       111         2         1         7         4
               1         3         2         9
          -1
          -1
        2467
               1         0         0         0         0         0         0         1
      floor
               8         2         0         0
               2         0         0         0         0         0         0         3
      wall nodes
               7         1         0         0         7         2         0         0
               7         9         0         0
               3         0         0         0         0         0         0         0
      empty
          -1
      """;

  @TempDir Path scratch;

  private Path salome(String old, String replacement) throws IOException {
    assertThat(SALOME).contains(old);
    return Files.writeString(scratch.resolve("mesh.unv"), SALOME.replace(old, replacement));
  }

  @Test
  void readsTheGroupsOfGmshsExport() {
    Meshes.assertIsPlate(
        Meshes.read(FIXTURES.resolve("plate.unv")), "left_part", "2", "ends", "joint");
  }

  @Test
  void midNodesAreInOurOrder() {
    Mesh mesh = Meshes.read(FIXTURES.resolve("solids-serendipity.unv"));
    assertThat(mesh.elements().types())
        .containsExactlyInAnyOrder(ElementType.HEX20, ElementType.TET10, ElementType.WEDGE15);
    Meshes.assertMidNodesAreMidway(mesh);
  }

  @Test
  void readsGroupsOfFacesAndOfNodesAsSalomeWritesThem() throws IOException {
    Path file = salome("", "");
    Mesh mesh = Meshes.read(file);
    assertThat(
            new double[] {
              Meshes.regionSize(mesh, "ungrouped"),
              Meshes.boundarySize(mesh, "floor"),
              Meshes.boundarySize(mesh, "wall nodes")
            })
        .containsExactly(new double[] {1, 3, 1}, within(1e-12));
    assertThat(Meshes.warnings(file)).isEmpty();
  }

  @Test
  void aUnitOtherThanTheMetreIsWarnedOf() throws IOException {
    assertThat(Meshes.warnings(salome("2\n    1.0000000000000000E+0", "2\n    1.0D+3")))
        .singleElement()
        .asString()
        .contains("0.001 m");
  }

  @Test
  void whatWouldChangeTheMeshIsRefusedWithItsLine() throws IOException {
    Meshes.assertRefused(salome("  111  ", "  117  "), "mesh.unv:36", "type 117");
    Meshes.assertRefused(salome("  2412", "  780"), "mesh.unv:30", "dataset 780");
    Meshes.assertRefused(
        salome("1         0         0\nGlobal", "1         1         0\nGlobal"),
        "mesh.unv:20",
        "coordinate system");
    Meshes.assertRefused(salome("8         2", "8         5"), "mesh.unv:41", "element 5");
    Meshes.assertRefused(salome("empty\n    -1", "empty"), "ends within a dataset");
  }
}
