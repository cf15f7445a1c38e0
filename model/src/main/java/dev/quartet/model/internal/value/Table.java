package dev.quartet.model.internal.value;

import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** A function that is linear between rows. */
public final class Table implements UnaryFunction {
  /** What a table gives beyond its first and last rows. */
  public enum Outside {
    ERROR,
    HOLD,
    EXTRAPOLATE
  }

  private final double[] arguments;
  private final double[] values;
  private final boolean extrapolates;
  private final UnaryFunction slope = new Slope();

  private Table(List<CaseFiles.TableRow> rows, boolean extrapolates) {
    arguments = rows.stream().mapToDouble(CaseFiles.TableRow::argument).toArray();
    values = rows.stream().mapToDouble(CaseFiles.TableRow::value).toArray();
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
    return new Table(rows, outside == Outside.EXTRAPOLATE)
        .of(outside == Outside.ERROR ? new Checked(range, place).of(argument) : argument);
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
  public Expression slope(Expression x) {
    return slope.of(x);
  }

  private int rowBelow(double x) {
    int found = Arrays.binarySearch(arguments, x);
    return Math.max(0, Math.min(arguments.length - 2, found >= 0 ? found : -found - 2));
  }

  private double slopeAbove(int row) {
    return (values[row + 1] - values[row]) / (arguments[row + 1] - arguments[row]);
  }

  private final class Slope implements UnaryFunction {
    @Override
    public double apply(double x) {
      return extrapolates || (x >= arguments[0] && x <= arguments[arguments.length - 1])
          ? slopeAbove(rowBelow(x))
          : 0;
    }

    @Override
    public Expression slope(Expression x) {
      return Expression.ZERO;
    }
  }
}
