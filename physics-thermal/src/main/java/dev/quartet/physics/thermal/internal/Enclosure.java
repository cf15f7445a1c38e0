package dev.quartet.physics.thermal.internal;

import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.text.Numbers;
import dev.quartet.physics.thermal.internal.view.EnclosureGeometry;
import dev.quartet.physics.thermal.internal.view.ExchangeAreas;
import dev.quartet.physics.thermal.internal.view.ViewFactorFile;
import dev.quartet.physics.thermal.internal.view.ViewFactors;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One radiation enclosure: maps the radiosity on faces to their irradiation, and updates the view
 * factors when the geometry changes.
 */
final class Enclosure {
  /**
   * Limits on the error of one facet's row sum, and of the mean row sum. The integration error is
   * smaller, and that of a hole in the enclosure larger.
   */
  private static final double WORST_ERROR = 0.08;

  private static final double MEAN_ERROR = 2e-3;

  /** Smoothing would hide a row sum this far above 1, but the result would be wrong. */
  private static final double WORST_EXCESS = 0.2;

  private final Section keys;
  private final Faceting faceting;
  private final int[] faces;
  private final boolean axisymmetric;
  private final Workers workers;
  private final Mesh mesh;

  /** Computed when first needed, so never on a machine that does not solve the radiation. */
  private @Nullable Geometry geometry;

  private @Nullable Smoothed smoothed;

  private record Geometry(
      DeformedConfiguration configuration, Faceting.View view, ExchangeAreas raw, double error) {}

  /**
   * The view factors with the areas of one configuration, and the maps from faces to facets and
   * back.
   */
  private record Smoothed(
      DeformedConfiguration configuration,
      ViewFactors factors,
      UnaryOperator<double[]> toFacets,
      SparseMatrix toFaces) {}

  Enclosure(Section keys, Faceting faceting, Mesh mesh, boolean axisymmetric, Workers workers) {
    this.keys = keys;
    this.faceting = faceting;
    this.axisymmetric = axisymmetric;
    this.workers = workers;
    faces = faceting.faces();
    this.mesh = mesh;
  }

  /**
   * Computes the view factors of the undeformed mesh. Throws {@link BadInput} if they show an error
   * in the geometry.
   */
  void prepare() {
    smoothed = smoothed();
  }

  private Geometry geometry() {
    if (geometry == null) {
      geometry =
          computeViewFactors(DeformedConfiguration.atRest(mesh), keys.find(EnclosureKeys.FILE));
    }
    return geometry;
  }

  private Smoothed smoothed() {
    if (smoothed == null) {
      smoothed = weigh(geometry(), geometry().configuration);
    }
    return smoothed;
  }

  /** The configuration for which the view factors were last computed. */
  DeformedConfiguration configurationOfViewFactors() {
    return geometry().configuration;
  }

  void returnTo(DeformedConfiguration configuration) {
    if (!configuration.absent().equals(configurationOfViewFactors().absent())
        || configuration.hasMovedFrom(configurationOfViewFactors(), faces, 0)) {
      geometry = computeViewFactors(configuration, Optional.empty());
      smoothed = null;
    }
  }

  Section keys() {
    return keys;
  }

  int[] faces() {
    return faces.clone();
  }

  /**
   * The largest difference of a row sum from 1, before smoothing. In an open enclosure, only sums
   * above 1 count.
   */
  double error() {
    return geometry().error;
  }

  /**
   * Updates the areas, on which conservation depends. The view factors are updated as often as the
   * keys say.
   */
  void follow(DeformedConfiguration configuration) {
    boolean changed = !configuration.absent().equals(configurationOfViewFactors().absent());
    boolean due =
        Math.abs(configuration.time() - configurationOfViewFactors().time())
                >= keys.get(EnclosureKeys.INTERVAL) * (1 - 1e-9)
            || configuration.time() == 0;
    if (changed
        || (due
            && configuration.hasMovedFrom(
                configurationOfViewFactors(), faces, keys.get(EnclosureKeys.TOLERANCE)))) {
      geometry = computeViewFactors(configuration, Optional.empty());
      smoothed = weigh(geometry, configuration);
    } else if (configuration.hasMovedFrom(smoothed().configuration, faces, 0)) {
      smoothed = weigh(geometry(), configuration);
    }
  }

