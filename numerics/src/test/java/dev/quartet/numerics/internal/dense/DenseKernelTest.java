package dev.quartet.numerics.internal.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DenseKernelTest {
  @Test
  void theVectorKernelLoadsWhereTheProcessorHasOne() {
    org.junit.jupiter.api.Assumptions.assumeTrue(
        System.getProperty("os.arch").matches("amd64|aarch64"));
    assertThat(DenseKernels.fastest()).isNotSameAs(DenseKernels.SCALAR);
  }

  @Property(tries = 30, seed = "3")
  void theVectorLoopsAgreeWithThePlainOnes(
      @ForAll @IntRange(max = 9) int runs, @ForAll @IntRange(max = 5) int at) {
    assertThat(workThrough(DenseKernels.fastest().loops(), runs * DenseKernel.RUN, at))
        .containsExactly(
            workThrough(DenseKernels.SCALAR.loops(), runs * DenseKernel.RUN, at), within(1e-11));
  }

  private static double[] workThrough(ArrayLoops loops, int length, int at) {
    Random random = new Random(length);
    double[] a = random.doubles(96).toArray();
    double[] b = random.doubles(96).toArray();
    float[] narrow = new float[96];
    IntStream.range(0, 96).forEach(i -> narrow[i] = random.nextFloat());
    double[] product = new double[96];
    double[] result = new double[96];
    loops.product(a, b, product);
    loops.twoProducts(a, a, -1, product, b, result);
    loops.addMultiple(2, a, at, result, 1, length);
    loops.addMultiple(-3, narrow, 2, result, at, length);
    loops.diagonalsTimes(a, at, new int[] {-3, 0, 7}, result, product, 8);
    loops.diagonalsTimes(narrow, at, new int[] {-9, 1}, result, product, 24);
    product[0] = loops.dot(a, at, result, 3, length, new double[DenseKernel.RUN]);
    product[1] = loops.dot(narrow, 1, result, at, length, new double[DenseKernel.RUN]);
    return Vectors.plus(product, 1, result);
  }

  @Property(tries = 60, seed = "1")
  void everyKernelAddsTheProductAndTouchesNothingElse(
      @ForAll @IntRange(min = 1, max = 13) int rows,
      @ForAll @IntRange(min = 1, max = 15) int runs,
      @ForAll @IntRange(max = 20) int depth) {
    int columns = runs * DenseKernel.RUN;
    int stride = columns + 3;
    Random random = new Random(rows);
    double[] a = random.doubles(1 + rows * 25L).toArray();
    double[] b = random.doubles(2 + 20L * stride).toArray();
    double[] c = random.doubles(3 + (long) rows * stride).toArray();
    double[] expected = c.clone();
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        for (int k = 0; k < depth; k++) {
          expected[3 + i * stride + j] += a[1 + i * 25 + k] * b[2 + k * stride + j];
        }
      }
    }
    for (DenseKernel kernel : List.of(DenseKernels.SCALAR, DenseKernels.fastest())) {
      double[] actual = c.clone();
      kernel.multiplyAdd(rows, columns, depth, a, 1, 25, b, 2, stride, actual, 3, stride);
      assertThat(actual).containsExactly(expected, within(1e-13));
    }
  }
}
