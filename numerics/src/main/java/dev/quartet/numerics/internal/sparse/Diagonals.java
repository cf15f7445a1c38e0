package dev.quartet.numerics.internal.sparse;

import static dev.quartet.numerics.internal.dense.DenseKernel.RUN;
import static dev.quartet.numerics.internal.dense.DenseKernel.padded;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The layout of a {@link PackedMatrix}. Each run of consecutive rows is stored by diagonals (DIA
 * format) if it has few, and otherwise in compressed rows.
 */
final class Diagonals {
  /**
   * Padding zeros may add this fraction to the entries, which equals the memory saved on column
   * indices.
   */
  private static final double PADDING = 0.5;

  private static final int SAMPLES = 32;
  private static final Stencil SCATTERED = new Stencil(new int[0], new int[0]);

  /**
   * What runs of the same shape share: their diagonals, and each entry's place among the values.
   */
  private static final class Stencil {
    final int[] offsets;
    final int[] places;

    Stencil(int[] offsets, int[] places) {
      this.offsets = offsets;
      this.places = places;
    }
  }

  private final Sparsity sparsity;
  private final Stencil[] stencils;
  private final int[] starts;

  Diagonals(Sparsity sparsity, Workers workers) {
    this.sparsity = sparsity;
    int runs = padded(sparsity.rowCount()) / RUN;
    boolean worthwhile =
        runs >= SAMPLES
            && sparsity.entryCount() * (1 + PADDING) < Integer.MAX_VALUE
            && IntStream.range(0, SAMPLES)
                    .filter(i -> find(RUN * (int) (runs * (i + 0.5) / SAMPLES)) != SCATTERED)
                    .count()
                > SAMPLES / 3;
    stencils = new Stencil[worthwhile ? runs : 0];
    starts = new int[stencils.length + 1];
    workers.forRanges(
        stencils.length,
        4096,
        (from, to) -> {
          Stencil[] byLengths = new Stencil[1021];
          Arrays.fill(byLengths, SCATTERED);
          for (int run = from, row = run * RUN; run < to; run++, row += RUN) {
            int slot = Math.floorMod(lengthsHash(row), byLengths.length);
            stencils[run] = fits(row, byLengths[slot]) ? byLengths[slot] : find(row);
            byLengths[slot] = stencils[run];
          }
        });
    for (int run = 0; run < stencils.length; run++) {
      starts[run + 1] =
          starts[run]
              + (stencils[run] != SCATTERED
                  ? stencils[run].offsets.length * RUN
                  : entries(run * RUN));
    }
  }

  boolean isEmpty() {
    return stencils.length == 0;
  }

  int size() {
    return starts[stencils.length];
  }

  /**
   * The diagonals' offsets for the run that starts at a row; empty if it is stored in compressed
   * rows.
   */
  int[] offsets(int first) {
    return (isEmpty() ? SCATTERED : stencils[first / RUN]).offsets;
  }

  /**
   * The position of each entry among that run's values; empty if it is stored in compressed rows.
   */
  int[] places(int first) {
    return (isEmpty() ? SCATTERED : stencils[first / RUN]).places;
  }

  /** Where the values of that run begin. */
  int start(int first) {
    return isEmpty() ? sparsity.start(first) : starts[first / RUN];
  }

  private int entries(int first) {
    return sparsity.start(Math.min(sparsity.rowCount(), first + RUN)) - sparsity.start(first);
  }

  private int lengthsHash(int first) {
    int hash = 0;
    for (int row = first; row < Math.min(sparsity.rowCount(), first + RUN); row++) {
      hash = 31 * hash + sparsity.end(row) - sparsity.start(row);
    }
    return hash;
  }

  private Stencil find(int first) {
    IntList all = new IntList();
    for (int row = first; row < Math.min(sparsity.rowCount(), first + RUN); row++) {
      for (int at = sparsity.start(row); at < sparsity.end(row); at++) {
        all.add(sparsity.column(at) - row);
      }
    }
    int[] places = all.toArray();
    int[] offsets = all.distinct();
    if (!isWithin(first, offsets) || offsets.length * RUN > (1 + PADDING) * places.length) {
      return SCATTERED;
    }
    for (int row = first, i = 0; row < first + RUN; row++) {
      for (int k = 0; i < sparsity.end(row) - sparsity.start(first); k++) {
        if (offsets[k] == places[i]) {
          places[i++] = k * RUN + row - first;
        }
      }
    }
    return new Stencil(offsets, places);
  }

  private boolean isWithin(int first, int[] offsets) {
    return offsets.length > 0
        && first + RUN <= sparsity.rowCount()
        && first + offsets[0] >= 0
        && first + RUN + offsets[offsets.length - 1] <= sparsity.columnCount();
  }

  private boolean fits(int first, Stencil known) {
    boolean fits = isWithin(first, known.offsets) && known.places.length == entries(first);
    for (int row = first, i = 0; fits && row < first + RUN; row++) {
      for (int at = sparsity.start(row), end = sparsity.end(row); at < end; at++, i++) {
        fits &=
            known.places[i] % RUN == row - first
                && known.offsets[known.places[i] / RUN] == sparsity.column(at) - row;
      }
    }
    return fits;
  }
}