  double[] irradiation(double[] radiosity, double ambient) {
    Smoothed now = smoothed();
    double[] leaving = now.toFacets.apply(radiosity);
    return now.toFaces.times(
        now.factors.irradiation(leaving, radiosityOfSurroundings(now.factors, leaving, ambient)),
        workers);
  }

  /**
   * The radiosity equation of one more grey surface, which sees itself wherever it sees no wall.
   */
  private double radiosityOfSurroundings(ViewFactors factors, double[] leaving, double blackBody) {
    double emissivity = keys.get(EnclosureKeys.AMBIENT_EMISSIVITY);
    double opening = factors.openArea();
    if (emissivity == 1 || opening == 0) {
      return blackBody;
    }
    double area = keys.find(EnclosureKeys.AMBIENT_AREA).orElse(opening);
    if (area < (1 - WORST_ERROR) * opening) {
      throw keys.place(EnclosureKeys.AMBIENT_AREA)
          .error(
              "is less than the "
                  + Numbers.rounded(opening, 4)
                  + " that closes the enclosure; give at least that, for the full circle if the"
                  + " problem is axisymmetric");
    }
    return (emissivity * area * blackBody + (1 - emissivity) * factors.escaping(leaving))
        / (emissivity * area + (1 - emissivity) * opening);
  }

  /** 1 for each face that is a wall now, and 0 for the others. */
  double[] exposure() {
    SparseMatrix toFaces = smoothed().toFaces;
    return toFaces.times(
        DoubleStream.generate(() -> 1).limit(toFaces.columnCount()).toArray(), workers);
  }

  /** Present if both boundaries have walls here. */
  Optional<DoubleSupplier> viewFactor(Name from, Name to) {
    List<IntPredicate> ends =
        Stream.of(from, to).map(name -> faceting.walls().named(List.of(name))).toList();
    Function<IntPredicate, IntPredicate> facets =
        named -> facet -> named.test(geometry().view.origins().get(facet));
    Faceting.View atRest =
        geometry == null ? faceting.at(DeformedConfiguration.atRest(mesh)) : geometry.view;
    return ends.stream().allMatch(named -> atRest.origins().stream().anyMatch(named::test))
        ? Optional.of(
            () -> smoothed().factors.between(facets.apply(ends.get(0)), facets.apply(ends.get(1))))
        : Optional.empty();
  }

  private Geometry computeViewFactors(DeformedConfiguration configuration, Optional<Path> file) {
    Faceting.View view = faceting.at(configuration);
    EnclosureGeometry scene = view.scene().refined(keys.get(EnclosureKeys.REFINEMENT));
    int count = scene.facets().size();
    if (ExchangeAreas.bytes(count) > 0.7 * (double) Runtime.getRuntime().maxMemory()) {
      throw keys.place()
          .error(
              "its "
                  + count
                  + " facets need "
                  + Numbers.bytes(ExchangeAreas.bytes(count))
                  + " for their view factors, more than the run has; give the radiation subsystem a"
                  + " coarser mesh of its own");
    }
    ExchangeAreas raw;
    try {
      raw =
          file.map(
                  path ->
                      ViewFactorFile.cached(scene, path, keys.place(EnclosureKeys.FILE), workers))
              .orElseGet(() -> scene.exchangeAreas(workers));
    } catch (BadMesh fault) {
      throw keys.place(EnclosureKeys.MIRRORS).error(fault.reason());
    }
    double[] sums = raw.times(DoubleStream.generate(() -> 1).limit(count).toArray(), workers);
    double[] areas = IntStream.range(0, count).mapToDouble(scene::area).toArray();
    double[] lacking =
        IntStream.range(0, count)
            .mapToDouble(i -> areas[i] > 0 ? 1 - sums[i] / areas[i] : 0)
            .toArray();
    boolean open = keys.has(EnclosureKeys.AMBIENT);
    requireSingle(view, lacking);
    if (!open && count > 0) {
      requireClosed(
          view,
          lacking,
          Vectors.dot(lacking, areas) / Arrays.stream(areas).sum(),
          configuration.time());
    }
    return new Geometry(
        configuration,
        view,
        raw,
        Arrays.stream(lacking)
            .map(lack -> open ? Math.max(0, -lack) : Math.abs(lack))
            .max()
            .orElse(0));
  }

