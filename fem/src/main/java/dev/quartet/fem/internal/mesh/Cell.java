package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The geometry of one element or face. It is meant for set-up and searches, and is too slow for
 * assembly.
 */
public final class Cell {
  private static final double CONVERGED = 1e-13;

  private final ElementType type;
  private final int[] nodes;
  private final double[][] points;

  Cell(Mesh mesh, ElementType type, int[] nodes) {
    this(type, nodes, Arrays.stream(nodes).mapToObj(mesh::point).toArray(double[][]::new));
  }

  private Cell(ElementType type, int[] nodes, double[][] points) {
    this.type = type;
    this.nodes = nodes;
    this.points = points;
  }

  /** A cell that belongs to no mesh. */
  public static Cell through(ElementType type, List<double[]> points) {
    return new Cell(type, new int[points.size()], points.toArray(new double[0][]));
  }

  public ElementType type() {
    return type;
  }

  /** The mesh's number of one of the cell's nodes. */
  public int node(int local) {
    return nodes[local];
  }

  public double[] point(int local) {
    return points[local].clone();
  }

  public double[] centre() {
    return position(type.shape().centre());
  }

  public BoundingBox extent() {
    return BoundingBox.of(points[0].length, points.length, (point, axis) -> points[point][axis]);
  }

  public double[] position(double[] reference) {
    return Vectors.plus(points[0], 1, offset(reference, Basis.VALUE));
  }

  /** The derivative of position along each reference axis. */
  private double[][] tangents(double[] reference) {
    double[][] tangents = new double[type.dimension()][];
    Arrays.setAll(tangents, axis -> offset(reference, Basis.along(Basis.VALUE, axis)));
    return tangents;
  }

  /** The Jacobian determinant: length, area or volume per unit of the reference cell's. */
  public double jacobianDeterminant(double[] reference) {
    return Math.sqrt(Math.max(0, Points.determinant(gram(tangents(reference)))));
  }

  /** The Jacobian determinant, times the circumference if the mesh is axisymmetric. */
  public double measure(double[] reference, boolean axisymmetric) {
    return jacobianDeterminant(reference)
        * (axisymmetric ? 2 * Math.PI * position(reference)[0] : 1);
  }

  /** Length, area or volume. */
  public double size() {
    Quadrature rule = Quadrature.of(type.shape(), 2 * type.order() - 1);
    return IntStream.range(0, rule.size())
        .mapToDouble(q -> rule.weight(q) * jacobianDeterminant(rule.point(q)))
        .sum();
  }

  /** For each node of a face, the integral of its function times the outward normal. */
  public double[][] nodalAreas(boolean axisymmetric) {
    double[][] areas = new double[points.length][points[0].length];
    Quadrature rule = Quadrature.of(type.shape(), 2 * type.order() + 2);
    for (int q = 0; q < rule.size(); q++) {
      double weight = rule.weight(q) * measure(rule.point(q), axisymmetric);
      double[] functions = type.basis().at(rule.point(q), Basis.VALUE);
      double[] normal = normal(rule.point(q));
      for (int local = 0; local < areas.length && weight != 0; local++) {
        Vectors.addTo(areas[local], weight * functions[local], normal);
      }
    }
    return areas;
  }

  /** The unit normal of a line in the plane or a surface in space: outward if it is a face. */
  public double[] normal(double[] reference) {
    double[][] tangents = tangents(reference);
    double[] normal =
        tangents.length == 1
            ? new double[] {tangents[0][1], -tangents[0][0]}
            : Points.cross(tangents[0], tangents[1]);
    return Vectors.times(1 / Points.length(normal), normal);
  }

  /**
   * Inverts the isoparametric map, extended beyond the cell's faces: returns the reference point
   * that maps nearest to a point. Empty if the iteration diverges, as it may for a distant point
   * and a curved cell.
   */
  public Optional<double[]> invert(double[] point) {
    double[] reference = type.shape().centre();
    double[] target = Points.difference(point, points[0]);
    for (int iteration = 0; iteration < 30; iteration++) {
      double[] step =
          leastSquares(
              tangents(reference), Points.difference(target, offset(reference, Basis.VALUE)));
      Vectors.addTo(reference, 1, step);
      double length = Points.length(step);
      if (length <= CONVERGED || (iteration >= 8 && length <= 1e-8)) {
        return Optional.of(reference);
      }
      if (!(length < 1e12)) {
        break;
      }
    }
    return Optional.empty();
  }

  /** Inverts the cell's map linearised at its centre. */
  public double[] invertRoughly(double[] point) {
    double[] centre = type.shape().centre();
    return Vectors.plus(
        centre, 1, leastSquares(tangents(centre), Points.difference(point, centre())));
  }

  /** The reference point, within the cell, that comes nearest to a point. */
  public double[] nearest(double[] point) {
    Optional<double[]> inside =
        invert(point).filter(reference -> type.shape().excess(reference) <= 1e-10);
    if (inside.isPresent()) {
      return inside.get();
    }
    double[] best = type.shape().centre();
    for (int face = 0; face < type.shape().faceCount(); face++) {
      double[] onFace = type.fromFace(face, face(face).nearest(point));
      best =
          Points.distance(position(onFace), point) < Points.distance(position(best), point)
              ? onFace
              : best;
    }
    return best;
  }

  private Cell face(int face) {
    List<Integer> locals = type.faceNodes(face);
    return new Cell(
        type.faceType(face),
        locals.stream().mapToInt(local -> nodes[local]).toArray(),
        locals.stream().map(local -> points[local]).toArray(double[][]::new));
  }

  /** Measured from the first node, so that a small cell far from the origin loses no digits. */
  private double[] offset(double[] reference, int derivative) {
    double[] weights = type.basis().at(reference, derivative);
    double[] sum = new double[points[0].length];
    for (int i = 1; i < points.length; i++) {
      for (int axis = 0; axis < sum.length; axis++) {
        sum[axis] += weights[i] * (points[i][axis] - points[0][axis]);
      }
    }
    return sum;
  }

  /** Cramer's rule, on the normal equations if the cell has fewer dimensions than its space. */
  private static double[] leastSquares(double[][] tangents, double[] miss) {
    boolean square = tangents.length == miss.length;
    double[][] columns = square ? tangents : gram(tangents);
    double[] target =
        square
            ? miss
            : Arrays.stream(tangents).mapToDouble(tangent -> Vectors.dot(tangent, miss)).toArray();
    double determinant = Points.determinant(columns);
    double[] step = new double[tangents.length];
    for (int axis = 0; axis < step.length; axis++) {
      double[][] replaced = columns.clone();
      replaced[axis] = target;
      step[axis] = Points.determinant(replaced) / determinant;
    }
    return step;
  }

  private static double[][] gram(double[][] tangents) {
    double[][] gram = new double[tangents.length][tangents.length];
    for (int i = 0; i < gram.length; i++) {
      for (int j = 0; j < gram.length; j++) {
        gram[i][j] = Vectors.dot(tangents[i], tangents[j]);
      }
    }
    return gram;
  }
}
