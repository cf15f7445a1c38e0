package dev.quartet.numerics.internal.algebra;

/** A matrix that is known by what it does. */
public interface Operator {
  double[] times(double[] x);

  /** The size of each row's terms before they cancel. */
  double[] magnitudeTimes(double[] x);

  /** What makes the equations comparable, given the size of each unknown. */
  default double[] weights(double[] scales, double[] rightHandSide) {
    double[] weights = magnitudeTimes(scales);
    for (int i = 0; i < weights.length; i++) {
      double size = Math.max(weights[i], Math.abs(rightHandSide[i]));
      weights[i] = size > Double.MIN_NORMAL ? 1 / size : 0;
    }
    return weights;
  }
}
