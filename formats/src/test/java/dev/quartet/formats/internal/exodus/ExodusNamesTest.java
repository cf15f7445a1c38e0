package dev.quartet.formats.internal.exodus;

import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.Meshes;
import dev.quartet.formats.internal.netcdf.NetCdf;
import dev.quartet.model.internal.meshing.NamedParts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExodusNamesTest {
  @Test
  void namesAreUniqueForIossAndQuartetReadsTheOriginals(@TempDir Path scratch) throws IOException {
    Mesh solids = Meshes.read(FIXTURES.resolve("mixed-serendipity.msh"));
    int[] faces = solids.boundaries().get(0).faces().toArray();
    List<Boundary> boundaries = new ArrayList<>();
    for (String name :
        List.of(
            "body",
            "Body",
            "body_hex20",
            "a b",
            "A_b",
            "block_1",
            "ü".repeat(200) + 1,
            "ü".repeat(200) + 2)) {
      boundaries.add(new Boundary(new Label(name, boundaries.size() + 1), Arrays.stream(faces)));
    }
    boundaries.add(
        new Boundary(new Label("BODY", 20), IntStream.of(Faces.of(0, ElementType.FIRST_NODE))));
    Mesh mesh = solids.withBoundaries(boundaries);
    Path file = Files.write(scratch.resolve("mesh.exo"), ExodusWriter.withData(mesh, List.of()));

    List<String> written = new ArrayList<>();
    try (NetCdf container = NetCdf.open(file).orElseThrow()) {
      Stream.of("eb", "ss", "ns").forEach(kind -> written.addAll(container.names(kind + "_names")));
    }
    assertThat(written)
        .contains("body_wedge15", "body_hex20", "body", "a b")
        .doesNotContain("block_1");
    assertThat(written.stream().map(name -> name.toLowerCase(Locale.ROOT).replace(' ', '_')))
        .hasSize(4 + boundaries.size())
        .doesNotHaveDuplicates();

    Mesh again = Meshes.read(file);
    assertThat(again.regions()).containsExactly(new Label("body", 1));
    assertThat(NamedParts.boundaryLabels(again)).isEqualTo(NamedParts.boundaryLabels(mesh));
  }
}
