package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds inverted or folded elements, and reorders the nodes of inverted ones. */
public final class Orientation {
  /** Elements thinner than this share of their length are flat. */
  private static final double FLAT = 1e-13;

  private final Mesh mesh;
  private final BitSet mirrored = new BitSet();
  private final Map<ElementType, double[][][]> slopes = new EnumMap<>(ElementType.class);

  private Orientation(Mesh mesh) {
    this.mesh = mesh;
    for (int element = 0; element < mesh.elementCount(); element++) {
      if (mesh.type(element).dimension() == mesh.dimension()) {
        mirrored.set(element, isMirrored(element));
      }
    }
  }

  /**
   * Reverses each inverted element, as for a file whose surfaces were meshed with either
   * orientation.
   */
  public static Mesh reverseEachInverted(Mesh mesh) {
    return new Orientation(mesh).turned();
  }

  /** Reverses all elements if all are inverted. If only some are, the mesh has folded over. */
  public static Mesh reverseIfAllInverted(Mesh mesh) {
    Orientation orientation = new Orientation(mesh);
    long solids =
        IntStream.range(0, mesh.elementCount())
            .filter(e -> mesh.type(e).dimension() == mesh.dimension())
            .count();
    int count = orientation.mirrored.cardinality();
    if (count > 0 && count < solids) {
      int odd =
          2L * count <= solids
              ? orientation.mirrored.nextSetBit(0)
              : orientation.mirrored.nextClearBit(0);
      throw new BadMesh(
          "the mesh folds over itself: "
              + Math.min(count, solids - count)
              + " of "
              + solids
              + " elements are inside out, first "
              + orientation.describe(odd)
              + "; use a map that is one to one");
    }
    return orientation.turned();
  }

  private boolean isMirrored(int element) {
    int dimension = mesh.dimension();
    double[][] tangents = new double[dimension][dimension];
    int signs = 0;
    for (double[][] atPoint :
        slopes.computeIfAbsent(mesh.type(element), Orientation::slopesAtGaussPoints)) {
      double lengths = 1;
      for (int k = 0; k < dimension; k++) {
        for (int axis = 0; axis < dimension; axis++) {
          double origin = mesh.coordinate(mesh.elements().node(element, 0), axis);
          double sum = 0;
          for (int local = 1; local < atPoint[k].length; local++) {
            sum +=
                atPoint[k][local]
                    * (mesh.coordinate(mesh.elements().node(element, local), axis) - origin);
          }
          tangents[k][axis] = sum;
        }
        lengths *= Points.length(tangents[k]);
      }
      double volume = Points.determinant(tangents);
      signs |= volume > FLAT * lengths ? 1 : volume < -FLAT * lengths ? 2 : 3;
    }
    if (signs == 3) {
      throw new BadMesh(
          describe(element) + " is folded or flat; move its nodes, or make the mesh finer there");
    }
    return signs == 2;
  }

  private static double[][][] slopesAtGaussPoints(ElementType type) {
    Quadrature rule = Quadrature.of(type.shape(), 2 * type.order());
    double[][][] slopes = new double[rule.size()][type.dimension()][];
    for (int q = 0; q < slopes.length; q++) {
      for (int axis = 0; axis < type.dimension(); axis++) {
        slopes[q][axis] = type.basis().at(rule.point(q), Basis.along(Basis.VALUE, axis));
      }
    }
    return slopes;
  }

  private String describe(int element) {
    return "element "
        + mesh.metadata().elementNumber(element)
        + " near "
        + Points.describe(mesh.cell(element).centre());
  }

  private Mesh turned() {
    if (mirrored.isEmpty()) {
      return mesh;
    }
    Map<ElementType, int[]> mirrors = new EnumMap<>(ElementType.class);
    Elements.Builder elements = new Elements.Builder();
    for (int element = 0; element < mesh.elementCount(); element++) {
      int[] nodes = mesh.elements().nodes(element);
      elements.add(
          mesh.type(element),
          mirrored.get(element)
              ? Arrays.stream(mirrors.computeIfAbsent(mesh.type(element), ElementType::mirror))
                  .map(local -> nodes[local])
                  .toArray()
              : nodes);
    }
    return mesh.withNodes(mesh.coordinates(), elements.build())
        .withBoundaries(
            mesh.boundaries().stream()
                .map(boundary -> boundary.mapFaces(this::turnedFace))
                .toList());
  }

  private int turnedFace(int face) {
    int element = Faces.element(face);
    return mirrored.get(element)
        ? Faces.of(element, mesh.type(element).mirroredFace(Faces.local(face)))
        : face;
  }
}
