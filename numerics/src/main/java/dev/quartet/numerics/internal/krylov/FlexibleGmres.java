package dev.quartet.numerics.internal.krylov;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Saad's flexible GMRES, whose right preconditioner may differ from one iteration to the next. */
public final class FlexibleGmres {
  private static final int GRAIN = 16_384;

  private final Workers workers;
  private final UnaryOperator<double[]> operator;
  private final double[] weights;
  private final double initialNorm;
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> directions = new ArrayList<>();

  /** The columns of the Hessenberg matrix, made triangular by Givens rotations. */
  private final List<double[]> triangle = new ArrayList<>();

  private final List<Rotation> rotations = new ArrayList<>();
  private double remaining = 1;

  private record Rotation(double cosine, double sine, double projection) {}

  /** Starts from zero. The residual is minimised after multiplying it by the weights. */
  public FlexibleGmres(
      UnaryOperator<double[]> operator, double[] rightHandSide, double[] weights, Workers workers) {
    this.workers = workers;
    this.operator = operator;
    this.weights = weights;
    initialNorm = Math.sqrt(Vectors.dot(rightHandSide, rightHandSide, weights));
    if (initialNorm == 0) {
      remaining = 0;
    }
    basis.add(Vectors.times(initialNorm == 0 ? 0 : 1 / initialNorm, rightHandSide));
  }

  public int iterations() {
    return directions.size();
  }

  /** The norm of the residual over that of the right-hand side. */
  public double relativeResidual() {
    return Math.abs(remaining);
  }

  public void iterate(UnaryOperator<double[]> preconditioner) {
    search(preconditioner.apply(basis.get(iterations())));
  }

  /** Extends the search space by a direction. */
  public void search(double[] direction) {
    int k = iterations();
    double[] image = operator.apply(direction);
    double[] column = new double[k + 1];
    for (int i = 0; i <= k; i++) {
      column[i] =
          project(image, i == 0 ? 0 : column[i - 1], basis.get(Math.max(0, i - 1)), basis.get(i));
    }
    double norm = Math.sqrt(project(image, column[k], basis.get(k), image));
    for (int i = 0; i < k; i++) {
      Rotation rotation = rotations.get(i);
      double upper = rotation.cosine * column[i] + rotation.sine * column[i + 1];
      column[i + 1] = rotation.cosine * column[i + 1] - rotation.sine * column[i];
      column[i] = upper;
    }
    double length = Math.hypot(column[k], norm);
    rotations.add(new Rotation(column[k] / length, norm / length, remaining * column[k] / length));
    remaining *= -norm / length;
    column[k] = length;
    triangle.add(column);
    directions.add(direction);
    double shrink = norm == 0 ? 0 : 1 / norm;
    for (int i = 0; i < image.length; i++) {
      image[i] *= shrink;
    }
    basis.add(image);
  }

  /**
   * One step of modified Gram-Schmidt: subtracts a multiple of {@code taken} from the image, and
   * returns the weighted dot product of the result with {@code other}.
   */
  private double project(double[] image, double amount, double[] taken, double[] other) {
    return workers
        .sums(
            image.length,
            GRAIN,
            (from, to) -> {
              double sum = 0;
              for (int i = from; i < to; i++) {
                image[i] -= amount * taken[i];
                sum += (image[i] * weights[i]) * (other[i] * weights[i]);
              }
              return new double[] {sum};
            })[0];
  }

  public double[] solution() {
    double[] solution = new double[weights.length];
    double[] amounts = rotations.stream().mapToDouble(Rotation::projection).toArray();
    for (int k = iterations() - 1; k >= 0; k--) {
      double[] column = triangle.get(k);
      double amount = amounts[k] / column[k];
      for (int i = 0; i < k; i++) {
        amounts[i] -= column[i] * amount;
      }
      Vectors.addTo(solution, amount * initialNorm, directions.get(k));
    }
    return solution;
  }
}
