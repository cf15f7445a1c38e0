package dev.quartet.formats.internal.gmsh;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One of Gmsh's element types. */
record GmshType(String name, Shape shape, int nodeCount) {
  private static final Map<Integer, GmshType> BY_NUMBER = new HashMap<>();

  /** Gmsh's mid-nodes where they differ from ours, written as in {@link ElementType}. */
  private static final Map<ElementType, String> MID_NODES =
      Map.of(
          ElementType.TET10, "01 12 20 30 32 31",
          ElementType.WEDGE15, "01 02 03 12 14 25 34 35 45",
          ElementType.WEDGE18, "01 02 03 12 14 25 34 35 45 0134 0235 1245",
          ElementType.PYRAMID13, "01 03 04 12 14 23 24 34",
          ElementType.PYRAMID14, "01 03 04 12 14 23 24 34 0123",
          ElementType.HEX20, "01 03 04 12 15 23 26 37 45 47 56 67",
          ElementType.HEX27,
              "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567");

  static {
    define("point", Shape.POINT, "15:1");
    define("bar", Shape.LINE, "1:2 8:3 26:4 27:5 28:6");
    define("tri", Shape.TRIANGLE, "2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21");
    define("quad", Shape.QUADRILATERAL, "3:4 16:8 10:9 39:12 36:16 40:16 41:20 37:25 38:36");
    define("tet", Shape.TETRAHEDRON, "4:4 11:10 137:16 29:20 30:35 31:56");
    define("hex", Shape.HEXAHEDRON, "5:8 17:20 12:27 99:32 92:64 93:125 94:216");
    define("wedge", Shape.WEDGE, "6:6 18:15 13:18 90:40 91:75");
    define("pyramid", Shape.PYRAMID, "7:5 19:13 14:14 118:30 119:55");
  }

  /** Takes pairs of a type's number and its count of nodes. */
  private static void define(String stem, Shape shape, String pairs) {
    for (String pair : pairs.split(" ", -1)) {
      String[] parts = pair.split(":", -1);
      BY_NUMBER.put(
          Integer.valueOf(parts[0]),
          new GmshType(stem + parts[1], shape, Integer.parseInt(parts[1])));
    }
  }

  static GmshType numbered(int number, GmshInput input) {
    GmshType type = BY_NUMBER.get(number);
    if (type == null) {
      throw input
          .place()
          .error(
              "Gmsh's element type "
                  + number
                  + " is not one that Quartet knows; mesh again with linear or quadratic elements");
    }
    return type;
  }

  Optional<ElementType> ours() {
    return ElementType.of(shape, nodeCount);
  }

  static int numberOf(ElementType type) {
    return BY_NUMBER.entrySet().stream()
        .filter(entry -> entry.getValue().ours().equals(Optional.of(type)))
        .mapToInt(Map.Entry::getKey)
        .min()
        .orElseThrow();
  }

  static GmshType of(ElementType type) {
    return requireNonNull(BY_NUMBER.get(numberOf(type)));
  }

  /** For each of our nodes, its place in Gmsh's order. */
  int[] places() {
    return ours()
        .filter(MID_NODES::containsKey)
        .map(type -> type.placesIn(requireNonNull(MID_NODES.get(type))))
        .orElseGet(() -> IntStream.range(0, nodeCount).toArray());
  }
}
