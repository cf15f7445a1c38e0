package dev.quartet.numerics.internal.algebra;

/** A linear operator that is given only by its products with vectors (matrix-free). */
public interface Operator {
  double[] times(double[] x);

  /** Returns |A| |x|: the size of each row's terms before they cancel. */
  double[] magnitudeTimes(double[] x);

  /** Returns row weights that make the equations comparable, given the scale of each unknown. */
  default double[] weights(double[] scales, double[] rightHandSide) {
    double[] weights = magnitudeTimes(scales);
    for (int i = 0; i < weights.length; i++) {
      double size = Math.max(weights[i], Math.abs(rightHandSide[i]));
      weights[i] = size > Double.MIN_NORMAL ? 1 / size : 0;
    }
    return weights;
  }
}