  private void requireSingle(Faceting.View view, double[] lacking) {
    for (int facet = 0; facet < lacking.length; facet++) {
      if (-lacking[facet] > WORST_EXCESS) {
        throw keys.place()
            .error(
                "the view factors of "
                    + describe(view, facet)
                    + " add up to "
                    + Numbers.rounded(1 - lacking[facet], 3)
                    + "; look for walls or mirror images that overlap, or make the mesh finer"
                    + " there");
      }
    }
  }

  private String describe(Faceting.View view, int facet) {
    return "the face at "
        + Points.describe(faceting.walls().mesh().faceCell(view.origins().get(facet)).centre());
  }

  private void requireClosed(Faceting.View view, double[] lacking, double mean, double time) {
    int worst =
        IntStream.range(0, lacking.length)
            .boxed()
            .max(Comparator.comparingDouble(facet -> lacking[facet]))
            .orElseThrow();
    if (lacking[worst] > WORST_ERROR || mean > MEAN_ERROR) {
      String face = describe(view, worst);
      throw keys.place()
          .error(
              "the enclosure is not closed"
                  + (time > 0 ? " at t = " + Numbers.brief(time) : "")
                  + ": "
                  + Numbers.rounded(100 * mean, 2)
                  + "% of its radiation escapes, and "
                  + (lacking[worst] > 0.99
                      ? face + " sees no other, as if turned the wrong way"
                      : Numbers.rounded(100 * lacking[worst], 2) + "% from " + face)
                  + "; list the missing walls and no others, name its mirrors, or give an ambient"
                  + " temperature. A distorted element there can do this too");
    }
  }

  private Smoothed weigh(Geometry known, DeformedConfiguration configuration) {
    SparseMatrix cover = known.view.cover();
    double[] faceAreas =
        Arrays.stream(faces)
            .mapToObj(configuration.mesh()::faceCell)
            .mapToDouble(
                cell -> {
                  Quadrature rule =
                      PointSet.GAUSS.on(
                          cell.type()); // Uses the quadrature rule of the forms, so that energy is
                  // conserved exactly.
                  return IntStream.range(0, rule.size())
                      .mapToDouble(q -> rule.weight(q) * cell.measure(rule.point(q), axisymmetric))
                      .sum();
                })
            .toArray();
    double[] areas = cover.times(faceAreas, workers);
    UnaryOperator<double[]> toFacets =
        values -> {
          double[] sums =
              cover.times(
                  IntStream.range(0, values.length)
                      .mapToDouble(i -> values[i] * faceAreas[i])
                      .toArray(),
                  workers);
          Arrays.setAll(sums, i -> areas[i] > 0 ? sums[i] / areas[i] : 0);
          return sums;
        };
    double[] flatAreas =
        IntStream.range(0, areas.length).mapToDouble(known.view.scene()::area).toArray();
    return new Smoothed(
        configuration,
        new ViewFactors(known.raw, flatAreas, areas, keys.has(EnclosureKeys.AMBIENT), workers),
        toFacets,
        cover.transpose());
  }
}
