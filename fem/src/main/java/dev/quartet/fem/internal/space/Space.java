package dev.quartet.fem.internal.space;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.Bubbles;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A finite-element function space on a domain or on some of its faces. Its degrees of freedom
 * belong to nodes, elements or faces.
 */
public final class Space {
  private enum Kind {
    ALL_NODES,
    CORNERS,
    FACE_NODES,
    ELEMENTS,
    FACES,
    LOCAL
  }

  private final Domain domain;
  private final Kind kind;
  private final int[] faces;

  /** The node, or the element, that each function belongs to; and the other way round, or -1. */
  private final int[] sites;

  private final int[] indexOfSite;

  private final @Nullable LocalFunctions locals;
  private final Optional<CurvatureCorrection> curvatureCorrection;

  /** For each region, or empty. */
  private double[] scales = {};

  /** What multiplies a scaled space's functions in an element. */
  public record Scale(Space space) implements Symbol {}

  private Space(
      Domain domain, LocalFunctions locals, Optional<CurvatureCorrection> curvatureCorrection) {
    this.domain = domain;
    this.locals = locals;
    this.curvatureCorrection = curvatureCorrection;
    kind = Kind.LOCAL;
    faces = new int[0];
    sites = locals.nodes.toArray();
    indexOfSite = new int[0];
  }

  private Space(Domain domain, Kind kind, int[] faces) {
    locals = null;
    curvatureCorrection = Optional.empty();
    this.domain = domain;
    this.kind = kind;
    this.faces = faces;
    Mesh mesh = domain.mesh();
    BitSet used = new BitSet();
    switch (kind) {
      case ELEMENTS -> domain.elements().forEach(used::set);
      case FACES -> {}
      case FACE_NODES -> mesh.nodesOn(faces).forEach(used::set);
      default -> markNodes(used);
    }
    sites =
        switch (kind) {
          case FACES -> faces;
          case ALL_NODES, CORNERS -> mesh.nodeOrder().sorted(used);
          default -> used.stream().toArray();
        };
    indexOfSite = new int[kind == Kind.ELEMENTS ? mesh.elementCount() : mesh.nodeCount()];
    Arrays.fill(indexOfSite, -1);
    for (int index = 0; index < sites.length && kind != Kind.FACES; index++) {
      indexOfSite[sites[index]] = index;
    }
  }

  private void markNodes(BitSet used) {
    Mesh mesh = domain.mesh();
    boolean[] marks = new boolean[mesh.nodeCount()];
    for (int element = 0; element < mesh.elementCount(); element++) {
      for (int local = domain.contains(element) ? size(mesh.type(element)) : 0;
          local > 0;
          local--) {
        marks[mesh.elements().node(element, local - 1)] = true;
      }
    }
    used.set(0, marks.length);
    for (int node = 0; node < marks.length; node++) {
      if (!marks[node]) {
        used.clear(node);
      }
    }
  }

  /** The space of the elements' own shape functions. */
  public static Space isoparametric(Domain domain) {
    return new Space(domain, Kind.ALL_NODES, new int[0]);
  }

  /** Linear between the corners, as pressure is beside a quadratic velocity. */
  public static Space linear(Domain domain) {
    return new Space(domain, Kind.CORNERS, new int[0]);
  }

  /** Constant in each element. */
  public static Space perElement(Domain domain) {
    return new Space(domain, Kind.ELEMENTS, new int[0]);
  }

  /** Linear in each element, and with jumps between them. */
  public static Space discontinuous(Domain domain) {
    Basis linear = (domain.mesh().dimension() == 2 ? ElementType.TRI3 : ElementType.TET4).basis();
    return new Space(
        domain, new LocalFunctions(domain, type -> linear, false), CurvatureCorrection.of(domain));
  }

  /**
   * With jumps between elements, and constant or linear in each: an order below the element's own.
   */
  public static Space broken(Domain domain) {
    List<ElementType> simplices =
        List.of(ElementType.POINT1, ElementType.BAR2, ElementType.TRI3, ElementType.TET4);
    return new Space(
        domain,
        new LocalFunctions(
            domain, type -> simplices.get(type.order() == 1 ? 0 : type.dimension()).basis(), false),
        Optional.empty());
  }

  /** See {@link Bubbles}. */
  public static Space bubbles(Domain domain) {
    return new Space(domain, new LocalFunctions(domain, Bubbles::of, true), Optional.empty());
  }

  /** With the functions of some faces. Forms may use its values on those faces alone. */
  public static Space onFaces(Domain domain, int[] faces) {
    return new Space(domain, Kind.FACE_NODES, faces.clone());
  }

  /**
   * Constant on each of some faces, which must be in ascending order. For forms on those faces
   * alone.
   */
  public static Space perFace(Domain domain, int[] faces) {
    return new Space(domain, Kind.FACES, faces.clone());
  }

