package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;

/**
 * Caches the position of each entry of a batch's element matrices within its row of the global
 * matrix. A cell with the same pattern as the previous one shares its table, which saves most
 * searches and most memory.
 */
final class EntryPositions {
  private final char[] within;

  /** For each lane, where its table starts. */
  private final int[] tables;

  /** Added to every position. */
  private final int shift;

  private EntryPositions(EntryPositions other) {
    within = other.within;
    tables = other.tables;
    shift = other.shift + 1;
  }

  /** {@code rows} and {@code columns} are ordered by basis function and then by lane. */
  EntryPositions(
      Contraction block,
      int lanes,
      int filled,
      int[] rows,
      int[] columns,
      Sparsity sparsity,
      char[] room) {
    tables = new int[filled];
    shift = 0;
    int size = block.testSize * block.trialSize;
    int used = 0;
    for (int lane = 0; lane < filled; lane++) {
      boolean same = lane > 0;
      for (int a = 0, at = 0; a < block.testSize; a++) {
        int row = rows[a * lanes + lane];
        int start = sparsity.start(row);
        int length = sparsity.end(row) - start;
        for (int b = 0; b < block.trialSize; b++, at++) {
          int column = columns[b * lanes + lane];
          int guess = lane == 0 ? 0 : room[used - size + at];
          boolean right = guess < length && sparsity.column(start + guess) == column;
          room[used + at] = right ? (char) guess : narrowed(sparsity.find(row, column) - start);
          same &= right;
        }
      }
      used += same ? 0 : size;
      tables[lane] = used - size;
    }
    within = Arrays.copyOf(room, used);
  }

  /** The positions of the entries whose column is greater by one. */
  EntryPositions inNextColumns() {
    return new EntryPositions(this);
  }

  private static char narrowed(int offset) {
    if (offset != (char) offset) {
      throw new BadMesh(
          "a node has over "
              + (int) Character.MAX_VALUE
              + " neighbouring unknowns; mesh that spot again");
    }
    return (char) offset;
  }

  /** Adds the result of {@link Contraction#apply} to the global matrix. */
  void scatter(
      Contraction block, int lanes, double[] sums, int[] rows, Sparsity sparsity, double[] target) {
    for (int lane = 0; lane < tables.length; lane++) {
      for (int a = 0, at = lane, next = tables[lane]; a < block.testSize; a++) {
        int rowStart = sparsity.start(rows[a * lanes + lane]) + shift;
        for (int end = next + block.trialSize; next < end; next++, at += lanes) {
          target[rowStart + within[next]] += sums[at];
        }
      }
    }
  }
}
