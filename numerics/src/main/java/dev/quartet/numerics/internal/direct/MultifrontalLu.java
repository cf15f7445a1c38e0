package dev.quartet.numerics.internal.direct;

import dev.quartet.numerics.internal.dense.ArrayLoops;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The multifrontal sparse LU factorisation (Duff and Reid), for matrices that share one sparsity
 * pattern. The pattern is analysed once. A symmetric positive definite matrix gets the Cholesky
 * factorisation L D Lᵀ, which takes half the work and memory.
 */
public final class MultifrontalLu {
  /** How pivots are chosen. */
  public enum Pivoting {
    /** A diagonal entry of about its expected size is accepted, which keeps the fill small. */
    DIAGONAL_FIRST,
    /**
     * Like {@link #DIAGONAL_FIRST}, with the factors rounded to single precision. They take half
     * the memory, and serve as a preconditioner.
     */
    ROUNDED,
    /** Every pivot must be large within its column. */
    THRESHOLD
  }

  private final FrontTree tree;
  private final FrontFactor[] factors;
  private final DenseKernel kernel;
  private final Workers workers;
  private final WorkspacePool<DenseFront> fronts;
  private final WorkspacePool<double[]> scratches =
      new WorkspacePool<>(() -> new double[DenseKernel.RUN]);
  private double[] scales = {};

  /** Set while the factors are Cholesky's. */
  private @Nullable SymmetricPart symmetric;

  /** Whether a symmetric matrix has proved not to be positive definite. */
  private volatile boolean indefinite;

  /**
   * Analyses a square pattern. Unknowns that share a site, such as a mesh node, are eliminated
   * together; a negative site is shared with none.
   */
  public MultifrontalLu(Sparsity pattern, int[] sites, DenseKernel kernel, Workers workers) {
    this.kernel = kernel;
    this.workers = workers;
    tree = new FrontTree(pattern, sites, workers);
    factors = new FrontFactor[tree.nodes.length];
    for (FrontTree.Node node : tree.nodes) {
      FrontFactor[] children = new FrontFactor[node.children.size()];
      Arrays.setAll(children, i -> factors[node.children.get(i).index]);
      factors[node.index] = new FrontFactor(children);
    }
    fronts = new WorkspacePool<>(() -> new DenseFront(kernel, workers));
  }

  public double flops() {
    return tree.flops();
  }

  public long factorEntries() {
    return tree.factorEntries();
  }

  /** Replaces the factors. If it throws {@link SingularMatrix}, there are none. */
  public void factorise(SparseMatrix matrix, Pivoting pivoting) {
    scales = PivotScaling.of(matrix, workers);
    symmetric =
        indefinite || pivoting == Pivoting.THRESHOLD
            ? null
            : SymmetricPart.of(matrix, workers).orElse(null);
    if (symmetric != null) {
      factoriseSymmetric(matrix, pivoting == Pivoting.ROUNDED);
    }
    if (symmetric == null || indefinite) {
      symmetric = null;
      factoriseGeneral(matrix, pivoting);
    }
  }

  /** Whether the present factors are Cholesky's. */
  public boolean isCholesky() {
    return symmetric != null;
  }

  private void factoriseSymmetric(SparseMatrix matrix, boolean single) {
    tree.upwards(
        fronts,
        (front, index) -> {
          if (!indefinite) {
            int summed = sum(tree.nodes[index], matrix, front);
            if (front.cholesky.eliminate(front, summed)) {
              factors[index].store(front, summed, 0, single, true);
            } else {
              indefinite = true;
            }
          }
        });
  }

  private void factoriseGeneral(SparseMatrix matrix, Pivoting pivoting) {
    WorkspacePool<int[]> numberings = new WorkspacePool<>(() -> new int[scales.length]);
    tree.upwards(
        fronts,
        (front, index) -> {
          FrontTree.Node node = tree.nodes[index];
          int summed = sum(node, matrix, front);
          int[] rowsAsSummed = Arrays.copyOf(front.rows, summed);
          int eliminated = front.eliminate(summed, pivoting != Pivoting.THRESHOLD);
          factors[index].store(
              front, eliminated, summed - eliminated, pivoting == Pivoting.ROUNDED, false);
          if (!Arrays.equals(rowsAsSummed, 0, summed, front.rows, 0, summed)) {
            numberings.lend(local -> followPivoting(node, rowsAsSummed, local));
          }
        });
    for (FrontTree.Node node : tree.nodes) {
      FrontFactor factor = factors[node.index];
      if (node.border.length == 0 && factor.delayed > 0) {
        throw new SingularMatrix(factor.columns[factor.eliminated]);
      }
    }
  }

