package dev.quartet.formats.internal.abaqus;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.formats.internal.mesh.TextLines.Line;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;

/** The one instance of a part: translated first, and then rotated about an axis. */
final class Instance {
  private final String name;
  private final double[] translation;
  private final double[] origin;
  private final double[] axis;
  private final double angle;

  Instance(String name, List<Line> data) {
    if (data.size() > 2) {
      throw data.get(2).fault("an instance has only a translation and a rotation");
    }
    this.name = name;
    translation = data.isEmpty() ? new double[3] : numbers(data.get(0), 3);
    double[] rotation = data.size() < 2 ? new double[7] : numbers(data.get(1), 7);
    origin = Arrays.copyOf(rotation, 3);
    angle = Math.toRadians(rotation[6]);
    double[] direction = Points.difference(Arrays.copyOfRange(rotation, 3, 6), origin);
    double length = Points.length(direction);
    if (angle != 0 && !(length > 0 && Double.isFinite(length))) {
      throw data.get(1).fault("the two points of the axis of rotation give no direction");
    }
    axis = angle == 0 ? direction : Vectors.times(1 / length, direction);
  }

  String name() {
    return name;
  }

  /** Moves one of some points, by Rodrigues' formula. */
  void place(double[] coordinates, int node) {
    double[] point =
        Vectors.plus(Arrays.copyOfRange(coordinates, 3 * node, 3 * node + 3), 1, translation);
    if (angle != 0) {
      double[] arm = Points.difference(point, origin);
      point = Vectors.plus(origin, Math.cos(angle), arm);
      Vectors.addTo(point, Math.sin(angle), Points.cross(axis, arm));
      Vectors.addTo(point, (1 - Math.cos(angle)) * Vectors.dot(axis, arm), axis);
    }
    System.arraycopy(point, 0, coordinates, 3 * node, 3);
  }

  /** Reads the numbers on a line. Omitted numbers are 0. */
  private static double[] numbers(Line line, int most) {
    List<String> fields = Keyword.fields(line.text());
    if (fields.size() > most) {
      throw line.expected("at most " + most + " numbers", line.text());
    }
    return Arrays.copyOf(
        fields.stream().mapToDouble(field -> field.isEmpty() ? 0 : line.real(field)).toArray(),
        most);
  }
}
