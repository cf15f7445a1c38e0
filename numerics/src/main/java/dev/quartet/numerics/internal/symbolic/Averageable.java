package dev.quartet.numerics.internal.symbolic;

/** A function of one number that knows its exact mean over any range. */
public interface Averageable extends Operation {
  Expression meanBetween(Expression from, Expression to);
}
