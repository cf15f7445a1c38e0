package dev.quartet.physics.thermal.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mapping.InterpolationSource;
import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.mapping.Overlaps;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Section;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.text.Numbers;
import dev.quartet.physics.thermal.internal.view.EnclosureGeometry;
import dev.quartet.physics.thermal.internal.view.Polygon;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Facets from a separate mesh, which is usually coarser. Each face of the heat mesh is divided
 * among the facets that it lies on.
 */
final class CoarseFacets implements Faceting {
  /**
   * The largest relative difference in area between facets and faces. A chord differs from its arc
   * by less, and a missing or doubled layer of faces by more.
   */
  private static final double MISFIT = 0.25;

  private final EnclosureSurface walls;
  private final boolean axisymmetric;
  private final Domain heat;
  private final int[] origins;
  private final int[] faces;
  private final SparseMatrix cover;
  private @Nullable Transfer motion;

  CoarseFacets(EnclosureSurface walls, Domain heat, boolean axisymmetric, Section keys) {
    this.walls = walls;
    this.heat = heat;
    this.axisymmetric = axisymmetric;
    origins = walls.faces();
    Mesh mesh = heat.mesh();
    Locator locator = Locator.ofFaces(walls.mesh(), Arrays.stream(origins));
    double reach =
        Overlaps.GAP
            * Arrays.stream(origins)
                .mapToDouble(origin -> walls.mesh().faceCell(origin).extent().diagonal())
                .max()
                .orElseThrow();
    boolean named = EnclosureSurface.areNamedIn(mesh, keys);
    Map<Integer, Map<Integer, Double>> overlaps = new TreeMap<>();
    for (int face : named ? new EnclosureSurface(keys, heat, axisymmetric).faces() : surfaces()) {
      Cell cell = mesh.faceCell(face);
      Map<Integer, Double> shares = shares(face, locator, reach);
      if (named && shares.isEmpty()) {
        throw mismatch(
            keys, "the wall at " + Points.describe(cell.centre()) + " lies on none of its facets");
      }
      if (named
          || shares.values().stream().mapToDouble(share -> share).sum() > 0.25 * cell.size()) {
        overlaps.put(face, shares);
      }
    }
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
    double[] covered =
        cover.times(
            Arrays.stream(faces).mapToDouble(face -> mesh.faceCell(face).size()).toArray(),
            Workers.SERIAL);
    for (int facet = 0; facet < origins.length; facet++) {
      Cell cell = walls.mesh().faceCell(origins[facet]);
      if (!(Math.abs(covered[facet] / cell.size() - 1) <= MISFIT)) {
        throw mismatch(
            keys,
            "its facet at "
                + Points.describe(cell.centre())
                + " lies on "
                + Numbers.rounded(covered[facet] / cell.size(), 2)
                + " times its area of the heat mesh's surface");
      }
    }
  }

  private int[] surfaces() {
    Mesh mesh = heat.mesh();
    return Arrays.stream(mesh.topology().interfaces())
        .filter(face -> heat.contains(Faces.element(face)))
        .filter(face -> mesh.faceCell(face).type().dimension() == mesh.dimension() - 1)
        .toArray();
  }

  /** The area that a face has in common with each facet of the nearest wall that faces its way. */
  private Map<Integer, Double> shares(int face, Locator locator, double reach) {
    Cell cell = heat.mesh().faceCell(face);
    Map<Integer, Double> shares = new TreeMap<>();
    Map<Integer, Double> gaps = new HashMap<>();
    locator.near(
        cell.extent(),
        reach,
        origin -> {
          Cell other = walls.mesh().faceCell(origin);
          int facet = Arrays.binarySearch(origins, origin);
          // Where a gas meets a solid, the solid's face radiates. A face of the gas radiates only
          // on the outer boundary.
          for (Overlaps.Point point :
              Overlaps.of(cell, other, walls.isInward(origin) && !heat.isOuter(face))) {
            shares.merge(facet, point.weight(), Double::sum);
            gaps.merge(
                facet,
                Points.distance(
                    cell.position(point.onFirst().toArray()),
                    other.position(point.onSecond().toArray())),
                Math::min);
          }
        });
    double least = gaps.values().stream().min(Double::compare).orElse(0.0);
    double allowed = 2 * least + 0.1 * cell.extent().diagonal();
    shares.keySet().removeIf(facet -> requireNonNull(gaps.get(facet)) > allowed);
    return shares;
  }

  private BadInput mismatch(Section keys, String fault) {
    return keys.place()
        .error(
            fault
                + "; the extent of its mesh is "
                + walls.mesh().extent()
                + ", and of the heat mesh "
                + heat.mesh().extent()
                + ". Give both the same shape, and their walls the same names");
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
    Mesh moved =
        configuration.mesh() == heat.mesh() ? walls.mesh() : following(configuration.mesh());
    IntFunction<List<Polygon>> polygons = face -> walls.polygons(face, moved.faceCell(face));
    List<List<Polygon>> facets = Arrays.stream(origins).mapToObj(polygons).toList();
    List<Polygon> surfaces =
        Stream.concat(facets.stream(), walls.otherObstructions().mapToObj(polygons))
            .flatMap(List::stream)
            .toList();
    return new View(
        new EnclosureGeometry(facets, surfaces, walls.mirrors(), axisymmetric),
        Arrays.stream(origins).boxed().toList(),
        cover);
  }

  private Mesh following(Mesh displaced) {
    Mesh own = walls.mesh();
    if (motion == null) {
      motion =
          Transfer.toPoints(
              InterpolationSource.of(Space.isoparametric(Domain.whole(heat.mesh()))),
              own.nodeCount(),
              own::point,
              MappingKind.STATE,
              Workers.SERIAL);
    }
    double[] moves =
        motion.apply(
            Vectors.minus(displaced.coordinates().toArray(), heat.mesh().coordinates().toArray()),
            Workers.SERIAL);
    return own.withCoordinates(Doubles.adopt(Vectors.plus(own.coordinates().toArray(), 1, moves)));
  }
}
