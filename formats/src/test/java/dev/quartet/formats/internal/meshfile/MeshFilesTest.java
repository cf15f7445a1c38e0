package dev.quartet.formats.internal.meshfile;

import static dev.quartet.formats.internal.mesh.Meshes.CASE;
import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.MeshInfo;
import dev.quartet.formats.internal.mesh.Meshes;
import dev.quartet.formats.internal.mesh.MutationTesting;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every format. */
class MeshFilesTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"plate.inp", "plate.unv", "plate.mesh", "plate-ascii.vtu"})
  void textIsReadInAnyEncodingWithAnyLineEndAndName(String name) throws IOException {
    String text = Files.readString(FIXTURES.resolve(name));
    String expected = new MeshInfo(MeshFiles.read(FIXTURES.resolve(name), CASE)).json();
    for (byte[] bytes :
        List.of(
            ("\ufeff" + text.replace("\n", "\r\n")).getBytes(UTF_8),
            text.replace('\n', '\r').getBytes(UTF_8),
            text.getBytes(Charset.forName("x-UTF-16LE-BOM")),
            ("\n" + text.strip()).getBytes(UTF_8))) {
      Path file = Files.write(scratch.resolve("mesh.dat"), bytes);
      assertThat(new MeshInfo(MeshFiles.read(file, CASE)).json()).isEqualTo(expected);
    }
    assertThatThrownBy(() -> MeshFormat.refuseAsCase(Path.of(name), text))
        .hasMessageContaining("mesh: " + name);
  }

  @Test
  void otherFilesAreRefusedForWhatTheyAre() throws IOException {
    Meshes.assertRefused(
        Files.write(scratch.resolve("a.msh"), new byte[] {31, -117, 8, 0}), "gzip");
    Meshes.assertRefused(
        Files.writeString(scratch.resolve("a.vtk"), "# vtk DataFile Version 3.0\n"), "legacy VTK");
    Meshes.assertRefused(
        Files.writeString(scratch.resolve("deck.inp"), "TITLE\nA slab\nEND\n"), "not a mesh");
  }

  @ParameterizedTest
  @CsvSource({
    "mixed-complete.msh, exo",
    "mixed-complete.msh, msh",
    "mixed-serendipity.msh, exo",
    "mixed-serendipity.msh, msh",
    "mixed-serendipity.msh, vtu"
  })
  void quadraticWedgesAndPyramidsAreWrittenAsTheyAreRead(String name, String extension) {
    Path target = scratch.resolve("mesh." + extension);
    MeshFiles.convert(FIXTURES.resolve(name), target);
    Mesh mesh = Meshes.read(target);
    assertThat(mesh.elements().types())
        .containsExactlyInAnyOrderElementsOf(
            Meshes.read(FIXTURES.resolve(name)).elements().types());
    Meshes.assertMidNodesAreMidway(mesh);
    assertThat(Meshes.regionSize(mesh, "1")).isCloseTo(3, within(1e-9));
  }

  @Test
  void aPyramidThatLostTheCentreOfItsBaseIsRefused() {
    Path target = scratch.resolve("mesh.vtu");
    assertThat(MeshFiles.convert(FIXTURES.resolve("mixed-complete.msh"), target))
        .anyMatch(loss -> loss.contains("pyramid14"));
    Meshes.assertRefused(target, "pyramid13", "would not join");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plate-2.2-parametric.msh",
        "plate-2.2-parametric-binary.msh",
        "piece_1.msh",
        "plate.inp",
        "assembly.inp",
        "plate.unv",
        "plate.mesh",
        "plate-ascii.vtu",
        "plate-base64.vtu",
        "plate-raw.vtu",
        "plate-raw-zlib.vtu",
        "plate-appended-base64.vtu"
      })
  void aDamagedFileGivesAMeshOrAnInputError(String name) throws IOException {
    assertThat(Meshes.read(FIXTURES.resolve(name)).elementCount()).isPositive();
    Random random = new Random(17);
    for (int i = 0; i < Integer.getInteger("quartet.mutations", 100); i++) {
      MutationTesting.assertSurvives(
          FIXTURES.resolve(name),
          random,
          file -> assertThat(new MeshInfo(MeshFiles.read(file, CASE)).json()).contains("nodes"));
    }
  }
}
