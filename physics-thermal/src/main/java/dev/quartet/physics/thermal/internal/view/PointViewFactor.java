package dev.quartet.physics.thermal.internal.view;

import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The exact view factor from a point to the visible part of a polygon, found by clipping away the
 * shadows of obstructions.
 */
final class PointViewFactor {
  /** The most corners that an obstruction may have. */
  static final int CORNER_LIMIT = 8;

  private static final int ROOM = 3 * 64;

  private final Obstructions obstructions;
  private final double rounding;
  private final List<double[]> buffers = new ArrayList<>();
  private final double[] eye = new double[3];

  /**
   * The planes that bound each shadow, which lies on their positive sides, and the index at which
   * each shadow's planes end.
   */
  private double[] planes = new double[256];

  private final IntList ends = new IntList();
  private double[] normal = {};
  private boolean planar;

  PointViewFactor(Obstructions obstructions, double rounding) {
    this.obstructions = obstructions;
    this.rounding = rounding;
  }

  /**
   * From the point at some place in an array. The target must lie wholly in front of the normal.
   */
  double factor(double[] points, int at, double[] facing, Polygon target, IntList between) {
    System.arraycopy(points, at, eye, 0, 3);
    normal = facing;
    planar = target.count == 2;
    ends.clear();
    ends.add(0);
    for (int i = 0; i < between.size(); i++) {
      Polygon obstruction = obstructions.all.get(between.get(i));
      if (obstruction.height(eye, 0) > rounding) {
        addShadow(obstruction);
      }
    }
    return visible(target.corners, target.count, 1, 0);
  }

  private void addShadow(Polygon obstruction) {
    int at = ends.get(ends.size() - 1);
    if (planes.length < at + 4 * (obstruction.count + 1)) {
      planes = Arrays.copyOf(planes, 2 * planes.length);
    }
    double[] c = obstruction.corners;
    for (int i = 0; i < c.length; i += 3, at += 4) {
      int j = (i + 3) % c.length;
      double ax = c[i] - eye[0];
      double ay = c[i + 1] - eye[1];
      double az = c[i + 2] - eye[2];
      // A segment's ends stand for edges along z, one up and one down.
      double bx = planar ? 0 : c[j] - eye[0];
      double by = planar ? 0 : c[j + 1] - eye[1];
      double bz = planar ? (i == 0 ? -1 : 1) : c[j + 2] - eye[2];
      setPlane(at, by * az - bz * ay, bz * ax - bx * az, bx * ay - by * ax, eye);
    }
    setPlane(
        at,
        -obstruction.normal[0],
        -obstruction.normal[1],
        -obstruction.normal[2],
        obstruction.centre);
    ends.add(at + 4);
  }

  private void setPlane(int at, double x, double y, double z, double[] through) {
    planes[at] = x;
    planes[at + 1] = y;
    planes[at + 2] = z;
    planes[at + 3] = x * through[0] + y * through[1] + z * through[2];
  }

  /**
   * Cuts a piece along each side of the next shadow that falls on it, and goes on with what is
   * left.
   */
  private double visible(double[] piece, int count, int firstShadow, int depth) {
    int shadow = firstShadow;
    while (shadow < ends.size() && misses(shadow, piece, count)) {
      shadow++;
    }
    if (shadow == ends.size()) {
      return planar ? toSegment(piece) : toPolygon(piece, count);
    }
    while (buffers.size() < 3 * (depth + 1)) {
      buffers.add(new double[ROOM]);
    }
    double sum = 0;
    double[] rest = piece;
    for (int at = ends.get(shadow - 1), left = count, turn = 0;
        at < ends.get(shadow) && left > 0;
        at += 4) {
      if (least(at, 1, rest, left) < 0) {
        int lit = Polygon.clip(rest, left, planar, planes, at, -1, buffers.get(3 * depth + 2));
        sum += lit > 0 ? visible(buffers.get(3 * depth + 2), lit, shadow + 1, depth + 1) : 0;
        left = Polygon.clip(rest, left, planar, planes, at, 1, buffers.get(3 * depth + turn));
        rest = buffers.get(3 * depth + turn);
        turn = 1 - turn;
      }
    }
    return sum;
  }

  private boolean misses(int shadow, double[] piece, int count) {
    for (int at = ends.get(shadow - 1); at < ends.get(shadow); at += 4) {
      if (least(at, -1, piece, count) >= 0) {
        return true;
      }
    }
    return false;
  }

  private double least(int at, double side, double[] piece, int count) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < 3 * count; i += 3) {
      double height =
          side
              * (planes[at] * piece[i]
                  + planes[at + 1] * piece[i + 1]
                  + planes[at + 2] * piece[i + 2]
                  - planes[at + 3]);
      least = height < least ? height : least;
    }
    return least;
  }

  /** Half the difference of the sines at which the ends are seen. */
  private double toSegment(double[] ends) {
    return Math.abs(
            sine(ends[0] - eye[0], ends[1] - eye[1]) - sine(ends[3] - eye[0], ends[4] - eye[1]))
        / 2;
  }

  private double sine(double x, double y) {
    double length = Math.sqrt(x * x + y * y);
    return length > 0 ? (normal[0] * y - normal[1] * x) / length : 0;
  }

  /** Lambert's sum over the edges of the angles that they subtend. */
  private double toPolygon(double[] piece, int count) {
    double sum = 0;
    for (int i = 0, last = 3 * count - 3; i < 3 * count; last = i, i += 3) {
      double ax = piece[last] - eye[0];
      double ay = piece[last + 1] - eye[1];
      double az = piece[last + 2] - eye[2];
      double bx = piece[i] - eye[0];
      double by = piece[i + 1] - eye[1];
      double bz = piece[i + 2] - eye[2];
      double x = ay * bz - az * by;
      double y = az * bx - ax * bz;
      double z = ax * by - ay * bx;
      sum +=
          (normal[0] * x + normal[1] * y + normal[2] * z)
              * angleOverSine(x * x + y * y + z * z, ax * bx + ay * by + az * bz);
    }
    return Math.abs(sum) / (2 * Math.PI);
  }

  /**
   * The angle between two vectors over the length of their cross product. Most angles are small.
   */
  private static double angleOverSine(double crossSquared, double dot) {
    if (dot > 0 && crossSquared < 0.04 * dot * dot) {
      double t = crossSquared / (dot * dot);
      return (1 - t * (1.0 / 3 - t * (1.0 / 5 - t * (1.0 / 7 - t * (1.0 / 9 - t / 11))))) / dot;
    }
    return crossSquared > 0
        ? Math.atan2(Math.sqrt(crossSquared), dot) / Math.sqrt(crossSquared)
        : 0;
  }
}
