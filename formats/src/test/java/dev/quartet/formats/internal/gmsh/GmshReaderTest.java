package dev.quartet.formats.internal.gmsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.formats.internal.mesh.Damage;
import dev.quartet.formats.internal.mesh.MeshFiles;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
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
            Setting.plain(
                mesh, new Calculus(mesh.dimension(), false), new Layout(), Workers.SERIAL),
            cells,
            Placement.GAUSS,
            Expression.ONE)
        .at(State.steady(Doubles.adopt(), Map.of()))[0];
  }

  private static double area(Mesh mesh, String boundary) {
    return size(
        mesh,
        Cells.faces(
            Arrays.stream(
                Parts.faces(Domain.whole(mesh), List.of(new Name(boundary, Place.of("", 0)))))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"plate-2.2.msh", "plate-2.2-binary.msh", "plate-4.1.msh", "plate-4.1-binary.msh"})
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
    for (int element = 0; element < mesh.elementCount(); element++) {
      Cell cell = mesh.cell(element);
      for (int node = 0; node < cell.type().nodeCount(); node++) {
        int[] corners = cell.type().cornersOf(node);
        double[] midway = new double[3];
        Arrays.stream(corners)
            .forEach(corner -> Vectors.addTo(midway, 1.0 / corners.length, cell.point(corner)));
        assertThat(cell.point(node)).containsExactly(midway, within(1e-9));
      }
    }
    assertThat(area(mesh, "5"))
        .as("an entity's number names it when there are no groups")
        .isPositive();
  }

  @Property(tries = 1500, seed = "13")
  void aDamagedFileGivesAMeshOrAnInputError(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> names =
        List.of("plate-2.2.msh", "plate-2.2-binary.msh", "plate-4.1.msh", "plate-4.1-binary.msh");
    Damage.assertSurvives(
        FIXTURES.resolve(names.get(random.nextInt(names.size()))), random, GmshReaderTest::read);
  }
}