  /**
   * This space with each region's functions, but not its test functions, multiplied by a number.
   */
  public Space scaled(double[] byRegion) {
    Space scaled = new Space(domain, kind, faces);
    scaled.scales = byRegion.clone();
    return scaled;
  }

  public boolean isScaled() {
    return scales.length > 0;
  }

  public double scale(int element) {
    return isScaled() ? scales[mesh().region(element)] : 1;
  }

  /** Converts nodal mean values to the coefficients of a scaled space that give them. */
  public double[] unscaled(double[] atNodes) {
    if (!isScaled()) {
      return atNodes;
    }
    SparseMatrix means = toNodes();
    return IntStream.range(0, size())
        .mapToDouble(index -> atNodes[index] / means.get(sites[index], index))
        .toArray();
  }

  public Domain domain() {
    return domain;
  }

  public Mesh mesh() {
    return domain.mesh();
  }

  public boolean isOnFaces() {
    return kind == Kind.FACE_NODES || kind == Kind.FACES;
  }

  public boolean isPerElement() {
    return kind == Kind.ELEMENTS;
  }

  /** Whether it is constant on each of some faces, and has no value elsewhere. */
  public boolean isPerFace() {
    return kind == Kind.FACES;
  }

  public boolean hasFace(int face) {
    return Arrays.binarySearch(faces, face) >= 0;
  }

  /** Whether each function is 1 at a node of its own. */
  public boolean isNodal() {
    return kind == Kind.ALL_NODES || kind == Kind.CORNERS || kind == Kind.FACE_NODES;
  }

  /** The correction that is added to the reference coordinates of its functions, if any. */
  public Optional<CurvatureCorrection> curvatureCorrection() {
    return curvatureCorrection;
  }

  public int size() {
    return sites.length;
  }

  /** The number of functions on one element or face. */
  public int size(ElementType type) {
    return switch (kind) {
      case LOCAL -> requireNonNull(locals).basis(type).size();
      case ELEMENTS, FACES -> 1;
      case CORNERS -> type.shape().cornerCount();
      case ALL_NODES, FACE_NODES -> type.nodeCount();
    };
  }

  public Basis basis(ElementType type) {
    return switch (kind) {
      case LOCAL -> requireNonNull(locals).basis(type);
      case ELEMENTS, FACES -> ElementType.POINT1.basis();
      case CORNERS -> type.linear().basis();
      case ALL_NODES, FACE_NODES -> type.basis();
    };
  }

  /** The number of one of an element's functions; -1 if the element has none. */
  public int index(int element, int local) {
    return indexIn(element, -1, local, mesh().elements().node(element, local));
  }

  /** The numbers of the functions that an element has, some perhaps repeatedly. */
  public void forEachIndex(int element, IntConsumer action) {

    if (kind == Kind.FACES) {
      int found = Arrays.binarySearch(faces, Faces.of(element, 0));
      for (int index = found >= 0 ? found : -found - 1;
          index < faces.length && Faces.element(faces[index]) == element;
          index++) {
        action.accept(index);
      }
      return;
    }
    Elements elements = mesh().elements();
    boolean plain = kind == Kind.ALL_NODES || kind == Kind.CORNERS;
    for (int local = 0, count = size(elements.type(element)); local < count; local++) {
      int index = plain ? indexOfSite[elements.node(element, local)] : index(element, local);
      if (index >= 0) {
        action.accept(index);
      }
    }
  }

  /**
   * {@link #indexIn} for several elements at once. Nodes and indices are ordered by local number
   * and then by element.
   */
  public void indicesIn(int[] elements, int localFace, int[] nodes, int count, int[] indices) {
    if (kind == Kind.ALL_NODES || kind == Kind.CORNERS) {
      for (int at = 0; at < count; at++) {
        indices[at] = indexOfSite[nodes[at]];
      }
    } else {
      for (int at = 0; at < count; at++) {
        indices[at] =
            indexIn(elements[at % elements.length], localFace, at / elements.length, nodes[at]);
      }
    }
  }

  /** Whether an element at a function's {@link #node} has that function. */
  public boolean isIn(int index, int element) {
    return switch (kind) {
      case ELEMENTS -> sites[index] == element;
      case FACES -> Faces.element(sites[index]) == element;
      case LOCAL -> requireNonNull(locals).has(element, index);
      default -> true;
    };
  }

  /**
   * The number of a function by its element, the face being looked at, its place there, and the
   * mesh's node in that place.
   */
  private int indexIn(int element, int localFace, int local, int node) {
    if (locals != null) {
      return locals.index(element, local);
    }
    if (kind == Kind.FACES) {
      return Arrays.binarySearch(faces, Faces.of(element, localFace));
    }
    int index = indexOfSite[kind == Kind.ELEMENTS ? element : node];
    return index >= 0 || kind != Kind.FACE_NODES ? index : anyIndexIn(element);
  }

