package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Nodes, elements, and the regions and boundaries that name parts of them. Immutable. */
public final class Mesh {
  private final int dimension;
  private final Doubles coordinates;
  private final Elements elements;
  private final int[] regionOf;
  private final List<Label> regions;
  private final List<Boundary> boundaries;
  private final MeshMetadata metadata;
  private @Nullable Topology topology;
  private @Nullable NodeOrder nodeOrder;

  /** {@code regionOf} is not copied, so the caller must not modify it afterwards. */
  public Mesh(
      int dimension,
      Doubles coordinates,
      Elements elements,
      int[] regionOf,
      List<Label> regions,
      List<Boundary> boundaries) {
    this(dimension, coordinates, elements, regionOf, regions, boundaries, MeshMetadata.NONE);
  }

  /**
   * A mesh with metadata from its file. {@code regionOf} is not copied, so the caller must not
   * modify it afterwards.
   */
  public Mesh(
      int dimension,
      Doubles coordinates,
      Elements elements,
      int[] regionOf,
      List<Label> regions,
      List<Boundary> boundaries,
      MeshMetadata metadata) {
    if (elements.count() > Faces.ELEMENT_LIMIT) {
      throw new BadMesh(
          "the mesh has "
              + elements.count()
              + " elements, and the limit is "
              + Faces.ELEMENT_LIMIT
              + "; make it coarser");
    }
    this.metadata = metadata;
    this.dimension = dimension;
    this.coordinates = coordinates;
    this.elements = elements;
    this.regionOf = regionOf;
    this.regions = List.copyOf(regions);
    this.boundaries = List.copyOf(boundaries);
  }

  /** The number of coordinates of a node. */
  public int dimension() {
    return dimension;
  }

  public int nodeCount() {
    return coordinates.size() / dimension;
  }

  public int elementCount() {
    return elements.count();
  }

  /** The coordinates, node after node. */
  public Doubles coordinates() {
    return coordinates;
  }

  public double coordinate(int node, int axis) {
    return coordinates.get(node * dimension + axis);
  }

  public double[] point(int node) {
    double[] point = new double[dimension];
    coordinates.copyTo(node * dimension, point, 0, dimension);
    return point;
  }

  public BoundingBox extent() {
    return BoundingBox.of(dimension, nodeCount(), this::coordinate);
  }

  public MeshMetadata metadata() {
    return metadata;
  }

  /** Whether another mesh has the same nodes in the same order, to single precision. */
  public boolean hasNodesOf(Mesh other) {
    if (other == this || other.dimension != dimension || other.nodeCount() != nodeCount()) {
      return other == this;
    }
    double rounding = 1e-6 * extent().diagonal();
    return IntStream.range(0, coordinates.size())
        .allMatch(i -> Math.abs(coordinates.get(i) - other.coordinates.get(i)) <= rounding);
  }

  public Elements elements() {
    return elements;
  }

  public ElementType type(int element) {
    return elements.type(element);
  }

  /** An element's place in {@link #regions}. */
  public int region(int element) {
    return regionOf[element];
  }

  public List<Label> regions() {
    return regions;
  }

  public List<Boundary> boundaries() {
    return boundaries;
  }

  public int[] faceNodes(int face) {
    int element = Faces.element(face);
    List<Integer> locals = type(element).faceNodes(Faces.local(face));
    int[] nodes = new int[locals.size()];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = elements.node(element, locals.get(i));
    }
    return nodes;
  }

  /** The nodes of some faces, each once and in ascending order. */
  public IntStream nodesOn(int[] faces) {
    return Arrays.stream(faces).flatMap(face -> Arrays.stream(faceNodes(face))).sorted().distinct();
  }

  public Cell cell(int element) {
    return new Cell(this, type(element), elements.nodes(element));
  }

  public Cell faceCell(int face) {
    return new Cell(this, type(Faces.element(face)).faceType(Faces.local(face)), faceNodes(face));
  }

  public synchronized Topology topology() {
    if (topology == null) {
      topology = new Topology(this);
    }
    return topology;
  }

  public synchronized NodeOrder nodeOrder() {
    if (nodeOrder == null) {
      nodeOrder = new NodeOrder(this);
    }
    return nodeOrder;
  }

  public Mesh withCoordinates(Doubles moved) {
    return new Mesh(dimension, moved, elements, regionOf, regions, boundaries, metadata);
  }

  /** With another number of coordinates for each node. */
  public Mesh inDimension(int other, Doubles otherCoordinates) {
    return new Mesh(other, otherCoordinates, elements, regionOf, regions, boundaries, metadata);
  }

  public Mesh withBoundaries(List<Boundary> others) {
    return withBoundaries(others, metadata);
  }

  public Mesh withBoundaries(List<Boundary> others, MeshMetadata otherDetails) {
    Mesh named =
        new Mesh(dimension, coordinates, elements, regionOf, regions, others, otherDetails);
    synchronized (this) {
      named.topology = topology;
    }
    return named;
  }

  /** With the same elements, in the same order, on other nodes. */
  Mesh withNodes(Doubles newCoordinates, Elements newElements) {
    return new Mesh(
        dimension, newCoordinates, newElements, regionOf, regions, boundaries, metadata);
  }
}
