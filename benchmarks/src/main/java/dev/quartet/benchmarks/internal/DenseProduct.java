package dev.quartet.benchmarks.internal;

import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.dense.DenseKernels;
import java.util.Random;
import jdk.incubator.vector.DoubleVector;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** An operation is one addition or multiplication. */
public class DenseProduct extends OneCore {
  private static final int SIDE = 480;
  private static final int DEPTH = 48;
  private static final int VALUES = 1 << 16;

  private final double[] a = new Random(1).doubles(SIDE * DEPTH).toArray();
  private final double[] b = new Random(2).doubles(SIDE * DEPTH).toArray();
  private final double[] c = new double[SIDE * SIDE];

  /** Independent fused multiply-adds on registers, and nothing else. */
  @Benchmark
  @OperationsPerInvocation(2 * 10 * VALUES)
  public double peak() {
    DoubleVector factor = load(0);
    DoubleVector v0 = load(1);
    DoubleVector v1 = load(2);
    DoubleVector v2 = load(3);
    DoubleVector v3 = load(4);
    DoubleVector v4 = load(5);
    DoubleVector v5 = load(6);
    DoubleVector v6 = load(7);
    DoubleVector v7 = load(8);
    DoubleVector v8 = load(9);
    DoubleVector v9 = load(10);
    for (int done = 0; done < VALUES; done += DoubleVector.SPECIES_PREFERRED.length()) {
      v0 = factor.fma(factor, v0);
      v1 = factor.fma(factor, v1);
      v2 = factor.fma(factor, v2);
      v3 = factor.fma(factor, v3);
      v4 = factor.fma(factor, v4);
      v5 = factor.fma(factor, v5);
      v6 = factor.fma(factor, v6);
      v7 = factor.fma(factor, v7);
      v8 = factor.fma(factor, v8);
      v9 = factor.fma(factor, v9);
    }
    v0.add(v1).add(v2).add(v3).add(v4).add(v5).add(v6).add(v7).add(v8).add(v9).intoArray(c, 0);
    return c[0];
  }

  private DoubleVector load(int at) {
    return DoubleVector.fromArray(DoubleVector.SPECIES_PREFERRED, a, at);
  }

  /** The update of a front by a panel. */
  @Benchmark
  @OperationsPerInvocation(2 * SIDE * SIDE * DEPTH)
  public double[] vectorKernel() {
    return update(DenseKernels.fastest());
  }

  @Benchmark
  @OperationsPerInvocation(2 * SIDE * SIDE * DEPTH)
  public double[] scalarKernel() {
    return update(DenseKernels.SCALAR);
  }

  private double[] update(DenseKernel kernel) {
    kernel.multiplyAdd(SIDE, SIDE, DEPTH, a, 0, DEPTH, b, 0, SIDE, c, 0, SIDE);
    return c;
  }
}