  /**
   * Any valid index in the element. It can replace that of a function which is zero on the faces.
   */
  private int anyIndexIn(int element) {
    int index = -1;
    for (int local = 0; index < 0 && local < mesh().type(element).nodeCount(); local++) {
      index = indexOfSite[mesh().elements().node(element, local)];
    }
    return index;
  }

  /** The number of the function at a node, or -1. */
  public int indexAt(int node) {
    return isNodal() ? indexOfSite[node] : -1;
  }

  /** The node of a function, or the first node of its element. */
  public int node(int index) {
    return switch (kind) {
      case FACES -> mesh().faceNodes(sites[index])[0];
      case ELEMENTS -> mesh().elements().node(sites[index], 0);
      default -> sites[index];
    };
  }

  /** Where a function is 1. */
  public double[] point(int index) {
    return kind == Kind.ELEMENTS ? mesh().cell(sites[index]).centre() : mesh().point(sites[index]);
  }

  public BoundingBox extent() {
    int[] nodes =
        isPerElement() || kind == Kind.LOCAL
            ? cells().flatMap(element -> Arrays.stream(mesh().elements().nodes(element))).toArray()
            : sites;
    return BoundingBox.of(
        mesh().dimension(), nodes.length, (i, axis) -> mesh().coordinate(nodes[i], axis));
  }

  /** The elements or faces that the functions live on. */
  public IntStream cells() {
    return isOnFaces() ? Arrays.stream(faces) : domain.elements();
  }

  public Cell cell(int id) {
    return isOnFaces() ? mesh().faceCell(id) : mesh().cell(id);
  }

  /** The number of one of the functions on one of {@link #cells}. */
  public int index(int id, Cell cell, int local) {
    return locals != null
        ? locals.index(id, local)
        : indexOfSite[kind == Kind.ELEMENTS ? id : cell.node(local)];
  }

  /** For each function, the number from 0 of the connected piece of the domain that it is on. */
  public int[] pieces() {
    return ConnectedComponents.of(this);
  }

  /** For a space of elements: the mean in each of values at the mesh's nodes. */
  public double[] meansOf(double[] atNodes) {
    return cells()
        .mapToDouble(
            element ->
                Arrays.stream(mesh().elements().nodes(element))
                    .mapToDouble(node -> atNodes[node])
                    .average()
                    .orElseThrow())
        .toArray();
  }

  /**
   * The matrix that gives a function's values at the mesh's nodes: 0 outside its domain, and the
   * mean where it is discontinuous.
   */
  public SparseMatrix toNodes() {
    Triplets weights = new Triplets();
    if (isNodal() && !isScaled()) {
      IntStream.range(0, size()).forEach(index -> weights.add(sites[index], index, 1));
    }
    if (isScaled() || (kind != Kind.ALL_NODES && kind != Kind.FACE_NODES)) {
      addMeansOverCells(weights);
    }
    return weights.toMatrix(mesh().nodeCount(), size());
  }

  /** For the nodes whose value is not simply that of their own function. */
  private void addMeansOverCells(Triplets weights) {
    int[] counts = new int[mesh().nodeCount()];
    cells().flatMap(id -> Arrays.stream(nodesOf(id))).forEach(node -> counts[node]++);
    int[] ids = cells().toArray();
    for (int i = 0; i < ids.length; i++) {
      int[] nodes = nodesOf(ids[i]);
      for (int local = 0; local < nodes.length; local++) {
        int node = nodes[local];
        if (kind == Kind.FACES) {
          weights.add(node, i, 1.0 / counts[node]);
        } else if (isScaled() || indexAt(node) < 0) {
          double[] values = atNode(ids[i], local);
          for (int k = 0; k < values.length; k++) {
            if (Math.abs(values[k]) > 1e-12 * scale(ids[i])) {
              weights.add(node, index(ids[i], k), values[k] / counts[node]);
            }
          }
        }
      }
    }
  }

  /** The values of an element's functions at a reference point. */
  public double[] valuesAt(int element, double[] reference) {
    double[] point =
        curvatureCorrection.isEmpty()
            ? reference
            : mesh().cell(element).invertRoughly(mesh().cell(element).position(reference));
    return Vectors.times(scale(element), basis(mesh().type(element)).at(point, Basis.VALUE));
  }

  private double[] atNode(int element, int local) {
    return kind == Kind.ELEMENTS
        ? new double[] {1}
        : valuesAt(element, mesh().type(element).referenceNode(local));
  }

  private int[] nodesOf(int id) {
    return isOnFaces() ? mesh().faceNodes(id) : mesh().elements().nodes(id);
  }
}
