package dev.quartet.model.internal.value;

import dev.quartet.fem.internal.space.NodalLaw;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Averageable;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** A piecewise linear function, given by a table of arguments and values. */
public final class Table implements UnaryFunction, Averageable, NodalLaw {
  /** How an argument outside the table's range is treated. */
  public enum Outside {
    ERROR,
    HOLD,
    EXTRAPOLATE
  }

  private final double[] arguments;
  private final double[] values;
  private final boolean extrapolates;
  private final UnaryFunction slope = new PiecewiseConstant(this::slopeAt);
  private final UnaryFunction row = new PiecewiseConstant(this::rowsUpTo);

  /** The arrays are not copied, so the caller must not modify them. The arguments must increase. */
  public Table(double[] arguments, double[] values, boolean extrapolates) {
    this.arguments = arguments;
    this.values = values;
    this.extrapolates = extrapolates;
  }

  static Expression lookUp(
      List<CaseFiles.TableRow> rows, Outside outside, Expression argument, Place place) {
    if (rows.size() < 2) {
      throw place.error("a table needs at least two rows; for a constant, give the number alone");
    }
    for (int i = 1; i < rows.size(); i++) {
      if (rows.get(i).argument() <= rows.get(i - 1).argument()) {
        throw rows.get(i)
            .place()
            .error(
                "the first column of a table must increase, but "
                    + Numbers.brief(rows.get(i).argument())
                    + " follows "
                    + Numbers.brief(rows.get(i - 1).argument())
                    + "; sort the rows and drop repeats");
      }
    }
    double first = rows.get(0).argument();
    double last = rows.get(rows.size() - 1).argument();
    Limit range =
        new Limit(
            first,
            last,
            false,
            value ->
                "the table covers the range "
                    + Numbers.brief(first)
                    + " to "
                    + Numbers.brief(last)
                    + " but is needed at "
                    + Numbers.brief(value)
                    + "; add rows, or set outside: hold or outside: extrapolate");
    return new Table(
            rows.stream().mapToDouble(CaseFiles.TableRow::argument).toArray(),
            rows.stream().mapToDouble(CaseFiles.TableRow::value).toArray(),
            outside == Outside.EXTRAPOLATE)
        .of(outside == Outside.ERROR ? new Checked(range, place).of(argument) : argument);
  }

  /** The number of rows up to an argument, which changes where the table changes slope. */
  public Expression row(Expression argument) {
    return row.of(argument);
  }

  /** The first column. */
  public DoubleStream arguments() {
    return Arrays.stream(arguments);
  }

  @Override
  public double apply(double x) {
    double at =
        extrapolates ? x : Math.max(arguments[0], Math.min(arguments[arguments.length - 1], x));
    int row = rowBelow(at);
    return values[row] + (at - arguments[row]) * slopeAbove(row);
  }

  @Override
  public double slopeAt(double x) {
    return extrapolates || (x >= arguments[0] && x <= arguments[arguments.length - 1])
        ? slopeAbove(rowBelow(x))
        : 0;
  }

  @Override
  public Expression slope(Expression x) {
    return slope.of(x);
  }

  @Override
  public Expression meanBetween(Expression from, Expression to) {
    return new Mean(this, false).of(from, to);
  }

  private int rowBelow(double x) {
    return Math.max(0, Math.min(arguments.length - 2, rowsUpTo(x) - 1));
  }

  private int rowsUpTo(double x) {
    int found = Arrays.binarySearch(arguments, x);
    return found >= 0 ? found + 1 : -found - 1;
  }

  private double slopeAbove(int row) {
    return (values[row + 1] - values[row]) / (arguments[row + 1] - arguments[row]);
  }

  private double mean(double low, double high) {
    int first = rowsUpTo(low);
    int end = rowsUpTo(high);
    if (first == end) {
      return apply((low + high) / 2);
    }
    double sum =
        (apply(low) + values[first]) * (arguments[first] - low)
            + (values[end - 1] + apply(high)) * (high - arguments[end - 1]);
    for (int row = first; row + 1 < end; row++) {
      sum += (values[row] + values[row + 1]) * (arguments[row + 1] - arguments[row]);
    }
    return sum / (2 * (high - low));
  }

  private record PiecewiseConstant(DoubleUnaryOperator function) implements UnaryFunction {
    @Override
    public double apply(double x) {
      return function.applyAsDouble(x);
    }

    @Override
    public Expression slope(Expression x) {
      return Expression.ZERO;
    }
  }

  /** The mean between two arguments, or its derivative by the second. */
  private record Mean(Table table, boolean derivative) implements Computable {
    @Override
    public void evaluate(double[][] operands, double[] result) {
      for (int i = 0; i < result.length; i++) {
        double from = operands[0][i];
        double to = operands[1][i];
        double mean = table.mean(Math.min(from, to), Math.max(from, to));
        result[i] =
            !derivative
                ? mean
                : table.rowsUpTo(from) == table.rowsUpTo(to)
                    ? table.slopeAt(to) / 2
                    : (table.apply(to) - mean) / (to - from);
      }
    }

    @Override
    public Expression differential(Expression node, List<Expression> changes) {
      Mean steepness = new Mean(table, true);
      return derivative
          ? Expression.ZERO
          : steepness
              .of(node.operand(1), node.operand(0))
              .times(changes.get(0))
              .plus(steepness.of(node.operand(0), node.operand(1)).times(changes.get(1)));
    }
  }
}
