package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mapping.Nature;
import dev.quartet.fem.internal.mapping.Overlaps;
import dev.quartet.fem.internal.mapping.Source;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.physics.thermal.internal.view.Polygon;
import dev.quartet.physics.thermal.internal.view.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The facets come from a mesh of their own, usually coarser, and share out the faces that they lie
 * on.
 */
final class BorrowedFacets implements Faceting {
  private final Walls walls;
  private final boolean axisymmetric;
  private final Domain heat;
  private final int[] origins;
  private final int[] faces;
  private final SparseMatrix cover;
  private @Nullable Transfer motion;

  BorrowedFacets(Walls walls, Domain heat, boolean axisymmetric, Place place) {
    this.walls = walls;
    this.heat = heat;
    this.axisymmetric = axisymmetric;
    origins = walls.faces();
    Mesh mesh = heat.mesh();
    Locator near = Locator.ofFaces(walls.mesh(), Arrays.stream(origins));
    Map<Integer, Map<Integer, Double>> overlaps = new TreeMap<>();
    Arrays.stream(mesh.topology().interfaces())
        .filter(
            face ->
                heat.contains(Faces.element(face))
                    && mesh.faceCell(face).type().dimension() == mesh.dimension() - 1)
        .forEach(
            face -> {
              Cell cell = mesh.faceCell(face);
              Map<Integer, Double> shares = new TreeMap<>();
              // Where a gas meets a solid, the solid's face radiates; a gas's own face only at the
              // mesh's edge.
              near.near(
                  cell.extent(),
                  Overlaps.GAP * cell.extent().diagonal(),
                  origin ->
                      Overlaps.of(
                              cell,
                              walls.mesh().faceCell(origin),
                              walls.isInward(origin) && !heat.isOuter(face))
                          .forEach(
                              point ->
                                  shares.merge(
                                      Arrays.binarySearch(origins, origin),
                                      point.weight(),
                                      Double::sum)));
              if (shares.values().stream().mapToDouble(share -> share).sum() > 0.5 * cell.size()) {
                overlaps.put(face, shares);
              }
            });
    faces = overlaps.keySet().stream().mapToInt(face -> face).toArray();
    Triplets shares = new Triplets();
    overlaps.forEach(
        (face, parts) ->
            parts.forEach(
                (facet, area) ->
                    shares.add(
                        facet,
                        Arrays.binarySearch(faces, face),
                        area / parts.values().stream().mapToDouble(share -> share).sum())));
    cover = shares.toMatrix(origins.length, faces.length);
    IntStream.range(0, origins.length)
        .filter(facet -> cover.sparsity().start(facet) == cover.sparsity().end(facet))
        .findFirst()
        .ifPresent(
            facet -> {
              throw place.error(
                  "its facet at "
                      + Points.describe(walls.mesh().faceCell(origins[facet]).centre())
                      + " lies on no surface of the heat mesh; the extent of its mesh is "
                      + walls.mesh().extent()
                      + ", and of that "
                      + mesh.extent()
                      + ". Give both the same shape");
            });
  }

  @Override
  public int[] faces() {
    return faces.clone();
  }

  @Override
  public Walls walls() {
    return walls;
  }

  @Override
  public View at(Posture posture) {
    Mesh moved = posture.mesh() == heat.mesh() ? walls.mesh() : following(posture.mesh());
    IntFunction<List<Polygon>> polygons = face -> walls.polygons(face, moved.faceCell(face));
    List<List<Polygon>> facets = Arrays.stream(origins).mapToObj(polygons).toList();
    List<Polygon> surfaces =
        Stream.concat(facets.stream(), walls.bystanders().mapToObj(polygons))
            .flatMap(List::stream)
            .toList();
    return new View(
        new Scene(facets, surfaces, walls.mirrors(), axisymmetric),
        Arrays.stream(origins).boxed().toList(),
        cover);
  }

  private Mesh following(Mesh displaced) {
    Mesh own = walls.mesh();
    if (motion == null) {
      motion =
          Transfer.toPoints(
              Source.of(Space.isoparametric(Domain.whole(heat.mesh()))),
              own.nodeCount(),
              own::point,
              Nature.STATE,
              Workers.SERIAL);
    }
    double[] moves =
        motion.apply(
            Vectors.minus(displaced.coordinates().toArray(), heat.mesh().coordinates().toArray()),
            Workers.SERIAL);
    return own.withCoordinates(Doubles.adopt(Vectors.plus(own.coordinates().toArray(), 1, moves)));
  }
}
