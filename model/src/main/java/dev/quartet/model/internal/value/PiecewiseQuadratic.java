package dev.quartet.model.internal.value;

import dev.quartet.fem.internal.space.NodalLaw;
import dev.quartet.numerics.internal.symbolic.Averageable;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A function of one number, replaced by quadratic pieces so that its integral over any range is
 * known. The pieces adapt to peaks and jumps. It covers all magnitudes that a temperature or a
 * concentration has, so it needs no range.
 */
public final class PiecewiseQuadratic implements UnaryFunction, Averageable, NodalLaw {
  /** The powers of two that the pieces cover, with both signs. */
  private static final int SMALLEST = -60;

  private static final int LARGEST = 90;

  /** Between these powers, as of temperatures, each octave is sampled finely: to 0.03 at 300. */
  private static final int FINE_FROM = -4;

  private static final int FINE_TO = 14;
  private static final int FINE_SAMPLES = 8192;
  private static final int COARSE_SAMPLES = 256;

  /** Of a piece, relative to the function there. */
  private static final double TOLERANCE = 1e-9;

  /** Pieces narrower than the samples serve jumps and kinks, and are limited in each octave. */
  private static final double NARROW_TOLERANCE = 1e-5;

  private static final int NARROW_PIECES = 2000;
  private static final double NARROWEST = 1e-12;

  /**
   * Where the function is below this share of its largest in the octave, that share is its scale.
   */
  private static final double TAIL = 1e-3;

  /** The function at the start, the middle and the end of a range. */
  private record Piece(double from, double to, double first, double middle, double last) {
    double at(double x) {
      double s = (x - from) / (to - from);
      return first + s * (linear() + s * quadratic());
    }

    double slopeAt(double x) {
      return (linear() + 2 * quadratic() * (x - from) / (to - from)) / (to - from);
    }

    /** By Simpson's rule, which is exact. Where the function is undefined it adds nothing. */
    double integral(double a, double b) {
      double sum = (b - a) * (at(a) + 4 * at((a + b) / 2) + at(b)) / 6;
      return Double.isFinite(sum) ? sum : 0;
    }

    private double linear() {
      return 4 * (middle - first) - (last - first);
    }

    private double quadratic() {
      return 2 * (last - first) - 4 * (middle - first);
    }
  }

  private final List<Piece> pieces = new ArrayList<>();
  private final double[] starts;

  /** The integral up to the start of each piece, from a place where the function is moderate. */
  private final double[] integrals;

  /** {@code function} has one symbol. */
  public PiecewiseQuadratic(Expression function) {
    Fitter fitter = new Fitter(new Program(List.of(function)));
    for (int power = LARGEST; power > SMALLEST; power--) {
      fitter.fit(-Math.scalb(1.0, power), -Math.scalb(1.0, power - 1), power);
    }
    fitter.fit(-Math.scalb(1.0, SMALLEST), 0, SMALLEST);
    fitter.fit(0, Math.scalb(1.0, SMALLEST), SMALLEST);
    for (int power = SMALLEST + 1; power <= LARGEST; power++) {
      fitter.fit(Math.scalb(1.0, power - 1), Math.scalb(1.0, power), power);
    }
    starts = pieces.stream().mapToDouble(Piece::from).toArray();
    integrals = new double[starts.length];
    int origin = origin();
    for (int i = origin + 1; i < starts.length; i++) {
      integrals[i] = integrals[i - 1] + pieces.get(i - 1).integral(starts[i - 1], starts[i]);
    }
    for (int i = origin - 1; i >= 0; i--) {
      integrals[i] = integrals[i + 1] - pieces.get(i).integral(starts[i], starts[i + 1]);
    }
  }

  /** Integrals from a pole, such as that of 1/T², would lose the digits that matter. */
  private int origin() {
    return IntStream.range(0, starts.length)
        .filter(i -> starts[i] >= 0 && Double.isFinite(pieces.get(i).first))
        .boxed()
        .min(
            Comparator.comparingDouble(
                i -> Math.abs(pieces.get(i).first) * Math.max(starts[i], Double.MIN_NORMAL)))
        .orElse(0);
  }

