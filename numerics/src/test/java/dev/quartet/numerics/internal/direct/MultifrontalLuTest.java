package dev.quartet.numerics.internal.direct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultifrontalLuTest {
  @Property(tries = 60, seed = "2")
  void agreesWithADenseSolverOnMatricesWithoutADiagonal(
      @ForAll @IntRange(min = 1, max = 260) int size, @ForAll long seed) {
    Random random = new Random(seed);
    List<Integer> shuffled =
        IntStream.range(0, size).boxed().collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(shuffled, random);
    Triplets entries = new Triplets();
    DMatrixRMaj dense = new DMatrixRMaj(size, size);
    for (int row = 0; row < size; row++) {
      for (int k = 0; k < 3; k++) {
        int column = k == 0 ? shuffled.get(row) : random.nextInt(size);
        double value = k == 0 ? 3 : 2 * random.nextDouble() - 1;
        entries.add(row, column, value);
        dense.add(row, column, value);
      }
    }
    double[] b = random.doubles(size).toArray();
    DMatrixRMaj expected = new DMatrixRMaj(size, 1);
    CommonOps_DDRM.solve(dense, DMatrixRMaj.wrap(size, 1, b), expected);
    for (MultifrontalLu.Pivoting pivoting :
        List.of(MultifrontalLu.Pivoting.DIAGONAL_FIRST, MultifrontalLu.Pivoting.THRESHOLD)) {
      assertThat(factorised(entries.toMatrix(size, size), pivoting, Workers.SERIAL).solve(b))
          .containsExactly(expected.data, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e12})
  void solvesASaddlePointInAnyUnits(double viscosity) {
    SparseMatrix matrix = darcy(40, viscosity);
    double[] exact = new Random(3).doubles(matrix.rowCount()).toArray();
    for (int i = 2; i < exact.length; i += 3) {
      exact[i] *= viscosity;
    }
    double[] found =
        factorised(matrix, MultifrontalLu.Pivoting.DIAGONAL_FIRST, Workers.SERIAL)
            .solve(matrix.times(exact, Workers.SERIAL));
    for (int i = 0; i < exact.length; i++) {
      assertThat(found[i]).isCloseTo(exact[i], within(1e-9 * (i % 3 == 2 ? viscosity : 1)));
    }
  }

  @Test
  void roundedFactorsReachDoublePrecisionInAFewRefinements() {
    SparseMatrix matrix = darcy(40, 1e9);
    double[] exact = new Random(5).doubles(matrix.rowCount(), 1, 2).toArray();
    Arrays.setAll(exact, i -> exact[i] * (i % 3 == 2 ? 1e9 : 1));
    double[] b = matrix.times(exact, Workers.SERIAL);
    MultifrontalLu lu = factorised(matrix, MultifrontalLu.Pivoting.ROUNDED, Workers.SERIAL);
    double[] x = new double[b.length];
    for (int pass = 0; pass < 4; pass++) {
      Vectors.addTo(x, 1, lu.solve(Vectors.minus(b, matrix.times(x, Workers.SERIAL))));
    }
    for (int i = 0; i < exact.length; i++) {
      assertThat(x[i] / exact[i]).isCloseTo(1, within(1e-11));
    }
  }

  @Test
  void givesTheSameBitsOnAnyNumberOfThreads() {
    SparseMatrix matrix = darcy(150, 1);
    double[] b = new Random(4).doubles(matrix.rowCount()).toArray();
    try (Workers three = new Workers(3)) {
      assertThat(factorised(matrix, MultifrontalLu.Pivoting.DIAGONAL_FIRST, three).solve(b))
          .isEqualTo(
              factorised(matrix, MultifrontalLu.Pivoting.DIAGONAL_FIRST, Workers.SERIAL).solve(b));
    }
  }

  @Test
  void workGrowsAsNestedDissectionAllows() {
    // Twice the side takes 8 times the work in the limit, and 16 times with a banded order.
    assertThat(
            analysed(darcy(160, 1), Workers.SERIAL).flops()
                / analysed(darcy(80, 1), Workers.SERIAL).flops())
        .isLessThan(11);
  }

  @Test
  void namesAnUnknownThatNothingDetermines() {
    Triplets entries = new Triplets();
    entries.addIdentity(0, 0, 2);
    entries.add(2, 0, 1);
    assertThatThrownBy(
            () ->
                factorised(
                    entries.toMatrix(3, 3), MultifrontalLu.Pivoting.DIAGONAL_FIRST, Workers.SERIAL))
        .isInstanceOfSatisfying(
            SingularMatrix.class, singular -> assertThat(singular.unknown()).isEqualTo(2));
  }

  /**
   * Darcy flow on a staggered grid: two velocities and a pressure, with no diagonal, in each cell.
   */
  private static SparseMatrix darcy(int side, double resistance) {
    Triplets entries = new Triplets();
    for (int cell = 0; cell < side * side; cell++) {
      for (int axis = 0; axis < 2; axis++) {
        int velocity = 3 * cell + axis;
        entries.add(velocity, velocity, resistance);
        entries.add(velocity, 3 * cell + 2, -1);
        entries.add(3 * cell + 2, velocity, -1);
        if ((axis == 0 ? cell % side : cell / side) < side - 1) {
          int beyond = 3 * (cell + (axis == 0 ? 1 : side)) + 2;
          entries.add(velocity, beyond, 1);
          entries.add(beyond, velocity, 1);
        }
      }
    }
    return entries.toMatrix(3 * side * side, 3 * side * side);
  }

  private static MultifrontalLu analysed(SparseMatrix matrix, Workers workers) {
    return new MultifrontalLu(
        matrix.sparsity(),
        IntStream.range(0, matrix.rowCount()).map(i -> i / 3).toArray(),
        DenseKernels.fastest(),
        workers);
  }

  private static MultifrontalLu factorised(
      SparseMatrix matrix, MultifrontalLu.Pivoting pivoting, Workers workers) {
    MultifrontalLu lu = analysed(matrix, workers);
    lu.factorise(matrix, pivoting);
    return lu;
  }

  @Property(tries = 40, seed = "6")
  void aSymmetricMatrixWithDirichletRowsGetsCholeskyFactors(
      @ForAll @IntRange(min = 2, max = 700) int size, @ForAll long seed) {
    SparseMatrix matrix = springs(size, seed, 0.1);
    for (MultifrontalLu.Pivoting pivoting :
        List.of(MultifrontalLu.Pivoting.DIAGONAL_FIRST, MultifrontalLu.Pivoting.ROUNDED)) {
      MultifrontalLu lu = factorised(matrix, pivoting, Workers.SERIAL);
      assertThat(lu.isCholesky()).isTrue();
      assertSolves(lu, matrix, pivoting == MultifrontalLu.Pivoting.ROUNDED ? 1e-4 : 1e-11);
    }
  }

  @Test
  void anIndefiniteMatrixGetsLuFactors() {
    SparseMatrix matrix = springs(300, 1, -1.9);
    MultifrontalLu lu = factorised(matrix, MultifrontalLu.Pivoting.DIAGONAL_FIRST, Workers.SERIAL);
    assertThat(lu.isCholesky()).isFalse();
    assertSolves(lu, matrix, 1e-7);
  }

  @Test
  void oneAnalysisServesSymmetricAndOtherMatricesInTurn() {
    SparseMatrix matrix = springs(2500, 2, 0.1);
    try (Workers two = new Workers(2)) {
      MultifrontalLu lu = analysed(matrix, two);
      for (MultifrontalLu.Pivoting pivoting :
          List.of(
              MultifrontalLu.Pivoting.DIAGONAL_FIRST,
              MultifrontalLu.Pivoting.THRESHOLD,
              MultifrontalLu.Pivoting.DIAGONAL_FIRST)) {
        lu.factorise(matrix, pivoting);
        assertThat(lu.isCholesky()).isEqualTo(pivoting != MultifrontalLu.Pivoting.THRESHOLD);
        assertSolves(lu, matrix, 1e-11);
      }
    }
  }

  private static void assertSolves(MultifrontalLu lu, SparseMatrix matrix, double tolerance) {
    double[] exact = new Random(8).doubles(matrix.rowCount()).toArray();
    assertThat(lu.solve(matrix.times(exact, Workers.SERIAL)))
        .containsExactly(exact, within(tolerance));
  }

  /** Unit springs between random nodes, and one to the ground. Every seventh node is prescribed. */
  private static SparseMatrix springs(int size, long seed, double grounding) {
    Random random = new Random(seed);
    Triplets entries = new Triplets();
    for (int node = 0; node < size; node++) {
      entries.add(node, node, node % 7 == 0 ? 3 : grounding);
      for (int k = 0; k < 3; k++) {
        int other = (node + 1 + random.nextInt(size - 1)) % size;
        for (int[] pair : new int[][] {{node, other}, {other, node}}) {
          if (pair[0] % 7 != 0) {
            entries.add(pair[0], pair[0], 1);
            entries.add(pair[0], pair[1], -1);
          }
        }
      }
    }
    return entries.toMatrix(size, size);
  }
}
