package dev.quartet.formats.internal.vtk;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.formats.internal.mesh.ElementList;
import dev.quartet.formats.internal.mesh.FileElement;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.vtk.VtuDocument.Tag;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the mesh of a .vtu file. Wedges may be either way round, as in any other file. */
public final class VtuReader {
  /** The cell arrays in which programs store regions and boundaries, the likeliest first. */
  private static final List<String> GROUP_ARRAYS =
      List.of(
          "region",
          "gmsh:physical",
          "CellEntityIds",
          "medit:ref",
          "MaterialIds",
          "material",
          "attribute",
          "cell_tags",
          "ObjectId",
          "ElementBlockIds",
          "block_id",
          "gmsh:geometrical");

  /** By VTK's type and the number of points. */
  private static final Map<List<Integer>, FileElement> CELLS = new HashMap<>();

  static {
    ElementType.standard().stream()
        .filter(type -> type.vtkOrder().length == type.nodeCount())
        .forEach(type -> define(type.vtkType(), type));
    // Polygons, pixels and voxels.
    define(7, ElementType.TRI3, ElementType.QUAD4);
    CELLS.put(List.of(8, 4), FileElement.of(ElementType.QUAD4, "0 1 3 2"));
    CELLS.put(List.of(11, 8), FileElement.of(ElementType.HEX8, "0 1 3 2 4 5 7 6"));
    // Lagrange cells. The order of a quadratic hexahedron's nodes depends on the release of VTK.
    define(68, ElementType.BAR2, ElementType.BAR3);
    define(69, ElementType.TRI3, ElementType.TRI6);
    define(70, ElementType.QUAD4, ElementType.QUAD9);
    define(71, ElementType.TET4, ElementType.TET10);
    define(72, ElementType.HEX8);
    define(73, ElementType.WEDGE6);
  }

  private final VtuDocument document;
  private final Tag piece;
  private final int pointCount;
  private final int cellCount;

  private VtuReader(VtuDocument document) {
    this.document = document;
    String type = document.root().get("type", "");
    if (!type.equals("UnstructuredGrid")) {
      throw document
          .root()
          .place()
          .error(
              "a VTK file of type "
                  + Spelling.quote(type)
                  + " is not supported; save the mesh as one unstructured grid (.vtu)");
    }
    List<Tag> pieces = document.named("Piece");
    if (pieces.isEmpty()) {
      throw document.root().fault("the file has no Piece");
    } else if (pieces.size() > 1) {
      throw pieces
          .get(1)
          .place()
          .error(
              "a second Piece is not supported; merge the pieces and their points into one grid");
    }
    piece = pieces.get(0);
    pointCount = piece.count("NumberOfPoints", "");
    cellCount = piece.count("NumberOfCells", "");
  }

  private static void define(int vtkType, ElementType... types) {
    for (ElementType type : types) {
      CELLS.put(List.of(vtkType, type.nodeCount()), FileElement.inOurOrder(type));
    }
  }

  public static RawMesh read(Path file) throws IOException {
    return new VtuReader(VtuDocument.read(file)).read(Place.of(file.toString(), 0));
  }

  private RawMesh read(Place file) {
    double[] coordinates = coordinates();
    ElementList elements = elements();
    Optional<Tag> groups =
        GROUP_ARRAYS.stream().flatMap(name -> find("CellData", name).stream()).findFirst();
    List<RawMesh.Block> blocks;
    if (groups.isPresent()) {
      int[] numbers = wholes(groups.get(), cellCount);
      blocks = elements.blocksByNumber(cell -> numbers[cell]);
    } else {
      blocks = elements.sort(cell -> ElementList.UNGROUPED, RawMesh.Role.SET).blocks();
    }
    return new RawMesh(
        file,
        "VTK XML"
            + groups.map(array -> ", groups from the array " + array.get("Name", "")).orElse(""),
        3,
        Doubles.adopt(coordinates),
        blocks,
        List.of(),
        List.of(),
        MeshMetadata.NONE,
        warnings());
  }

  private double[] coordinates() {
    Tag array =
        document.arraysIn("Points").stream()
            .findFirst()
            .orElseThrow(() -> piece.fault("the piece has no Points"));
    int components = array.count("NumberOfComponents", "3");
    if (components < 2 || components > 3) {
      throw array.fault("the points have " + components + " coordinates, and not 2 or 3");
    }
    double[] values = VtuArray.values(document, array, (long) components * pointCount);
    if (Vectors.firstNonFinite(values) >= 0) {
      throw array.fault("point " + Vectors.firstNonFinite(values) / components + " is not finite");
    }
    double[] coordinates = new double[3 * pointCount];
    Arrays.setAll(coordinates, i -> i % 3 < components ? values[i / 3 * components + i % 3] : 0);
    return coordinates;
  }

  private ElementList elements() {
    Tag typeArray = cellArray("types");
    Tag offsetArray = cellArray("offsets");
    Tag pointArray = cellArray("connectivity");
    int[] types = wholes(typeArray, cellCount);
    int[] ends = wholes(offsetArray, cellCount);
    for (int cell = 0; cell < cellCount; cell++) {
      if (ends[cell] < (cell == 0 ? 0 : ends[cell - 1])) {
        throw offsetArray.fault("the offsets do not ascend at cell " + cell);
      }
    }
    int[] points = wholes(pointArray, cellCount == 0 ? 0 : ends[cellCount - 1]);
    for (int point : points) {
      if (point < 0 || point >= pointCount) {
        throw pointArray.fault("a cell uses point " + point + ", and there are " + pointCount);
      }
    }
    ElementList elements = new ElementList();
    for (int cell = 0; cell < cellCount; cell++) {
      int[] nodes = Arrays.copyOfRange(points, cell == 0 ? 0 : ends[cell - 1], ends[cell]);
      FileElement kind = CELLS.get(List.of(types[cell], nodes.length));
      if (kind == null) {
        throw typeArray
            .place()
            .error(
                "cell "
                    + cell
                    + " has VTK type "
                    + types[cell]
                    + " with "
                    + nodes.length
                    + " points, which is not supported; use linear or quadratic cells, and no"
                    + " polyhedra");
      }
      elements.add(kind, nodes);
    }
    return elements;
  }

  private List<Problem> warnings() {
    return find("CellData", "vtkGhostType")
        .filter(array -> Arrays.stream(wholes(array, cellCount)).anyMatch(flags -> flags != 0))
        .map(
            array ->
                RawMesh.pieceWarning(
                    array.place(), "it has ghost cells", "merge the pieces into one grid"))
        .stream()
        .toList();
  }

  private Optional<Tag> find(String parent, String name) {
    return document.arraysIn(parent).stream()
        .filter(array -> array.get("Name", "").equalsIgnoreCase(name))
        .findFirst();
  }

  private Tag cellArray(String name) {
    return find("Cells", name).orElseThrow(() -> piece.fault("the piece's Cells have no " + name));
  }

  private int[] wholes(Tag array, int count) {
    double[] values = VtuArray.values(document, array, count);
    for (double value : values) {
      if (value != (int) value) {
        throw array.fault(
            "the array "
                + array.get("Name", "")
                + " has "
                + Numbers.brief(value)
                + ", and not a whole number up to "
                + Integer.MAX_VALUE);
      }
    }
    return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
  }
}