  private int pieceAt(double x) {
    int found = Arrays.binarySearch(starts, x + 0.0);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  @Override
  public double apply(double x) {
    return pieces.get(pieceAt(x)).at(x);
  }

  @Override
  public double slopeAt(double x) {
    return pieces.get(pieceAt(x)).slopeAt(x);
  }

  @Override
  public Expression slope(Expression x) {
    return new Mean(this, true).of(x, x).times(2);
  }

  @Override
  public Expression meanBetween(Expression from, Expression to) {
    return new Mean(this, false).of(from, to);
  }

  private double mean(double low, double high) {
    int first = pieceAt(low);
    int last = pieceAt(high);
    if (first == last) {
      return (apply(low) + 4 * apply((low + high) / 2) + apply(high)) / 6;
    }
    return (pieces.get(first).integral(low, starts[first + 1])
            + (integrals[last] - integrals[first + 1])
            + pieces.get(last).integral(starts[last], high))
        / (high - low);
  }

  /** The derivative of the mean by its second limit. */
  private double meanSlope(double from, double to) {
    int piece = pieceAt(to);
    return piece == pieceAt(from)
        ? pieces.get(piece).slopeAt((from + 2 * to) / 3) / 2
        : (apply(to) - mean(Math.min(from, to), Math.max(from, to))) / (to - from);
  }

  public Antiderivative antiderivative() {
    return new Antiderivative(this);
  }

  /** The integral of a function, with some constant. */
  public record Antiderivative(PiecewiseQuadratic function) implements UnaryFunction, NodalLaw {
    @Override
    public double apply(double x) {
      int piece = function.pieceAt(x);
      return function.integrals[piece]
          + function.pieces.get(piece).integral(function.starts[piece], x);
    }

    @Override
    public double slopeAt(double x) {
      return function.apply(x);
    }

    @Override
    public Expression slope(Expression x) {
      return function.of(x);
    }
  }

  /** The mean between two arguments, or its derivative by the second. */
  private record Mean(PiecewiseQuadratic function, boolean derivative) implements Computable {
    @Override
    public void evaluate(double[][] operands, double[] result) {
      for (int i = 0; i < result.length; i++) {
        double from = operands[0][i];
        double to = operands[1][i];
        result[i] =
            derivative
                ? function.meanSlope(from, to)
                : function.mean(Math.min(from, to), Math.max(from, to));
      }
    }

    @Override
    public Expression differential(Expression node, List<Expression> changes) {
      Mean slope = new Mean(function, true);
      return derivative
          ? Expression.ZERO
          : slope
              .of(node.operand(1), node.operand(0))
              .times(changes.get(0))
              .plus(slope.of(node.operand(0), node.operand(1)).times(changes.get(1)));
    }
  }

  /** Samples an octave evenly, and halves a piece until it passes through its samples. */
  private final class Fitter {
    private final Program.Batch fine;
    private final Program.Batch coarse;
    private final Program.Batch single;
    private double[] points = {};
    private double[] values = {};
    private double floor;
    private int narrowLeft;

    Fitter(Program program) {
      fine = program.newBatch(FINE_SAMPLES + 1);
      coarse = program.newBatch(COARSE_SAMPLES + 1);
      single = program.newBatch(1);
    }

    void fit(double from, double to, int power) {
      boolean isFine = power > FINE_FROM && power <= FINE_TO;
      Program.Batch batch = isFine ? fine : coarse;
      points = batch.input(0);
      int count = points.length - 1;
      Arrays.setAll(points, i -> from + (to - from) * i / count);
      batch.run();
      values = batch.output(0);
      floor = TAIL * Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      narrowLeft = isFine ? NARROW_PIECES : NARROW_PIECES / 50;
      fitSamples(0, count);
    }

    private void fitSamples(int low, int high) {
      int middle = (low + high) / 2;
      Piece piece = new Piece(points[low], points[high], values[low], values[middle], values[high]);
      int at = low;
      while (at <= high && fits(piece, points[at], values[at], TOLERANCE)) {
        at++;
      }
      if (high - low == 2) {
        fitBetweenSamples(piece);
      } else if (at > high) {
        pieces.add(piece);
      } else {
        fitSamples(low, middle);
        fitSamples(middle, high);
      }
    }

    private void fitBetweenSamples(Piece piece) {
      double middle = (piece.from + piece.to) / 2;
      Piece left =
          new Piece(
              piece.from, middle, piece.first, valueAt((piece.from + middle) / 2), piece.middle);
      Piece right =
          new Piece(middle, piece.to, piece.middle, valueAt((middle + piece.to) / 2), piece.last);
      if ((fits(piece, (piece.from + middle) / 2, left.middle, NARROW_TOLERANCE)
              && fits(piece, (middle + piece.to) / 2, right.middle, NARROW_TOLERANCE))
          || piece.to - piece.from <= NARROWEST * Math.abs(middle)
          || narrowLeft-- <= 0) {
        pieces.add(piece);
      } else {
        fitBetweenSamples(left);
        fitBetweenSamples(right);
      }
    }

    private boolean fits(Piece piece, double x, double value, double tolerance) {
      double fitted = piece.at(x);
      return Double.isFinite(value)
          ? Math.abs(fitted - value) <= tolerance * Math.max(floor, Math.abs(value))
          : !Double.isFinite(fitted);
    }

    private double valueAt(double x) {
      single.input(0)[0] = x;
      single.run();
      return single.output(0)[0];
    }
  }
}
