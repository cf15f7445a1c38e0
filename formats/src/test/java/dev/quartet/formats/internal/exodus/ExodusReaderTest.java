package dev.quartet.formats.internal.exodus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.Quality;
import dev.quartet.formats.internal.mesh.MeshInfo;
import dev.quartet.formats.internal.mesh.Meshes;
import dev.quartet.formats.internal.mesh.MutationTesting;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.value.RecordedField;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures were written by netCDF's own ncgen; fixtures/README.md has the commands. */
class ExodusReaderTest {
  private static final Path FIXTURES = Path.of("src/test/fixtures");
  private static final Place CASE = Place.of("case.yaml", 1);
  private static final List<String> CONTAINERS = List.of("classic", "offset64", "cdf5", "netcdf4");

  static List<String> containers() {
    return CONTAINERS;
  }

  private static Path finned(String container) {
    return FIXTURES.resolve("finned-" + container + ".exo");
  }

  private static List<Integer> nodes(Mesh mesh, String boundary) {
    return Arrays.stream(NamedParts.faces(Domain.whole(mesh), List.of(new Name(boundary, CASE))))
        .flatMap(face -> Arrays.stream(mesh.faceNodes(face)))
        .map(mesh.metadata()::nodeNumber)
        .sorted()
        .boxed()
        .toList();
  }

  @ParameterizedTest
  @MethodSource("containers")
  void readsBlocksSetsMapsAttributesAndResults(String container) {
    RawMesh raw = MeshFiles.read(finned(container), CASE);
    Mesh mesh = raw.toMesh(CaseFiles.Needs.WHAT_THERE_IS);
    assertThat(mesh.regions())
        .containsExactly(new Label("cubes", 10), new Label("fin", 20), new Label("wire", 30));
    assertThat(mesh.nodeCount()).isEqualTo(15);
    assertThat(mesh.metadata().elementNumber(1)).isEqualTo(205);
    assertThat(List.of(mesh.metadata().section(2), mesh.metadata().section(3)))
        .containsExactly(0.25, 0.125);
    assertThat(nodes(mesh, "1")).containsExactly(1, 4, 7, 10);
    assertThat(nodes(mesh, "rim")).containsExactly(13, 14);
    assertThat(nodes(mesh, "broad")).hasSize(8);
    assertThat(nodes(mesh, "nodeset_1")).containsExactly(15);
    assertThat(nodes(mesh, "7")).contains(3, 6, 9, 12);
    assertThat(new MeshInfo(raw).text())
        .contains(
            "17 nodes, 5 elements",
            "sphere, 1; cannot be solved on",
            "distribution factors from 1 to 2",
            "least 1");
    Recording recording = MeshFiles.recording(finned(container), CASE);
    assertThat(RecordedField.of(recording, "displacement", 3, CASE).at(1, 0)[14]).isEqualTo(2.5);
    assertThat(recording.values("JOULE_HEATING", 1)).startsWith(2, 6);
    assertThat(recording.elementsWithout("JOULE_HEATING").stream()).containsExactly(2, 3);
  }

  @Test
  void readsWideNumbersAndNamesBeyondAsciiAndWarnsOfAPiece() {
    Path file = FIXTURES.resolve("history.exo");
    Mesh mesh = Meshes.read(file);
    assertThat(mesh.regions()).containsExactly(new Label("Kühlkörper", 1));
    assertThat(nodes(mesh, "9007199254740993")).containsExactly(1, 4);
    assertThat(nodes(mesh, "9007199254740995")).containsExactly(2, 3);
    assertThat(
            mesh.boundaries().stream().map(set -> mesh.metadata().factors(set.label()).isPresent()))
        .as("factors that were never written are none")
        .containsExactly(true, false);
    assertThat(Meshes.warnings(file))
        .singleElement()
        .asString()
        .contains("piece", "1 of 3 elements");
  }

  @Test
  void aStepThatWasNeverWrittenIsRefused() {
    try (ExodusRecording recording = MeshFiles.recording(FIXTURES.resolve("history.exo"), CASE)) {
      assertThat(recording.values("temp", 1)).containsExactly(10, 20, 30, 40);
      assertThatThrownBy(() -> recording.values("temp", 0))
          .hasMessageContaining("never written, at t = 0");
      assertThatThrownBy(() -> recording.values("temp", 2))
          .hasMessageContaining("never written, at t = 2");
    }
  }

  @Test
  void aTypeThatWeCannotSolveOnIsRefusedOnlyWhenItIsNeeded() {
    RawMesh raw = MeshFiles.read(finned("classic"), CASE);
    assertThatThrownBy(() -> raw.toMesh(new CaseFiles.Needs(Set.of("50"), false, false, false)))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("SPHERE");
  }

  @Test
  void aSheetWithThreeCoordinatesIsPlanarAndItsEdgeBlockABoundary() {
    Mesh mesh =
        MeshFiles.read(FIXTURES.resolve("sheet.exo"), CASE)
            .toMesh(new CaseFiles.Needs(Set.of(), true, false, false));
    assertThat(mesh.dimension()).isEqualTo(2);
    assertThat(mesh.elementCount()).isEqualTo(2);
    assertThat(nodes(mesh, "9")).containsExactly(2, 3);
    assertThat(nodes(mesh, "2")).containsExactly(1, 4);
    assertThat(Quality.of(mesh).getMin()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "finned-cdf5.exo",
        "plate-4.1.msh",
        "solids-complete.msh",
        "solids-serendipity.msh"
      })
  void convertingKeepsElementsAndNames(String name, @TempDir Path scratch) {
    Function<Path, List<Object>> digest =
        file -> {
          Mesh mesh = MeshFiles.read(file, CASE).toMesh(CaseFiles.Needs.WHAT_THERE_IS);
          return List.of(
              Set.copyOf(mesh.regions()),
              IntStream.range(0, mesh.elementCount())
                  .mapToObj(
                      element ->
                          Arrays.stream(mesh.elements().nodes(element))
                              .mapToObj(mesh::point)
                              .map(Points::describe)
                              .toList())
                  .collect(Collectors.toSet()));
        };
    for (String target : List.of("mesh.exo", "mesh.msh")) {
      MeshFiles.convert(FIXTURES.resolve(name), scratch.resolve(target));
      assertThat(digest.apply(scratch.resolve(target)))
          .isEqualTo(digest.apply(FIXTURES.resolve(name)));
    }
    Function<Path, Set<Label>> boundaries =
        file ->
            Set.copyOf(
                NamedParts.boundaryLabels(
                    MeshFiles.read(file, CASE).toMesh(CaseFiles.Needs.WHAT_THERE_IS)));
    assertThat(boundaries.apply(scratch.resolve("mesh.exo")))
        .extracting(Label::name)
        .containsAll(boundaries.apply(FIXTURES.resolve(name)).stream().map(Label::name).toList());
  }

  @Tag("slow")
  @Property(tries = 3000, seed = "15")
  void aDamagedFileGivesAResultOrAnInputError(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    MutationTesting.assertSurvives(
        finned(CONTAINERS.get(random.nextInt(4))),
        random,
        file -> {
          assertThat(new MeshInfo(MeshFiles.read(file, Place.of(file.toString(), 0))).json())
              .contains("nodes");
          Recording recording = MeshFiles.recording(file, Place.of(file.toString(), 0));
          Stream.concat(recording.nodalVariables().stream(), recording.elementVariables().stream())
              .forEach(variable -> recording.values(variable, recording.times().length - 1));
        });
  }
}
