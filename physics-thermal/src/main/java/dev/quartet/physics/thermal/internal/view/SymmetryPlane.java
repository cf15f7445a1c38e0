package dev.quartet.physics.thermal.internal.view;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/** A plane of symmetry: the points x with normal · x = offset. */
public record SymmetryPlane(Doubles normal, double offset) {
  private static final int IMAGE_LIMIT = 48;

  public double distance(double[] point) {
    return Vectors.dot(normal.toArray(), Arrays.copyOf(point, 3)) - offset;
  }

  private double[] reflect(double[] point) {
    return Vectors.plus(point, -2 * distance(point), normal.toArray());
  }

  private Polygon reflect(Polygon polygon) {
    List<double[]> outline = polygon.outline();
    outline.replaceAll(this::reflect);
    Collections.reverse(outline);
    return new Polygon(outline);
  }

  /** At other angles the images overlap. Both normals point out of the model. */
  private void verifyAngle(SymmetryPlane other) {
    double cosine = -Vectors.dot(normal.toArray(), other.normal.toArray());
    double angle = Math.acos(Math.max(-1, Math.min(1, cosine)));
    if (angle > 1e-3 && Math.abs(Math.PI / angle - Math.rint(Math.PI / angle)) > 1e-3) {
      throw new BadMesh(
          "two mirrors meet at "
              + Math.round(Math.toDegrees(angle))
              + " degrees, so their images overlap; model a wedge of 180 degrees over a whole"
              + " number");
    }
  }

  /**
   * The maps to each mirror image of the model, with the identity first. Throws {@link BadMesh} if
   * there are infinitely many.
   */
  static List<UnaryOperator<Polygon>> images(List<SymmetryPlane> mirrors, double size) {
    mirrors.forEach(mirror -> mirrors.forEach(mirror::verifyAngle));
    List<UnaryOperator<Polygon>> images = new ArrayList<>(List.of(UnaryOperator.identity()));
    List<double[]> probes =
        new ArrayList<>(List.of(new double[] {0.3183 * size, 0.5772 * size, 0.1414 * size}));
    for (int i = 0; i < images.size(); i++) {
      for (SymmetryPlane mirror : mirrors) {
        double[] probe = mirror.reflect(probes.get(i));
        UnaryOperator<Polygon> before = images.get(i);
        if (probes.stream().noneMatch(known -> Points.distance(known, probe) < 1e-4 * size)) {
          probes.add(probe);
          images.add(polygon -> mirror.reflect(before.apply(polygon)));
        }
      }
      if (images.size() > IMAGE_LIMIT) {
        throw new BadMesh(
            "the mirrors make more than "
                + IMAGE_LIMIT
                + " images, as parallel ones do; keep those that meet at a whole fraction of 180"
                + " degrees");
      }
    }
    return images;
  }
}
