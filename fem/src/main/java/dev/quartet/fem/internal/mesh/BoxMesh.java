package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Meshes a rectangle or a brick. Nodes lie on a lattice of half cells. */
public final class BoxMesh {
  private static final int[][] SQUARE = {{0, 1, 3, 2}};
  private static final int[][] TRIANGLES = {{0, 1, 3}, {0, 3, 2}};
  private static final int[][] CUBE = {{0, 1, 3, 2, 4, 5, 7, 6}};
  private static final int[][] WEDGES = {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}};
  private static final int[][] TETRAHEDRA = {
    {0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}
  };

  private final ElementType type;
  private final int[] cells;
  private final int[] strides;

  /**
   * The elements of one cell, as lists of its corners. Bit k of a corner's number is set at the
   * high end of axis k.
   */
  private final int[][] pieces;

  private BoxMesh(ElementType type, int[] cells) {
    this.type = type;
    this.cells = cells;
    pieces = piecesOf(type);
    strides = new int[cells.length + 1];
    strides[0] = 1;
    for (int axis = 0; axis < cells.length; axis++) {
      strides[axis + 1] = Math.multiplyExact(strides[axis], type.order() * cells[axis] + 1);
    }
  }

  /** The types that a box can be filled with. */
  public static List<ElementType> types() {
    return Arrays.stream(ElementType.values()).filter(type -> piecesOf(type).length > 0).toList();
  }

  public static int elementsPerCell(ElementType type) {
    return piecesOf(type).length;
  }

  /** Has the region {@code box} and the boundaries {@code xmin} to {@code zmax}. */
  public static Mesh of(double[] from, double[] to, int[] cells, ElementType type) {
    return OrderElevation.to(new BoxMesh(type.plain(), cells).build(from, to), plain -> type);
  }

  private static int[][] piecesOf(ElementType type) {
    return switch (type.shape()) {
      case QUADRILATERAL -> SQUARE;
      case TRIANGLE -> TRIANGLES;
      case HEXAHEDRON -> CUBE;
      case WEDGE -> WEDGES;
      case TETRAHEDRON -> TETRAHEDRA;
      default -> new int[0][];
    };
  }

  private Mesh build(double[] from, double[] to) {
    int dimension = cells.length;
    int[] nodes = latticeNodes();
    int[] numbers = new int[strides[dimension]];
    double[] coordinates = new double[dimension * mark(nodes, numbers)];
    int[] steps = new int[dimension];
    for (int site = 0, count = 0; site < numbers.length; site++) {
      if (numbers[site] == 1) {
        place(from, to, steps, coordinates, count * dimension);
        numbers[site] = count++;
      }
      for (int axis = 0; axis < dimension && ++steps[axis] > type.order() * cells[axis]; axis++) {
        steps[axis] = 0;
      }
    }
    if (coordinates.length < dimension * numbers.length) {
      Arrays.setAll(nodes, i -> numbers[nodes[i]]);
    }
    Elements elements = Elements.uniform(type, nodes);
    List<Boundary> boundaries = new ArrayList<>();
    for (int axis = 0; axis < dimension; axis++) {
      boundaries.add(side(axis, 0));
      boundaries.add(side(axis, 1));
    }
    return new Mesh(
        dimension,
        Doubles.adopt(coordinates),
        elements,
        new int[elements.count()],
        List.of(Label.named("box")),
        boundaries);
  }

  /** Sets the sites that elements use to 1, and returns how many there are. */
  private int mark(int[] nodes, int[] sites) {
    if (type.order() == 1) {
      Arrays.fill(sites, 1);
      return sites.length;
    }
    for (int site : nodes) {
      sites[site] = 1;
    }
    return Arrays.stream(sites).sum();
  }

  private void place(double[] from, double[] to, int[] steps, double[] coordinates, int at) {
    for (int axis = 0; axis < steps.length; axis++) {
      int last = type.order() * cells[axis];
      coordinates[at + axis] =
          steps[axis] == last
              ? to[axis]
              : from[axis] + (to[axis] - from[axis]) * steps[axis] / last;
    }
  }

  private int[] latticeNodes() {
    IntList offsets = new IntList();
    for (int[] piece : pieces) {
      for (int node = 0; node < type.nodeCount(); node++) {
        int[] corners = type.cornersOf(node);
        int offset = 0;
        for (int axis = 0; axis < cells.length; axis++) {
          int bit = axis;
          offset +=
              strides[axis]
                  * (type.order()
                      * Arrays.stream(corners).map(corner -> piece[corner] >> bit & 1).sum()
                      / corners.length);
        }
        offsets.add(offset);
      }
    }
    int[] nodes = new int[Math.multiplyExact(cellCount(), offsets.size())];
    int[] own = offsets.toArray();
    for (int cell = 0, count = cellCount(); cell < count; cell += cells[0]) {
      int origin = 0;
      for (int axis = 1; axis < cells.length; axis++) {
        origin += strides[axis] * type.order() * index(cell, axis);
      }
      fillLine(origin, own, nodes, cell * own.length);
    }
    return nodes;
  }

  private void fillLine(int origin, int[] offsets, int[] nodes, int first) {
    for (int cell = 0, at = first; cell < cells[0]; cell++) {
      for (int offset : offsets) {
        nodes[at++] = origin + cell * type.order() + offset;
      }
    }
  }

  private Boundary side(int axis, int end) {
    IntList facesOfCell = new IntList();
    for (int piece = 0; piece < pieces.length; piece++) {
      int[] corners = pieces[piece];
      for (int face = 0; face < type.shape().faceCount(); face++) {
        if (type.linear().faceNodes(face).stream()
            .allMatch(corner -> (corners[corner] >> axis & 1) == end)) {
          facesOfCell.add(Faces.of(piece, face));
        }
      }
    }
    int before = Arrays.stream(cells, 0, axis).reduce(1, (a, b) -> a * b);
    IntList faces = new IntList();
    for (int i = 0, count = cellCount() / cells[axis]; i < count; i++) {
      int cell = i % before + before * (end * (cells[axis] - 1) + cells[axis] * (i / before));
      for (int k = 0; k < facesOfCell.size(); k++) {
        faces.add(facesOfCell.get(k) + Faces.of(cell * pieces.length, 0));
      }
    }
    return new Boundary(
        Label.named("xyz".charAt(axis) + (end == 0 ? "min" : "max")),
        Arrays.stream(faces.toArray()));
  }

  private int cellCount() {
    return Arrays.stream(cells).reduce(1, Math::multiplyExact);
  }

  private int index(int cell, int axis) {
    int rest = cell;
    for (int before = 0; before < axis; before++) {
      rest /= cells[before];
    }
    return rest % cells[axis];
  }
}
