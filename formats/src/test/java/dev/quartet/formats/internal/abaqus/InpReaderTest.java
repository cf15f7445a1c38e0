package dev.quartet.formats.internal.abaqus;

import static dev.quartet.formats.internal.mesh.Meshes.CASE;
import static dev.quartet.formats.internal.mesh.Meshes.FIXTURES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.Meshes;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.meshing.NamedParts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InpReaderTest {
  private static final String NODES = "*NODE\n1,0,0,0\n2,1,0,0\n3,0,1,0\n4,0,0,1\n";
  private static final String TETRAHEDRON = "*ELEMENT,TYPE=C3D4,ELSET=E\n1,1,2,3,4\n";

  @TempDir Path scratch;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(scratch.resolve(name).getParent());
    return Files.writeString(scratch.resolve(name), text);
  }

  @Test
  void readsTheSetsOfGmshsExport() {
    Mesh mesh = Meshes.read(FIXTURES.resolve("plate.inp"));
    Meshes.assertIsPlate(mesh, "left_part", "right", "ends", "joint");
    assertThat(NamedParts.hasBoundary(mesh, "right")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"solids-complete.inp", "solids-serendipity.inp"})
  void midNodesAreInOurOrder(String name) {
    Mesh mesh = Meshes.read(FIXTURES.resolve(name));
    assertThat(mesh.elements().types()).hasSizeGreaterThan(1);
    Meshes.assertMidNodesAreMidway(mesh);
  }

  @Test
  void anInstanceIsTranslatedAndThenRotated() {
    Path file = FIXTURES.resolve("assembly.inp");
    Mesh mesh = Meshes.read(file);
    assertThat(mesh.regions())
        .extracting(Label::name)
        .containsExactlyInAnyOrder("Bar-1.Set-1", "Long end", "Fin");
    assertThat(mesh.extent().low().toArray())
        .containsExactly(new double[] {9, 0, 0}, within(1e-12));
    assertThat(mesh.extent().high().toArray())
        .containsExactly(new double[] {10, 4, 1}, within(1e-12));
    assertThat(
            Stream.of("Set-1", "Top", "Rim", "Skin")
                .mapToDouble(name -> Meshes.boundarySize(mesh, name))
                .toArray())
        .containsExactly(new double[] {1, 3, 1, 9}, within(1e-12));
    assertThat(Meshes.faces(mesh, "Rim").get(0).centre())
        .containsExactly(new double[] {9.5, 4, 0}, within(1e-12));
    assertThat(
            IntStream.range(0, 3)
                .mapToObj(
                    e -> mesh.metadata().elementNumber(e) + ": " + mesh.metadata().section(e)))
        .containsExactlyInAnyOrder("10: 0.0", "30: 0.0", "20: 0.25");
    assertThat(Meshes.warnings(file)).singleElement().asString().contains("MASS");
  }

  /** The corners of each face, as the manuals of both programs list them. */
  @ParameterizedTest
  @CsvSource({
    "C3D4, 000 100 010 001, 123 142 243 341",
    "C3D6, 000 100 010 001 101 011, 123 465 1254 2365 3146",
    "C3D5, 000 200 220 020 111, 1234 152 253 354 451",
    "C3D8R, 000 100 110 010 001 101 111 011, 1234 5876 1562 2673 3784 4851",
    "C3D8, 001 101 111 011 000 100 110 010, 1234 5876 1562 2673 3784 4851",
    "CPE3, 000 100 010, 12 23 31",
    "CAX4R, 000 010 110 100, 12 23 34 41"
  })
  void facesAreNumberedAsInTheManualsAlsoInAMirroredElement(
      String type, String points, String faces) throws IOException {
    StringBuilder text = new StringBuilder("*node\n");
    StringBuilder element = new StringBuilder("*element, type=" + type + "\n7");
    String[] corners = points.split(" ", -1);
    for (int node = 1; node <= corners.length; node++) {
      text.append(node).append(corners[node - 1].replaceAll("\\d", ",$0")).append('\n');
      element.append(',').append(node);
    }
    text.append(element).append('\n');
    String[] expected = faces.split(" ", -1);
    for (int face = 1; face <= expected.length; face++) {
      text.append("*surface, name=f").append(face).append("\n7, s").append(face).append('\n');
    }
    Mesh mesh = Meshes.read(write("mesh.inp", text.toString()));
    for (int face = 0; face < expected.length; face++) {
      assertThat(
              mesh.boundaries()
                  .get(face)
                  .faces()
                  .flatMap(f -> Arrays.stream(mesh.faceNodes(f)))
                  .map(mesh.metadata()::nodeNumber))
          .containsExactlyInAnyOrderElementsOf(
              expected[face].chars().map(c -> c - '0').boxed().toList());
    }
  }

  @Test
  void includedFilesAreOpenedOnlyThroughTheResolver() throws IOException {
    write("store/parts/nodes.txt", NODES.replace("*NODE\n", ""));
    write("store/parts/body.inp", "*NODE, INPUT=parts\\nodes.txt\n" + TETRAHEDRON);
    Path top = write("top.inp", "** The mesh\n*INCLUDE, INPUT=\"parts/body.inp\"\n");
    List<String> asked = new ArrayList<>();
    RawMesh raw =
        MeshFiles.read(
            top,
            CASE,
            name -> {
              asked.add(name);
              return scratch.resolve("store").resolve(name);
            });
    assertThat(asked).containsExactly("parts/body.inp", "parts/nodes.txt");
    assertThat(raw.nodeCount()).isEqualTo(4);
    Meshes.assertRefused(top, "top.inp:2", "no file", "body.inp");
    Meshes.assertRefused(write("loop.inp", "*INCLUDE, INPUT=loop.inp\n"), "loop.inp:1", "itself");
    write("bad.inp", "1, 1, 2, 3, 9\n");
    Meshes.assertRefused(
        write("a.inp", NODES + "*ELEMENT, TYPE=C3D4\n*INCLUDE, INPUT=bad.inp\n"),
        "bad.inp:1",
        "node 9");
  }

  @Test
  void whatIsLeftOfASetDoesNotPassForTheWhole() throws IOException {
    Path file =
        write("mesh.inp", NODES + "5,1,1,1\n" + TETRAHEDRON + "2,2,3,4,5\n*ELSET,ELSET=Tip\n2\n");
    assertThat(Meshes.read(file).regions())
        .extracting(Label::name)
        .containsExactlyInAnyOrder("E_rest", "Tip");
    assertThat(Meshes.regionSize(Meshes.read(file, "E"), "E")).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void anElementThatASetListsAndTheFileLacksIsWarnedOf() {
    assertThat(Meshes.warnings(FIXTURES.resolve("mixed.inp")))
        .anyMatch(text -> text.contains("not defined"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*NGEN;1,4 | 8 | *NGEN is not supported",
        "*Elcopy, old set=E | 8 | *Elcopy is not supported",
        "*SYSTEM;1,0,0 | 8 | *SYSTEM",
        "*NODE, SYSTEM=C;5,1,90,0 | 8 | SYSTEM=C",
        "*ELEMENT, TYPE=C3D4, OFFSET=3 | 8 | OFFSET",
        "*ELEMENT, TYPE=COH3D8 | 8 | COH3D8",
        "*PART, NAME=B | 8 | a second *PART",
        "*SURFACE, NAME=S, COMBINE=UNION | 8 | COMBINE",
        "*SURFACE, NAME=S;E, S5 | 9 | S5",
        "*NSET, NSET=N;Other | 9 | Other",
        "*NODE;5, 0,5, 0,5, 0,5 | 9 | three coordinates",
        "*NODE;5, <width> | 9 | <width>",
        "*NODE;4, 1, 1, 1 | 9 | a second node",
        "2, 1, 2, 3;3, 1, 2, 3, 4 | 8 | this one has 3"
      })
  void whatWouldChangeTheMeshIsRefusedWithItsLine(String lines, int line, String cause)
      throws IOException {
    Meshes.assertRefused(
        write("mesh.inp", NODES + TETRAHEDRON + lines.replace(';', '\n')),
        "mesh.inp:" + line,
        cause);
  }

  @Test
  void aSecondInstanceIsRefused() throws IOException {
    Meshes.assertRefused(
        Meshes.edited(
            "assembly.inp",
            scratch,
            "*End Instance\n",
            "*End Instance\n*Instance, name=B, part=Bar\n"),
        "assembly.inp:42",
        "a second *Instance");
  }
}
