package dev.quartet.formats.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads and measures meshes, for the tests of the readers. */
public final class Meshes {
  public static final Path FIXTURES = Path.of("src/test/fixtures");
  public static final Place CASE = Place.of("case.yaml", 1);

  private Meshes() {}

  /** For a case that lists some regions. */
  public static Mesh read(Path file, String... regions) {
    return MeshFiles.read(file, CASE)
        .toMesh(new CaseFiles.Needs(Set.of(regions), true, false, false));
  }

  public static List<String> warnings(Path file) {
    return MeshFiles.read(file, CASE).warnings().stream().map(Problem::message).toList();
  }

  /** A copy of a fixture in which some text is replaced wherever it stands. */
  public static Path edited(String fixture, Path scratch, String old, String replacement)
      throws IOException {
    String text = Files.readString(FIXTURES.resolve(fixture));
    assertThat(text).contains(old);
    return Files.writeString(scratch.resolve(fixture), text.replace(old, replacement));
  }

  public static void assertRefused(Path file, String... words) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(words);
  }

  public static double regionSize(Mesh mesh, String name) {
    BitSet regions = NamedParts.regions(mesh, List.of(new Name(name, CASE)));
    return IntStream.range(0, mesh.elementCount())
        .filter(element -> regions.get(mesh.region(element)))
        .mapToDouble(element -> mesh.cell(element).size())
        .sum();
  }

  public static List<Cell> faces(Mesh mesh, String boundary) {
    return Arrays.stream(NamedParts.faces(Domain.whole(mesh), List.of(new Name(boundary, CASE))))
        .mapToObj(mesh::faceCell)
        .toList();
  }

  public static double boundarySize(Mesh mesh, String name) {
    return faces(mesh, name).stream().mapToDouble(Cell::size).sum();
  }

  /** The regions and boundaries of plate.geo, by the names that a format gives them. */
  public static void assertIsPlate(
      Mesh mesh, String left, String right, String ends, String joint) {
    assertThat(mesh.dimension()).isEqualTo(2);
    assertThat(
            new double[] {
              regionSize(mesh, left),
              regionSize(mesh, right),
              boundarySize(mesh, ends),
              boundarySize(mesh, joint),
              boundarySize(mesh, NamedParts.ALL)
            })
        .containsExactly(new double[] {1, 2, 2, 1, 8}, within(1e-9));
    assertMidNodesAreMidway(mesh);
  }

  /** In a mesh with straight edges this holds only if the nodes are in our order. */
  public static void assertMidNodesAreMidway(Mesh mesh) {
    for (int element = 0; element < mesh.elementCount(); element++) {
      Cell cell = mesh.cell(element);
      for (int node = 0; node < cell.type().nodeCount(); node++) {
        int[] corners = cell.type().cornersOf(node);
        double[] midway = new double[mesh.dimension()];
        Arrays.stream(corners)
            .forEach(corner -> Vectors.addTo(midway, 1.0 / corners.length, cell.point(corner)));
        assertThat(cell.point(node)).containsExactly(midway, within(1e-9));
      }
    }
  }
}
