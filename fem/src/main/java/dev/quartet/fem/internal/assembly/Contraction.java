package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.dense.DenseKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Computes element vectors or matrices: sums coefficients at the integration points against
 * products of basis functions. The functions are those of the reference element, so a whole batch
 * takes a few matrix products.
 */
final class Contraction {
  /** A coefficient, by its place among a program's outputs, and the derivatives it multiplies. */
  record Term(int output, int testDerivative, int trialDerivative) {}

  /** How much longer an operation takes in the short products of a stage than in a long product. */
  private static final int FIRST_STAGE_COST = 3;

  final Component test;

  /** Null for a residual. */
  final @Nullable Component trial;

  final int testSize;
  final int trialSize;
  private final ElementBlock elementBlock;
  private final DenseKernel kernel;
  private final int[] outputs;
  private final int pointCount;

  /** For one product: the weighted products of test and trial functions. Otherwise empty. */
  private final double[] table;

  /** For two products; see {@link Stage}. Otherwise empty. */
  private final List<Stage> stages = new ArrayList<>();

  /**
   * The terms that share a derivative of the test function. They are first summed against the trial
   * functions at each point, and only that sum against the test functions. For a diffusion term in
   * three dimensions, this takes a third of the operations.
   *
   * @param trials by point, trial function and term
   * @param tests by test function and point, with the weights
   */
  @SuppressWarnings("ArrayRecordComponent") // It is private, and never compared.
  private record Stage(int firstTerm, int termCount, double[] trials, double[] tests) {}

  Contraction(
      ElementBlock elementBlock, Component test, @Nullable Component trial, List<Term> given) {
    this.elementBlock = elementBlock;
    this.test = test;
    this.trial = trial;
    kernel = elementBlock.assemblyContext.kernel();
    testSize = test.space().size(elementBlock.type);
    trialSize = trial == null ? 1 : trial.space().size(elementBlock.type);
    pointCount = elementBlock.points.size();
    Collection<List<Term>> groups =
        given.stream()
            .collect(Collectors.groupingBy(Term::testDerivative, TreeMap::new, Collectors.toList()))
            .values();
    boolean staged =
        trial != null
            && (groups.size() * tiled(testSize) * trialSize
                    + FIRST_STAGE_COST * given.size() * tiled(trialSize)
                < given.size() * testSize * trialSize);
    List<Term> terms = staged ? groups.stream().flatMap(List::stream).toList() : given;
    outputs = terms.stream().mapToInt(Term::output).toArray();
    table = staged ? new double[0] : products(terms);
    if (staged) {
      groups.forEach(group -> stages.add(stage(terms.indexOf(group.get(0)), group)));
    }
  }

  /** The kernel is fastest with a multiple of four rows, so tables are filled up with zeros. */
  private static int tiled(int rows) {
    return (rows + 3) & -4;
  }

  private double[] tests(Term term, int q) {
    return test.space()
        .basis(elementBlock.type)
        .at(elementBlock.points.point(q), term.testDerivative);
  }

  private double[] trials(Term term, int q) {
    return trial == null
        ? new double[] {1}
        : elementBlock
            .trialBasis(trial.space().basis(elementBlock.type))
            .at(elementBlock.points.point(q), term.trialDerivative);
  }

  private double[] products(List<Term> terms) {
    int depth = depth();
    double[] products = new double[tiled(testSize * trialSize) * depth];
    for (int k = 0; k < depth; k++) {
      int q = k % pointCount;
      double[] tests = tests(terms.get(k / pointCount), q);
      double[] trials = trials(terms.get(k / pointCount), q);
      double weight = elementBlock.points.weight(q);
      for (int pair = 0; pair < testSize * trialSize; pair++) {
        products[pair * depth + k] = weight * tests[pair / trialSize] * trials[pair % trialSize];
      }
    }
    return products;
  }

  private Stage stage(int firstTerm, List<Term> terms) {
    int count = terms.size();
    Stage stage =
        new Stage(
            firstTerm,
            count,
            new double[pointCount * tiled(trialSize) * count],
            new double[tiled(testSize) * pointCount]);
    for (int q = 0; q < pointCount; q++) {
      double[] tests = tests(terms.get(0), q);
      for (int i = 0; i < testSize; i++) {
        stage.tests[i * pointCount + q] = elementBlock.points.weight(q) * tests[i];
      }
      for (int k = 0; k < count; k++) {
        double[] trials = trials(terms.get(k), q);
        for (int j = 0; j < trialSize; j++) {
          stage.trials[(q * tiled(trialSize) + j) * count + k] = trials[j];
        }
      }
    }
    return stage;
  }

  private int depth() {
    return outputs.length * pointCount;
  }

  /** A length that is enough for both arrays given to {@link #apply}. */
  int workspaceSize() {
    return Math.max(
            depth() + (stages.isEmpty() ? 0 : pointCount * tiled(trialSize)),
            tiled(testSize) * trialSize)
        * elementBlock.lanes;
  }

  /**
   * Writes the result to {@code sums}, ordered by test function, then trial function, then lane.
   */
  void apply(BlockProgram.Workspace values, double[] stacked, double[] sums) {
    int lanes = elementBlock.lanes;
    int length = elementBlock.points.size() * lanes;
    for (int i = 0; i < outputs.length; i++) {
      System.arraycopy(values.output(outputs[i]), 0, stacked, i * length, length);
    }
    Arrays.fill(sums, 0, tiled(testSize) * trialSize * lanes, 0);
    if (stages.isEmpty()) {
      kernel.multiplyAdd(
          tiled(testSize * trialSize),
          lanes,
          depth(),
          table,
          0,
          depth(),
          stacked,
          0,
          lanes,
          sums,
          0,
          lanes);
    }
    for (Stage stage : stages) {
      add(stage, stacked, sums);
    }
  }

  /** The sums at the points are kept in {@code stacked}, after the coefficients. */
  private void add(Stage stage, double[] stacked, double[] sums) {
    int lanes = elementBlock.lanes;
    int rows = tiled(trialSize);
    int first = depth() * lanes;
    int count = stage.termCount;
    for (int q = 0; q < pointCount; q++) {
      int at = first + q * rows * lanes;
      Arrays.fill(stacked, at, at + rows * lanes, 0);
      kernel.multiplyAdd(
          rows,
          lanes,
          count,
          stage.trials,
          q * rows * count,
          count,
          stacked,
          (stage.firstTerm * pointCount + q) * lanes,
          pointCount * lanes,
          stacked,
          at,
          lanes);
    }
    int width = trialSize * lanes;
    kernel.multiplyAdd(
        tiled(testSize),
        width,
        pointCount,
        stage.tests,
        0,
        pointCount,
        stacked,
        first,
        rows * lanes,
        sums,
        0,
        width);
  }
}
