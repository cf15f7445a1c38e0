package dev.quartet.numerics.internal.linear;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.MeshView;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.ordering.FillEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Predicts the time and memory of the direct and the iterative solver from the mesh alone. Times
 * are roughly in nanoseconds, and only their ratios are used. Nothing is timed during a run, so its
 * results can be repeated.
 */
public final class SolverCosts {
  /** Fewer unknowns are always factorised, and more are iterated on if a method suits them. */
  private static final int FEW = 8_000;

  private static final int MANY = 400_000;
  private static final int MANY_SCALARS = 100_000;

  /** Multigrid needs more unknowns to be worth its risk in two dimensions. */
  private static final int FEW_IN_2D = 50_000;

  /** The direct solver's time for each matrix entry that it orders, flop and entry of a factor. */
  private static final double ORDERING = 25;

  private static final double FLOP_IN_ONE_LANE = 0.12;
  private static final double STORING = 4;
  private static final double SUBSTITUTING = 0.3;

  /** The fraction of the heap that factors may take. */
  private static final double HEAP_FRACTION = 0.6;

  private static final int SAMPLES = 1000;

  /** The classes of problem that have a preconditioner of their own. */
  private enum Problem {
    SCALAR(1.5, 40, 14),
    SOLID(1.2, 60, 12),
    FLOW(2.5, 400, 22),
    EQUAL_ORDER_FLOW(2, 100, 12);

    /** For each matrix entry. */
    final double iterationTime;

    /** For each factorisation that they replace, with the set-up counted as iterations. */
    final double iterations;

    /** The preconditioner's memory for each matrix entry. */
    final double bytes;

    Problem(double iterationTime, double iterations, double bytes) {
      this.iterationTime = iterationTime;
      this.iterations = iterations;
      this.bytes = bytes;
    }
  }

  private final UnknownLayout unknowns;
  private final Problem problem;
  private @Nullable FillEstimate fill;
  private double entries = -1;

  public SolverCosts(UnknownLayout unknowns) {
    this.unknowns = unknowns;
    problem =
        unknowns.hasPressure()
            ? (unknowns.equalOrderFlow().isEmpty() ? Problem.FLOW : Problem.EQUAL_ORDER_FLOW)
            : unknowns.displacements().isEmpty() ? Problem.SCALAR : Problem.SOLID;
  }

  /** Whether to start with an iterative method, provided that the diagonal is positive. */
  public boolean prefersIterating() {
    boolean hasVectors = unknowns.segments().stream().anyMatch(field -> field.components() > 1);
    if (unknowns.dimension() < (hasVectors ? 3 : 2)
        || (hasVectors && problem == Problem.SCALAR)
        || unknowns.count() < (unknowns.dimension() == 2 ? FEW_IN_2D : FEW)) {
      return false;
    }
    return !isKnown()
        || unknowns.count() >= (problem == Problem.SCALAR ? MANY_SCALARS : MANY)
        || factorisingInIterations() > problem.iterations;
  }

  /** Whether there is a mesh to predict from. */
  boolean isKnown() {
    return !unknowns.meshes().isEmpty();
  }

  /** Whether the factors are expected to fit in memory. */
  boolean canFactorise() {
    return !isKnown() || directBytes() < HEAP_FRACTION * Runtime.getRuntime().maxMemory();
  }

  /** The number of iterations that take as long as ordering and factorising. */
  double factorisingInIterations() {
    return !isKnown() || !canFactorise()
        ? Double.POSITIVE_INFINITY
        : (ORDERING * matrixEntries()
                + FLOP_IN_ONE_LANE
                    / DenseKernels.forUnknowns(unknowns.count()).lanes()
                    * fill().flops()
                + STORING * fill().entries())
            / iterationTime();
  }

  /** The number of iterations that take as long as one solve with the factors. */
  double substitutingInIterations() {
    return (SUBSTITUTING * fill().entries() + matrixEntries()) / iterationTime();
  }

  private double iterationTime() {
    return problem.iterationTime * matrixEntries();
  }

  /** The memory of the direct solver: its factors, fronts and ordering. */
  public double directBytes() {
    return 4.5 * fill().entries() + 40 * Math.pow(fill().largestFront(), 2) + 8 * matrixEntries();
  }

  /** The memory of the preconditioner and the Krylov vectors. */
  public double iterativeBytes() {
    return problem.bytes * matrixEntries()
        + (switch (problem) {
              case FLOW -> 1200.0;
              case EQUAL_ORDER_FLOW -> 500.0;
              default -> 100.0;
            })
            * unknowns.count();
  }

  /** The number of entries in the matrix, from a sample of nodes. */
  public double matrixEntries() {
    if (entries < 0) {
      entries = 0;
      forEachMesh((mesh, weights) -> entries += sampleEntries(mesh, weights));
    }
    return entries;
  }

  private static double sampleEntries(MeshView mesh, int[] weights) {
    SplittableRandom random = new SplittableRandom(0);
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      int node = random.nextInt(weights.length);
      IntList neighbours = new IntList();
      mesh.forEachNeighbour(node, neighbours::add);
      for (int other : neighbours.distinct()) {
        sum += (double) weights[node] * weights[other];
      }
    }
    return sum * weights.length / SAMPLES;
  }

  private FillEstimate fill() {
    if (fill == null) {
      List<FillEstimate> parts = new ArrayList<>();
      forEachMesh((mesh, weights) -> parts.add(FillEstimate.of(weights, mesh::forEachNeighbour)));
      // Meshes that are coupled share their separators, which makes the fronts that much larger.
      double count = parts.size();
      fill =
          new FillEstimate(
              count * count * parts.stream().mapToDouble(FillEstimate::flops).sum(),
              count * parts.stream().mapToDouble(FillEstimate::entries).sum(),
              parts.stream().mapToDouble(FillEstimate::largestFront).sum());
    }
    return fill;
  }

  /** Passes each mesh with the number of unknowns at each of its nodes. */
  private void forEachMesh(BiConsumer<MeshView, int[]> action) {
    int[] nodes = unknowns.nodeOfEach();
    int first = 0;
    for (MeshView mesh : unknowns.meshes()) {
      int[] weights = new int[mesh.nodeCount()];
      for (int node : nodes) {
        if (node >= first && node < first + weights.length) {
          weights[node - first]++;
        }
      }
      action.accept(mesh, weights);
      first += weights.length;
    }
  }
}
