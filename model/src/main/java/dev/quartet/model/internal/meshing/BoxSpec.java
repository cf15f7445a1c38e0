package dev.quartet.model.internal.meshing;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the mesh that a {@code box} key describes. */
final class BoxSpec {
  private static final Key<List<Double>> FROM =
      Key.required("from", Types.NUMBER.list(), "the low corner");
  private static final Key<List<Double>> TO =
      Key.required("to", Types.NUMBER.list(), "the high corner");
  private static final Key<List<Integer>> CELLS =
      Key.required("cells", Types.COUNT.list(), "the number of cells along each axis");
  private static final Key<ElementType> ELEMENT =
      Key.optional(
          "element",
          Types.choice(BoxMesh.types(), ElementType::label),
          "the type of element; by default quad4 or hex8. A cell becomes 2 triangles, 6 tetrahedra"
              + " or 2 wedges");

  static final Type<Section> TYPE = Types.section(FROM, TO, CELLS, ELEMENT);

  private BoxSpec() {}

  static Mesh build(Section box) {
    double[] from = box.get(FROM).stream().mapToDouble(x -> x).toArray();
    double[] to = box.get(TO).stream().mapToDouble(x -> x).toArray();
    int[] cells = box.get(CELLS).stream().mapToInt(n -> n).toArray();
    ElementType type =
        box.find(ELEMENT).orElse(cells.length == 3 ? ElementType.HEX8 : ElementType.QUAD4);
    if (Stream.of(from.length, to.length, cells.length)
        .anyMatch(length -> length != type.dimension())) {
      throw box.place()
          .error(
              "from, to and cells need "
                  + type.dimension()
                  + " numbers each for the element "
                  + type.label()
                  + ", but have "
                  + from.length
                  + ", "
                  + to.length
                  + " and "
                  + cells.length);
    }
    if (IntStream.range(0, from.length).anyMatch(axis -> to[axis] <= from[axis])) {
      throw box.place(TO)
          .error(
              "must lie beyond from along every axis, but the box runs from "
                  + Points.describe(from)
                  + " to "
                  + Points.describe(to));
    }
    MeshSpec.requireRoom(
        Arrays.stream(cells)
            .asDoubleStream()
            .reduce(BoxMesh.elementsPerCell(type), (a, b) -> a * b),
        type,
        box.place(CELLS));
    return BoxMesh.of(from, to, cells, type);
  }
}
