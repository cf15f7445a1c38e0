package dev.quartet.numerics.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PackedMatrixTest {
  /** Some rows are banded, and are packed by diagonals; the rest are scattered. */
  @Property(tries = 20, seed = "1")
  void multipliesAsTheCompressedRowsDo(
      @ForAll @IntRange(min = 1, max = 12_000) int size,
      @ForAll @IntRange(max = 10) int tenthsBanded) {
    Random random = new Random(size);
    Triplets entries = new Triplets();
    for (int row = 0; row < size; row++) {
      for (int offset : new int[] {-40, -1, 0, 1, 40}) {
        int column = row < size * tenthsBanded / 10 ? row + offset : random.nextInt(size);
        if (column >= 0 && column < size && random.nextInt(50) > 0) {
          entries.add(row, column, random.nextGaussian());
        }
      }
    }
    SparseMatrix matrix = entries.toMatrix(size, size);
    double[] x = random.doubles(size).toArray();
    double[] expected = matrix.times(x, Workers.SERIAL);
    PackedMatrix.Exact packed = matrix.packed(Workers.SERIAL);
    assertThat(packed.times(x, Workers.SERIAL)).containsExactly(expected, within(1e-13));
    assertThat(matrix.rounded(4, Workers.SERIAL).times(x, Workers.SERIAL))
        .containsExactly(Vectors.times(4, expected), within(1e-5));
    double[] tripled = new double[matrix.sparsity().entryCount()];
    packed.plus(2, packed, tripled, Workers.SERIAL);
    assertThat(tripled).containsExactly(matrix.times(3).values().toArray(), within(1e-14));
  }
}
