package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the {@link EntryPositions} of all blocks of a batch's element matrices. The components of a
 * field are interleaved, so most blocks can share the positions of another, and need no search.
 */
final class BatchPositions {
  private final ElementBlock elementBlock;
  private final List<Contraction> blocks;

  /** For each block, that of the previous trial component, and that of the previous test; or -1. */
  private final int[] left;

  private final int[] above;

  /** One thread's arrays. */
  final class Finder {
    private final int room = blocks.stream().mapToInt(Contraction::workspaceSize).max().orElse(0);
    private final int[] rows = new int[room];
    private final int[] columns = new int[room];
    private final char[] offsets = new char[room];

    /** {@code values} must have been evaluated for the batch. */
    EntryPositions[] find(BlockProgram.Workspace values, int batch, Sparsity sparsity) {
      EntryPositions[] found = new EntryPositions[blocks.size()];
      for (int i = 0; i < found.length; i++) {
        find(i, values, batch, sparsity, found);
      }
      return found;
    }

    private EntryPositions find(
        int index,
        BlockProgram.Workspace values,
        int batch,
        Sparsity sparsity,
        EntryPositions[] found) {
      if (found[index] != null) {
        return found[index];
      }
      Contraction block = blocks.get(index);
      if (left[index] >= 0) {
        found[index] = find(left[index], values, batch, sparsity, found).inNextColumns();
      } else if (above[index] >= 0 && repeatsPreviousRows(block, values, sparsity)) {
        found[index] = find(above[index], values, batch, sparsity, found);
      } else {
        values.locate(block.test, rows);
        values.locate(requireNonNull(block.trial), columns);
        found[index] =
            new EntryPositions(
                block,
                elementBlock.lanes,
                elementBlock.filled(batch),
                rows,
                columns,
                sparsity,
                offsets);
      }
      return found[index];
    }

    private boolean repeatsPreviousRows(
        Contraction block, BlockProgram.Workspace values, Sparsity sparsity) {
      values.locate(block.test, rows);
      for (int at = 0; at < block.testSize * elementBlock.lanes; at++) {
        if (!sparsity.repeatsPreviousRow(rows[at])) {
          return false;
        }
      }
      return true;
    }
  }

  BatchPositions(ElementBlock elementBlock, List<Contraction> blocks) {
    this.elementBlock = elementBlock;
    this.blocks = blocks;
    left = blocks.stream().mapToInt(block -> before(block, 0, 1)).toArray();
    above = blocks.stream().mapToInt(block -> before(block, 1, 0)).toArray();
  }

  private int before(Contraction block, int tests, int trials) {
    return IntStream.range(0, blocks.size())
        .filter(
            i ->
                precedes(blocks.get(i).test, block.test, tests)
                    && precedes(
                        requireNonNull(blocks.get(i).trial), requireNonNull(block.trial), trials))
        .findFirst()
        .orElse(-1);
  }

  private static boolean precedes(Component earlier, Component later, int distance) {
    return earlier.field() == later.field() && earlier.index() + distance == later.index();
  }
}
