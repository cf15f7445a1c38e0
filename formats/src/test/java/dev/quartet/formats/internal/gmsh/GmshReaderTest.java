package dev.quartet.formats.internal.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.formats.internal.mesh.Meshes;
import dev.quartet.formats.internal.mesh.MutationTesting;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures are Gmsh's own output; fixtures/README.md has the commands. */
class GmshReaderTest {
  private static final Path FIXTURES = Path.of("src/test/fixtures");

  private static Mesh read(Path file) {
    return MeshFiles.read(file, Place.of("case.yaml", 1))
        .toMesh(new CaseFiles.Needs(Set.of(), true, false, false));
  }

  private static double size(Mesh mesh, Cells cells) {
    return new Integrals(
            AssemblyContext.plain(
                mesh, new Calculus(mesh.dimension(), false), new Layout(), Workers.SERIAL),
            cells,
            PointSet.GAUSS,
            Expression.ONE)
        .at(State.steady(Doubles.adopt(), Map.of()))[0];
  }

  private static double area(Mesh mesh, String boundary) {
    return size(
        mesh,
        Cells.faces(
            Arrays.stream(
                NamedParts.faces(
                    Domain.whole(mesh), List.of(new Name(boundary, Place.of("", 0)))))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plate-2.2.msh",
        "plate-2.2-binary.msh",
        "plate-4.1.msh",
        "plate-4.1-binary.msh",
        "plate-2.2-parametric.msh",
        "plate-2.2-parametric-binary.msh"
      })
  void readsGroupsAndTurnsClockwiseSurfaces(String name) {
    Mesh mesh = read(FIXTURES.resolve(name));
    assertThat(mesh.dimension()).isEqualTo(2);
    assertThat(mesh.regions())
        .extracting(Label::name)
        .containsExactlyInAnyOrder("left part", "right");
    assertThat(size(mesh, Cells.elements(Domain.whole(mesh).elements())))
        .isCloseTo(3, within(1e-9));
    assertThat(
            Stream.of("hot", "7", "ends", "joint")
                .mapToDouble(boundary -> area(mesh, boundary))
                .toArray())
        .containsExactly(new double[] {1, 1, 2, 1}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"solids-complete.msh", "solids-serendipity.msh"})
  void midNodesOfSolidsAreInOurOrder(String name) {
    Mesh mesh = read(FIXTURES.resolve(name));
    assertThat(mesh.elements().types()).hasSizeGreaterThan(1);
    Meshes.assertMidNodesAreMidway(mesh);
    assertThat(area(mesh, "5"))
        .as("an entity's number names it when there are no groups")
        .isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "mixed-complete.msh, WEDGE18, PYRAMID14",
    "mixed-serendipity.msh, WEDGE15, PYRAMID13"
  })
  void readsQuadraticWedgesAndPyramids(String name, ElementType wedge, ElementType pyramid) {
    Mesh mesh = read(FIXTURES.resolve(name));
    assertThat(mesh.elements().types()).contains(wedge, pyramid);
    Meshes.assertMidNodesAreMidway(mesh);
    assertThat(Meshes.boundarySize(mesh, "all")).isCloseTo(14, within(1e-9));
  }

  @Test
  void theReversedCopyOfAnElementIsTheSameElement() {
    Mesh mesh = Meshes.read(FIXTURES.resolve("reversed.msh"), "again");
    Meshes.assertIsPlate(mesh, "again", "right", "ends", "joint");
    assertThat(mesh.regions()).hasSize(2);
  }

  @Test
  void copiesNeedNotFollowEachOtherAndVersion20NamesHaveNoDimension(@TempDir Path scratch)
      throws IOException {
    String text =
        """
        $MeshFormat
        2 0 8
        $EndMeshFormat
        $PhysicalNames
        2
        1 "2 halves"
        2 "upper"
        $EndPhysicalNames
        $Nodes
        4
        1 0 0 0
        2 1 0 0
        3 1 1 0
        4 0 1 0
        $EndNodes
        $Elements
        3
        1 2 2 1 0 1 3 4
        2 2 2 1 0 1 2 3
        3 2 2 2 0 1 3 4
        $EndElements
        """;
    Mesh mesh = read(Files.writeString(scratch.resolve("old.msh"), text));
    assertThat(
            Stream.of("2 halves", "upper")
                .mapToDouble(name -> Meshes.regionSize(mesh, name))
                .toArray())
        .containsExactly(new double[] {0.5, 0.5}, within(1e-12));
  }

  @Test
  void groupsWithoutElementsAreRefusedAndAPartitionIsWarnedOf() {
    Meshes.assertRefused(FIXTURES.resolve("save-all.msh"), "SaveAll");
    assertThat(Meshes.warnings(FIXTURES.resolve("piece_1.msh")))
        .singleElement()
        .asString()
        .contains("1 of 2 partitions");
  }

  @Property(tries = 1500, seed = "13")
  void aDamagedFileGivesAMeshOrAnInputError(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> names =
        List.of("plate-2.2.msh", "plate-2.2-binary.msh", "plate-4.1.msh", "plate-4.1-binary.msh");
    MutationTesting.assertSurvives(
        FIXTURES.resolve(names.get(random.nextInt(names.size()))), random, GmshReaderTest::read);
  }
}
