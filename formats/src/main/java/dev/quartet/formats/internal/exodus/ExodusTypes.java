package dev.quartet.formats.internal.exodus;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Exodus's names for element types, as its many writers spell them, and its order of nodes. */
final class ExodusTypes {
  /** Exodus's mid-nodes where they differ from ours, written as in {@link ElementType}. */
  private static final Map<ElementType, String> MID_NODES =
      Map.of(
          ElementType.WEDGE15, "01 12 20 03 14 25 34 45 53",
          ElementType.WEDGE18, "01 12 20 03 14 25 34 45 53 0143 1254 2035",
          ElementType.HEX20, "01 12 23 30 04 15 26 37 45 56 67 74",
          ElementType.HEX27,
              "01 12 23 30 04 15 26 37 45 56 67 74 01234567 0123 4567 0374 1265 0154 3267");

  /** Marks the elements of collocation, whose nodes are in our order and not in one of Exodus's. */
  private static final String OWN = "_QUARTET";

  private ExodusTypes() {}

  /**
   * The start of the name gives the shape; any number after it is less reliable than the count of
   * nodes.
   */
  static Optional<Shape> shape(String name, int nodeCount, int spaceDimension) {
    String start = (name.toUpperCase(Locale.ROOT) + "   ").substring(0, 3);
    return Optional.ofNullable(
        switch (start) {
          case "HEX", "BRI" -> Shape.HEXAHEDRON;
          case "TET" -> Shape.TETRAHEDRON;
          case "WED", "PRI", "PEN" -> Shape.WEDGE;
          case "PYR" -> Shape.PYRAMID;
          case "QUA" -> Shape.QUADRILATERAL;
          case "TRI" -> Shape.TRIANGLE;
          case "SHE" ->
              nodeCount == 2 || (nodeCount == 3 && spaceDimension == 2)
                  ? Shape.LINE
                  : nodeCount == 3 || nodeCount == 6 || nodeCount == 7
                      ? Shape.TRIANGLE
                      : Shape.QUADRILATERAL;
          case "BAR", "BEA", "TRU", "EDG", "LIN", "ROD" -> Shape.LINE;
          case "SPH", "CIR", "POI", "NOD" -> Shape.POINT;
          default -> null;
        });
  }

  static boolean isShell(String name) {
    return name.toUpperCase(Locale.ROOT).contains("SHELL");
  }

  static String name(ElementType type, int spaceDimension) {
    String stem =
        switch (type.shape()) {
          case POINT -> "SPHERE";
          case LINE -> spaceDimension == 2 ? "SHELL" : "BAR";
          case TRIANGLE -> spaceDimension == 3 ? "TRISHELL" : "TRI";
          case QUADRILATERAL -> spaceDimension == 3 ? "SHELL" : "QUAD";
          case TETRAHEDRON -> "TETRA";
          case WEDGE -> "WEDGE";
          case PYRAMID -> "PYRAMID";
          case HEXAHEDRON -> "HEX";
        };
    return stem + (type.isStandard() ? "" : OWN) + type.nodeCount();
  }

  static Optional<ElementType> type(String name, Shape shape, int nodeCount) {
    return Arrays.stream(ElementType.values())
        .filter(
            type ->
                type.shape() == shape
                    && type.nodeCount() == nodeCount
                    && (type.isStandard() || name.endsWith(OWN + nodeCount)))
        .findFirst();
  }

  /** For each of our nodes, its place in Exodus's order. */
  static int[] places(ElementType type) {
    String midNodes = MID_NODES.get(type);
    return midNodes == null
        ? IntStream.range(0, type.nodeCount()).toArray()
        : type.placesIn(midNodes);
  }

  /** Our face for a side, which a shell numbers with its two broad sides first. */
  static int face(int side, boolean shell) {
    return !shell ? side - 1 : side <= 2 ? ElementType.FRONT + side - 1 : side - 3;
  }

  static int side(int face, boolean shell) {
    return !shell ? face + 1 : face >= ElementType.FRONT ? face - ElementType.FRONT + 1 : face + 3;
  }
}
