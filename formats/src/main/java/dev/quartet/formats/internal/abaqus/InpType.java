package dev.quartet.formats.internal.abaqus;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.formats.internal.mesh.FileElement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An element type of Abaqus or CalculiX. Only its geometry counts, not its formulation. */
record InpType(String name, Family family, FileElement element) {
  /** The group of each pattern is the number of nodes, or for beams the order. */
  enum Family {
    SOLID("(?:(?:C|DC|DCC|AC|EMC|Q|F)3D|SC|CSS)(\\d\\d?)[A-Z]*"),
    PLANAR("(?:CPS|CPEG?|CG?AX|(?:DCC?|AC|EMC)(?:2D|AX))(\\d)[A-Z]*"),
    SHELL("(?:S|DS|STRI|M3D|SFM3D|R3D)(\\d)[A-Z]*5?"),
    TRUSS("(?:T[23]D|DCC?1D|AC1D|R2D|RAX|RB[23]D)(\\d)[A-Z]*"),
    BEAM("(?:(?:B|PIPE)[23]|D?SAX|MAX)([123])[A-Z]*");

    private final Pattern names;

    Family(String names) {
      this.names = Pattern.compile(names);
    }
  }

  /** Masses, springs and the like, which have no extent. */
  private static final Pattern DISCRETE =
      Pattern.compile(
          "MASS|ROTARYI|HEATCAP|(SPRING|DASHPOT)[12A]|CONN[23]D2|D?GAP(UNI|CYL|SPHER)?T?|DCOUP[23]D"
              + "|JOINTC");

  /** Files that have these give their nodes no agreed order. */
  private static final Set<ElementType> NOT_IN_ABAQUS =
      Set.of(ElementType.WEDGE18, ElementType.PYRAMID13, ElementType.PYRAMID14);

  private static final Map<ElementType, FileElement> OTHER_ORDERS =
      Map.of(
          ElementType.BAR3,
          FileElement.of(ElementType.BAR3, "0 01 1"),
          ElementType.HEX27,
          FileElement.of(
              ElementType.HEX27,
              "0 1 2 3 4 5 6 7 01 12 23 30 45 56 67 74 04 15 26 37 01234567 0123 4567 0154 1265"
                  + " 2376 3047"));

  /** Our faces for S1, S2 and so on. */
  private static final Map<Shape, List<Integer>> SOLID_FACES =
      Map.of(
          Shape.TETRAHEDRON, List.of(3, 0, 1, 2),
          Shape.WEDGE, List.of(3, 4, 0, 1, 2),
          Shape.PYRAMID, List.of(4, 0, 1, 2, 3),
          Shape.HEXAHEDRON, List.of(4, 5, 0, 1, 2, 3));

  private static final Pattern NUMBERED_FACE = Pattern.compile("(S|E|END)([1-6])");

  static boolean isDiscrete(String name) {
    return DISCRETE.matcher(name).matches();
  }

  static Optional<InpType> named(String name) {
    for (Family family : Family.values()) {
      Matcher match = family.names.matcher(name);
      if (match.matches()) {
        int number = Integer.parseInt(match.group(1));
        int nodes = family != Family.BEAM ? number : number == 2 ? 3 : 2;
        int dimension =
            switch (family) {
              case SOLID -> 3;
              case PLANAR, SHELL -> 2;
              case TRUSS, BEAM -> 1;
            };
        return ElementType.standard().stream()
            .filter(type -> type.dimension() == dimension && type.nodeCount() == nodes)
            .filter(type -> !NOT_IN_ABAQUS.contains(type))
            .findFirst()
            .map(type -> OTHER_ORDERS.getOrDefault(type, FileElement.inOurOrder(type)))
            .map(element -> new InpType(name, family, element));
      }
    }
    return Optional.empty();
  }

  /** A beam in space may list one more node, which orients its section. */
  int mostNodes() {
    return element.nodeCount() + (family == Family.BEAM ? 1 : 0);
  }

  /** Our number for a face such as S1 or SPOS, or -1 if the type has no such face. */
  int face(String label) {
    Shape shape = element.type().shape();
    if (family != Family.SOLID && family != Family.PLANAR && label.matches("SPOS|SNEG")) {
      // A line's positive side is to its left, and our front is to its right.
      return label.equals("SPOS") == (family == Family.SHELL)
          ? ElementType.FRONT
          : ElementType.BACK;
    }
    Matcher numbered = NUMBERED_FACE.matcher(label);
    if (!numbered.matches()) {
      return -1;
    }
    int index = Integer.parseInt(numbered.group(2)) - 1;
    String prefix = numbered.group(1);
    if (family == Family.SHELL && prefix.equals("S")) {
      // CalculiX numbers a shell's negative side, its positive side, and then its edges.
      return index < 2 ? ElementType.BACK - index : index - 2 < shape.faceCount() ? index - 2 : -1;
    }
    String expected =
        switch (family) {
          case SOLID, PLANAR -> "S";
          case SHELL -> "E";
          case TRUSS, BEAM -> "END";
        };
    if (!prefix.equals(expected) || index >= shape.faceCount()) {
      return -1;
    }
    List<Integer> faces = SOLID_FACES.get(shape);
    return faces == null ? index : faces.get(index);
  }

  boolean isAxisymmetric() {
    return name.matches("[A-Z]*AX\\w*");
  }
}
