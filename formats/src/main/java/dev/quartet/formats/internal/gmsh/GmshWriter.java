package dev.quartet.formats.internal.gmsh;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Writes a mesh in Gmsh's format 2.2, with a physical group for each region and boundary. */
public final class GmshWriter {
  private record Group(Label label, int dimension, List<Supplier<Cell>> cells) {}

  private GmshWriter() {}

  public static void write(Mesh mesh, OutputStream target) throws IOException {
    List<Group> groups = groups(mesh);
    int[] numbers = new int[groups.size()];
    for (int dimension = 0; dimension <= 3; dimension++) {
      int own = dimension;
      int[] members =
          IntStream.range(0, groups.size()).filter(i -> groups.get(i).dimension == own).toArray();
      int[] distinct =
          Label.distinctNumbers(Arrays.stream(members).mapToObj(i -> groups.get(i).label).toList());
      IntStream.range(0, members.length).forEach(i -> numbers[members[i]] = distinct[i]);
    }
    Writer out = new BufferedWriter(new OutputStreamWriter(target, UTF_8));
    out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n" + groups.size() + "\n");
    for (int i = 0; i < groups.size(); i++) {
      out.write(
          groups.get(i).dimension
              + " "
              + numbers[i]
              + " \""
              + groups.get(i).label.name().replaceAll("[\"\\p{Cntrl}]", "_")
              + "\"\n");
    }
    out.write("$EndPhysicalNames\n$Nodes\n" + mesh.nodeCount() + "\n");
    for (int node = 0; node < mesh.nodeCount(); node++) {
      out.write(
          (node + 1)
              + " "
              + mesh.coordinate(node, 0)
              + " "
              + mesh.coordinate(node, 1)
              + " "
              + (mesh.dimension() == 3 ? mesh.coordinate(node, 2) : 0)
              + "\n");
    }
    out.write(
        "$EndNodes\n$Elements\n"
            + groups.stream().mapToInt(group -> group.cells.size()).sum()
            + "\n");
    Map<ElementType, int[]> places = new EnumMap<>(ElementType.class);
    Map<ElementType, Integer> types = new EnumMap<>(ElementType.class);
    for (int i = 0, count = 0; i < groups.size(); i++) {
      for (Supplier<Cell> each : groups.get(i).cells) {
        Cell cell = each.get();
        int[] order = places.computeIfAbsent(cell.type(), type -> GmshType.of(type).places());
        String[] nodes = new String[order.length];
        IntStream.range(0, order.length)
            .forEach(local -> nodes[order[local]] = String.valueOf(cell.node(local) + 1));
        out.write(
            ++count
                + " "
                + types.computeIfAbsent(cell.type(), GmshType::numberOf)
                + " 2 "
                + numbers[i]
                + " "
                + numbers[i]
                + " "
                + String.join(" ", nodes)
                + "\n");
      }
    }
    out.write("$EndElements\n");
    out.flush();
  }

  private static List<Group> groups(Mesh mesh) {
    Map<List<Object>, Group> groups = new LinkedHashMap<>();
    BiFunction<Label, Integer, Group> group =
        (label, dimension) ->
            groups.computeIfAbsent(
                List.of(label, dimension), key -> new Group(label, dimension, new ArrayList<>()));
    IntStream.range(0, mesh.elementCount())
        .forEach(
            element ->
                group
                    .apply(mesh.regions().get(mesh.region(element)), mesh.type(element).dimension())
                    .cells
                    .add(() -> mesh.cell(element)));
    for (Boundary boundary : mesh.boundaries()) {
      Domain.whole(mesh)
          .touching(boundary.faces())
          .filter(face -> !Faces.isFrontOrBack(face))
          .forEach(
              face ->
                  group
                      .apply(
                          boundary.label(),
                          mesh.type(Faces.element(face)).faceType(Faces.local(face)).dimension())
                      .cells
                      .add(() -> mesh.faceCell(face)));
    }
    return List.copyOf(groups.values());
  }
}
