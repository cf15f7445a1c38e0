package dev.quartet.fem.internal.element;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A quadrature rule: points and positive weights on a reference cell. */
public final class Quadrature {
  private final List<double[]> points = new ArrayList<>();
  private final List<Double> weights = new ArrayList<>();

  private static final Map<List<Object>, Quadrature> KNOWN = new ConcurrentHashMap<>();

  private Quadrature() {}

  /** A rule that is exact for polynomials of a degree. */
  public static Quadrature of(Shape shape, int degree) {
    return KNOWN.computeIfAbsent(List.of(shape, degree), key -> make(shape, degree));
  }

  private static Quadrature make(Shape shape, int degree) {
    Quadrature line = gauss(degree / 2 + 1);
    return switch (shape) {
      case POINT -> at(new double[0]);
      case LINE -> line;
      case QUADRILATERAL -> line.times(line);
      case HEXAHEDRON -> line.times(line).times(line);
      case TRIANGLE -> triangle(degree);
      case TETRAHEDRON -> tetrahedron(degree);
      case WEDGE -> triangle(degree).times(line);
      case PYRAMID -> line.times(line).cone(degree);
    };
  }

  /** The given points, each with weight 1. */
  public static Quadrature at(double[]... points) {
    Quadrature rule = new Quadrature();
    for (double[] point : points) {
      rule.add(1, point.clone());
    }
    return rule;
  }

  public int size() {
    return points.size();
  }

  public double[] point(int index) {
    return points.get(index).clone();
  }

  public double weight(int index) {
    return weights.get(index);
  }

  /** The same weights at other points. */
  public Quadrature map(UnaryOperator<double[]> move) {
    Quadrature rule = new Quadrature();
    for (int i = 0; i < size(); i++) {
      rule.add(weight(i), move.apply(point(i)));
    }
    return rule;
  }

  private void add(double weight, double... point) {
    weights.add(weight);
    points.add(point);
  }

  private static Quadrature gauss(int count) {
    Quadrature rule = new Quadrature();
    for (int i = 0; i < count; i++) {
      double x = -Math.cos(Math.PI * (i + 0.75) / (count + 0.5));
      double slope = 1;
      for (int iteration = 0; iteration < 8; iteration++) {
        double legendre = 1;
        double lower = 0;
        for (int n = 1; n <= count; n++) {
          double next = ((2 * n - 1) * x * legendre - (n - 1) * lower) / n;
          lower = legendre;
          legendre = next;
        }
        slope = count * (x * legendre - lower) / (x * x - 1);
        x -= legendre / slope;
      }
      rule.add(2 / ((1 - x * x) * slope * slope), x);
    }
    return rule;
  }

  private static Quadrature triangle(int degree) {
    Quadrature rule = new Quadrature();
    if (degree <= 1) {
      rule.add(0.5, 1.0 / 3, 1.0 / 3);
    } else if (degree <= 2) {
      rule.addOrbit(1.0 / 6, 1.0 / 6, 2);
    } else if (degree <= 4) {
      rule.addOrbit(0.11169079483900574, 0.4459484909159649, 2);
      rule.addOrbit(0.054975871827660935, 0.09157621350977074, 2);
    } else {
      return unitInterval(degree).cone(degree);
    }
    return rule;
  }

  private static Quadrature tetrahedron(int degree) {
    Quadrature rule = new Quadrature();
    if (degree <= 1) {
      rule.add(1.0 / 6, 0.25, 0.25, 0.25);
    } else if (degree <= 2) {
      rule.addOrbit(1.0 / 24, (5 - Math.sqrt(5)) / 20, 3);
    } else if (degree <= 5) {
      rule.addOrbit(0.018781320953002643, 0.3108859192633006, 3);
      rule.addOrbit(0.012248840519393659, 0.09273525031089122, 3);
      double near = 0.04550370412564965;
      for (int mask = 1; mask < 7; mask++) {
        int far = mask;
        rule.add(
            0.007091003462846911,
            IntStream.range(0, 3)
                .mapToDouble(axis -> (far >> axis & 1) == 1 ? 0.5 - near : near)
                .toArray());
      }
    } else {
      return triangle(degree).cone(degree);
    }
    return rule;
  }

  /** The points of a simplex with all barycentric coordinates but one equal. */
  private void addOrbit(double weight, double equal, int dimension) {
    for (int odd = -1; odd < dimension; odd++) {
      double[] point = new double[dimension];
      Arrays.fill(point, equal);
      if (odd >= 0) {
        point[odd] = 1 - dimension * equal;
      }
      add(weight, point);
    }
  }

  private static Quadrature unitInterval(int degree) {
    Quadrature rule = gauss(degree / 2 + 1).map(x -> new double[] {(1 + x[0]) / 2});
    rule.weights.replaceAll(weight -> weight / 2);
    return rule;
  }

  private Quadrature times(Quadrature line) {
    return sweep(line, height -> 1);
  }

  /** The conical product rule on the cone over this rule's cell, with its apex at height 1. */
  private Quadrature cone(int degree) {
    return sweep(unitInterval(degree + points.get(0).length), height -> 1 - height);
  }

  private Quadrature sweep(Quadrature line, DoubleUnaryOperator sizeAt) {
    Quadrature rule = new Quadrature();
    int dimension = points.get(0).length;
    for (int k = 0; k < line.size(); k++) {
      double height = line.point(k)[0];
      double size = sizeAt.applyAsDouble(height);
      for (int i = 0; i < size(); i++) {
        double[] point = Arrays.copyOf(Vectors.times(size, points.get(i)), dimension + 1);
        point[dimension] = height;
        rule.add(weight(i) * line.weight(k) * Math.pow(size, dimension), point);
      }
    }
    return rule;
  }
}
