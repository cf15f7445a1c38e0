package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.Topology;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.physics.thermal.internal.view.EnclosureGeometry;
import dev.quartet.physics.thermal.internal.view.Polygon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each exposed face of the heat mesh is a facet. */
final class MeshFaceFacets implements Faceting {
  private final EnclosureSurface walls;
  private final boolean axisymmetric;
  private final int[] listed;
  private final int[] faces;

  /** If elements can be inactive, every face between two opaque elements may become a wall. */
  MeshFaceFacets(EnclosureSurface walls, boolean mayErode, boolean axisymmetric) {
    this.walls = walls;
    this.axisymmetric = axisymmetric;
    listed = walls.faces();
    Mesh mesh = walls.mesh();
    IntStream inner =
        IntStream.range(0, mayErode ? mesh.elementCount() : 0)
            .filter(walls::isOpaque)
            .flatMap(mesh.topology()::facesOf)
            .filter(
                face ->
                    mesh.topology().opposite(face) >= 0
                        && walls.isOpaque(Faces.element(mesh.topology().opposite(face)))
                        && walls.isWall(face));
    faces = IntStream.concat(Arrays.stream(listed), inner).sorted().distinct().toArray();
  }

  @Override
  public int[] faces() {
    return faces.clone();
  }

  @Override
  public EnclosureSurface walls() {
    return walls;
  }

  @Override
  public View at(DeformedConfiguration configuration) {
    Topology topology = walls.mesh().topology();
    BitSet hollow = openedElements(configuration.absent());
    IntPredicate present = face -> !configuration.absent().get(Faces.element(face));
    IntPredicate before =
        face -> topology.opposite(face) >= 0 && hollow.get(Faces.element(topology.opposite(face)));
    List<Integer> exposed =
        Arrays.stream(faces)
            .filter(present.and(before.or(face -> Arrays.binarySearch(listed, face) >= 0)))
            .boxed()
            .toList();
    IntFunction<List<Polygon>> polygons =
        face -> walls.polygons(face, configuration.mesh().faceCell(face));
    List<List<Polygon>> facets = exposed.stream().map(polygons::apply).toList();
    Triplets cover = new Triplets();
    IntStream.range(0, exposed.size())
        .forEach(facet -> cover.add(facet, Arrays.binarySearch(faces, exposed.get(facet)), 1));
    List<Polygon> surfaces =
        Stream.concat(facets.stream(), walls.otherObstructions().filter(present).mapToObj(polygons))
            .flatMap(List::stream)
            .toList();
    return new View(
        new EnclosureGeometry(facets, surfaces, walls.mirrors(), axisymmetric),
        exposed,
        cover.toMatrix(exposed.size(), faces.length));
  }

  /** The inactive elements that are connected to the enclosure, and so are part of it. */
  private BitSet openedElements(BitSet absent) {
    Topology topology = walls.mesh().topology();
    BitSet hollow = new BitSet();
    IntList pending = new IntList();
    Arrays.stream(listed).map(Faces::element).filter(walls::isOpaque).forEach(pending::add);
    while (pending.size() > 0) {
      int element = pending.removeLast();
      if (absent.get(element) && !hollow.get(element)) {
        hollow.set(element);
        topology
            .facesOf(element)
            .map(topology::opposite)
            .filter(face -> face >= 0)
            .forEach(face -> pending.add(Faces.element(face)));
      }
    }
    return hollow;
  }
}