  public double[] solve(double[] rightHandSide) {
    double[] solution = new double[scales.length];
    ArrayLoops loops = kernel.loops();
    double[] loads = symmetric == null ? rightHandSide : symmetric.lifted(rightHandSide, workers);
    tree.upwards(scratches, (scratch, index) -> factors[index].forward(loops, scales, loads));
    tree.downwards(
        scratches, (scratch, index) -> factors[index].backward(loops, scratch, solution));
    for (int i = 0; i < solution.length; i++) {
      solution[i] *= scales[i];
    }
    return solution;
  }

  /**
   * Assembles a front in the order own pivots, delayed pivots, border. Returns the number of fully
   * summed unknowns.
   */
  private int sum(FrontTree.Node node, SparseMatrix matrix, DenseFront front) {
    int own = node.pivots.length;
    int delayed = 0;
    for (FrontTree.Node child : node.children) {
      delayed += factors[child.index].delayed;
    }
    front.reset(own + delayed + node.border.length);
    System.arraycopy(node.pivots, 0, front.rows, 0, own);
    System.arraycopy(node.border, 0, front.rows, own + delayed, node.border.length);
    System.arraycopy(front.rows, 0, front.columns, 0, front.rows.length);
    addEntries(node, matrix, front, delayed);
    int next = own;
    for (FrontTree.Node child : node.children) {
      FrontFactor below = factors[child.index];
      int[] places =
          below.rowsInParent.length == below.passedOn()
              ? below.rowsInParent
              : new int[below.passedOn()];
      for (int i = 0; i < below.delayed; i++, next++) {
        places[i] = next;
        front.rows[next] = below.rows[below.eliminated + i];
        front.columns[next] = below.columns[below.eliminated + i];
      }
      for (int i = 0; i < child.placeInParent.length; i++) {
        int place = child.placeInParent[i];
        places[below.delayed + i] = place < own ? place : place + delayed;
      }
      extendAdd(below.update, places, front, symmetric != null);
      below.dropUpdate(front.pool);
      below.rowsInParent = places;
    }
    return own + delayed;
  }

  private void addEntries(FrontTree.Node node, SparseMatrix matrix, DenseFront front, int delayed) {
    int own = node.pivots.length;
    for (int i = 0; i < node.entries.length; i++) {
      int row = node.places[i] >>> 16;
      int column = node.places[i] & 0xffff;
      row += row < own ? 0 : delayed;
      column += column < own ? 0 : delayed;
      if (symmetric != null
          && row != column
          && (row < column || symmetric.diagonalRows.get(front.rows[column]))) {
        continue;
      }
      front.values[column * front.stride + row] =
          scales[front.rows[row]] * matrix.value(node.entries[i]) * scales[front.rows[column]];
    }
  }

  /** Without delayed pivots the places ascend, so a lower triangle stays one. */
  private static void extendAdd(
      double[] update, int[] places, DenseFront front, boolean lowerOnly) {
    double[] values = front.values;
    for (int j = 0; j < places.length; j++) {
      int target = places[j] * front.stride;
      int source = j * places.length;
      for (int i = lowerOnly ? j : 0; i < places.length; i++) {
        values[target + places[i]] += update[source + i];
      }
    }
  }

  private void followPivoting(FrontTree.Node node, int[] rowsAsSummed, int[] local) {
    for (int i = 0; i < rowsAsSummed.length; i++) {
      local[factors[node.index].rows[i]] = i;
    }
    for (FrontTree.Node child : node.children) {
      int[] places = factors[child.index].rowsInParent;
      for (int i = 0; i < places.length; i++) {
        places[i] = places[i] < rowsAsSummed.length ? local[rowsAsSummed[places[i]]] : places[i];
      }
    }
  }
}
