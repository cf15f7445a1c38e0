package dev.quartet.formats.internal.unv;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.formats.internal.mesh.FileElement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The element descriptors of dataset 2412. Nodes go round each layer, mid-side nodes in turn. */
final class UnvTypes {
  private static final Map<List<Integer>, FileElement> BY_DESCRIPTOR_AND_NODES = new HashMap<>();
  private static final Set<Integer> BEAMS = Set.of(11, 21, 22, 23, 24, 25, 31, 32);

  static {
    define(ElementType.BAR2, "0 1", 11, 21, 22, 23, 31, 32);
    define(ElementType.BAR3, "0 01 1", 22, 23, 24, 32);
    define(ElementType.TRI3, "0 1 2", 41, 51, 61, 74, 81, 91);
    define(ElementType.TRI6, "0 01 1 12 2 20", 42, 52, 62, 72, 82, 92);
    define(ElementType.QUAD4, "0 1 2 3", 44, 54, 64, 71, 84, 94);
    define(ElementType.QUAD8, "0 01 1 12 2 23 3 30", 45, 55, 65, 75, 85, 95);
    define(ElementType.QUAD9, "0 01 1 12 2 23 3 30 0123", 45, 95);
    define(ElementType.TET4, "0 1 2 3", 111);
    define(ElementType.TET10, "0 01 1 12 2 20 03 13 23 3", 118);
    define(ElementType.WEDGE6, "0 1 2 3 4 5", 112);
    define(ElementType.WEDGE15, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53", 113);
    define(ElementType.HEX8, "0 1 2 3 4 5 6 7", 115);
    define(ElementType.HEX20, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74", 116);
    define(ElementType.POINT1, "0", 161);
  }

  private UnvTypes() {}

  private static void define(ElementType type, String nodes, int... descriptors) {
    for (int descriptor : descriptors) {
      BY_DESCRIPTOR_AND_NODES.put(
          List.of(descriptor, type.nodeCount()), FileElement.of(type, nodes));
    }
  }

  static Optional<FileElement> find(int descriptor, int nodeCount) {
    return Optional.ofNullable(BY_DESCRIPTOR_AND_NODES.get(List.of(descriptor, nodeCount)));
  }

  /**
   * Whether the type is a beam, which has a record of its orientation and sections before its
   * nodes.
   */
  static boolean isBeam(int descriptor) {
    return BEAMS.contains(descriptor);
  }
}
