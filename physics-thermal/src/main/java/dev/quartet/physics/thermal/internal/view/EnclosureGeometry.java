package dev.quartet.physics.thermal.internal.view;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * All that view factors depend on.
 *
 * @param facets each made of one or more polygons
 * @param surfaces all that may cast a shadow; bodies must be closed
 * @param refinement a power of 2, by which the pieces that are integrated over are smaller than
 *     usual
 */
public record EnclosureGeometry(
    List<List<Polygon>> facets,
    List<Polygon> surfaces,
    List<SymmetryPlane> mirrors,
    boolean axisymmetric,
    int refinement) {
  /** A point within this share of the geometry's size from a plane counts as lying in it. */
  private static final double ROUNDING = 1e-8;

  /** So do those within this many units in the last place of their coordinates. */
  private static final int LAST_DIGITS = 16;

  public EnclosureGeometry(
      List<List<Polygon>> facets,
      List<Polygon> surfaces,
      List<SymmetryPlane> mirrors,
      boolean axisymmetric) {
    this(facets, surfaces, mirrors, axisymmetric, 1);
  }

  public EnclosureGeometry refined(int times) {
    return new EnclosureGeometry(facets, surfaces, mirrors, axisymmetric, times);
  }

  public double area(int facet) {
    return facets.get(facet).stream().mapToDouble(polygon -> polygon.area(axisymmetric)).sum();
  }

  /**
   * Computes the exchange areas in parallel. The result does not depend on the number of threads.
   */
  public ExchangeAreas exchangeAreas(Workers workers) {
    // Coordinates are taken relative to a point of the geometry, so that a model far from the
    // origin loses no digits.
    double[] origin =
        facets.stream()
            .flatMap(List::stream)
            .findFirst()
            .map(polygon -> polygon.centre.clone())
            .orElse(new double[3]);
    origin[0] = axisymmetric ? 0 : origin[0];
    UnaryOperator<List<Polygon>> shifted =
        polygons ->
            polygons.stream()
                .map(
                    polygon ->
                        new Polygon(
                            polygon.outline().stream()
                                .map(corner -> Points.difference(corner, origin))
                                .toList()))
                .toList();
    return new EnclosureGeometry(
            facets.stream().map(shifted).toList(),
            shifted.apply(surfaces),
            mirrors.stream()
                .map(mirror -> new SymmetryPlane(mirror.normal(), -mirror.distance(origin)))
                .toList(),
            axisymmetric,
            refinement)
        .exchangeAreas(LAST_DIGITS * Math.ulp(Points.length(origin)), workers);
  }

  private ExchangeAreas exchangeAreas(double coordinateError, Workers workers) {
    List<Polygon> radiating = facets.stream().flatMap(List::stream).toList();
    double size =
        BoundingBox.of(3, radiating.size(), (i, axis) -> radiating.get(i).centre[axis]).diagonal()
            + radiating.stream().mapToDouble(polygon -> polygon.radius).max().orElse(1);
    double rounding = Math.max(ROUNDING * size, coordinateError);
    List<UnaryOperator<Polygon>> images = SymmetryPlane.images(mirrors, size);
    Function<List<Polygon>, List<Polygon>> withImages =
        polygons -> images.stream().flatMap(image -> polygons.stream().map(image)).toList();
    Polygon[][] targets =
        facets.stream()
            .map(facet -> withImages.apply(facet).toArray(new Polygon[0]))
            .toArray(Polygon[][]::new);
    Obstructions obstructions =
        new Obstructions(
            withImages.apply(surfaces),
            Arrays.stream(targets).flatMap(Arrays::stream).toList(),
            axisymmetric,
            rounding);
    WorkspacePool<ExchangeAreaIntegrator> integrators =
        new WorkspacePool<>(
            () ->
                axisymmetric
                    ? new RingIntegrator(obstructions, rounding, refinement)
                    : new PolygonIntegrator(obstructions, rounding, refinement));
    float[][] rows = new float[facets.size()][];
    workers.forRanges(
        rows.length,
        8,
        (from, to) ->
            integrators.lend(
                integrator -> {
                  for (int i = from; i < to; i++) {
                    rows[i] = row(i, targets, integrator, size);
                  }
                }));
    return new ExchangeAreas(rows, size * size);
  }

  /** In units of the geometry's size squared, so that they fit single precision in any units. */
  private float[] row(
      int facet, Polygon[][] targets, ExchangeAreaIntegrator integrator, double size) {
    float[] row = new float[facet + 1];
    for (Polygon source : facets.get(facet)) {
      for (int other = 0; other <= facet; other++) {
        for (Polygon target : targets[other]) {
          row[other] += (float) (integrator.exchange(source, target) / (size * size));
        }
      }
    }
    return row;
  }

  /** A checksum of the geometry, which a view-factor file stores. */
  byte[] fingerprint() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      DoubleConsumer add =
          number ->
              digest.update(ByteBuffer.allocate(Double.BYTES).putDouble(number + 0.0).array());
      add.accept(axisymmetric ? 1 : 0);
      Stream.concat(facets.stream(), Stream.of(surfaces))
          .forEach(
              polygons -> {
                add.accept(polygons.size());
                polygons.forEach(
                    polygon ->
                        DoubleStream.concat(
                                DoubleStream.of(polygon.count), Arrays.stream(polygon.corners))
                            .forEach(add));
              });
      mirrors.forEach(
          mirror ->
              DoubleStream.concat(
                      Arrays.stream(mirror.normal().toArray()), DoubleStream.of(mirror.offset()))
                  .forEach(add));
      // Files from before there was a refinement stay valid.
      if (refinement > 1) {
        add.accept(refinement);
      }
      return digest.digest();
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
