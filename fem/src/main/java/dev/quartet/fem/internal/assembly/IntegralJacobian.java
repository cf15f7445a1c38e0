package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.ElementIntegral;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Differentiator;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The part of a form's Jacobian that passes through {@link ElementIntegral}s. By the chain rule,
 * each integral adds an outer product to the element matrix: the residual's derivative by the
 * integral, times the integral's derivative by the unknowns.
 */
final class IntegralJacobian {
  /** One of the two factors, as a vector over the functions of one component. */
  private record Factor(int integral, Contraction vector) {}

  /** An element matrix, and the places of the left and right factors that add up to it. */
  private record Block(Contraction shape, List<int[]> products) {}

  private final ElementBlock elementBlock;
  private final List<Factor> left = new ArrayList<>();
  private final List<Factor> right = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private final BlockProgram leftProgram;
  private final BlockProgram rightProgram;
  private final WorkspacePool<Work> workspaces = new WorkspacePool<>(() -> new Work());

  /** Empty if no integral in the coefficients of the test functions depends on a field. */
  static Optional<IntegralJacobian> of(
      ElementBlock elementBlock, Map<FieldValue, Expression> coefficients) {
    List<ElementIntegral.Value> integrals =
        coefficients.values().stream()
            .flatMap(coefficient -> coefficient.symbols(ElementIntegral.Value.class).stream())
            .distinct()
            .filter(integral -> !BlockForm.trialsIn(integral.integrand()).isEmpty())
            .toList();
    return integrals.isEmpty()
        ? Optional.empty()
        : Optional.of(new IntegralJacobian(elementBlock, coefficients, integrals));
  }

  private IntegralJacobian(
      ElementBlock elementBlock,
      Map<FieldValue, Expression> coefficients,
      List<ElementIntegral.Value> integrals) {
    this.elementBlock = elementBlock;
    ElementBlock interior = elementBlock.interior();
    List<Expression> leftOutputs = new ArrayList<>();
    List<Expression> rightOutputs = new ArrayList<>();
    for (int i = 0; i < integrals.size(); i++) {
      Differentiator byIntegral = Differentiator.by(integrals.get(i));
      Map<FieldValue, Expression> slopes = new LinkedHashMap<>();
      coefficients.forEach((test, coefficient) -> slopes.put(test, byIntegral.apply(coefficient)));
      left.addAll(factors(i, elementBlock, slopes, leftOutputs));
      slopes.clear();
      Expression integrand = integrals.get(i).integrand();
      BlockForm.trialsIn(integrand)
          .forEach(trial -> slopes.put(trial, BlockForm.by(trial).apply(integrand)));
      right.addAll(factors(i, interior, slopes, rightOutputs));
    }
    leftProgram = new BlockProgram(elementBlock, leftOutputs);
    rightProgram = new BlockProgram(interior, rightOutputs);
    Map<List<Component>, List<int[]>> products = new LinkedHashMap<>();
    for (int l = 0; l < left.size(); l++) {
      for (int r = 0; r < right.size(); r++) {
        if (left.get(l).integral == right.get(r).integral) {
          products
              .computeIfAbsent(
                  List.of(left.get(l).vector.test, right.get(r).vector.test),
                  key -> new ArrayList<>())
              .add(new int[] {l, r});
        }
      }
    }
    products.forEach(
        (pair, list) ->
            blocks.add(
                new Block(
                    new Contraction(elementBlock, pair.get(0), pair.get(1), List.of()), list)));
  }

  private static List<Factor> factors(
      int integral,
      ElementBlock points,
      Map<FieldValue, Expression> slopes,
      List<Expression> outputs) {
    Map<Component, List<Contraction.Term>> terms = new LinkedHashMap<>();
    slopes.forEach(
        (function, slope) -> {
          if (!slope.is(0)) {
            terms
                .computeIfAbsent(function.component(), key -> new ArrayList<>())
                .add(new Contraction.Term(outputs.size(), function.derivative(), Basis.VALUE));
            outputs.add(slope);
          }
        });
    return terms.entrySet().stream()
        .map(
            entry ->
                new Factor(
                    integral, new Contraction(points, entry.getKey(), null, entry.getValue())))
        .toList();
  }

  /** What it depends on. */
  Stream<Symbol> inputs() {
    return Stream.of(
            leftProgram.inputs().stream(),
            rightProgram.inputs().stream(),
            right.stream()
                .map(factor -> factor.vector.test)
                .filter(trial -> trial.law().isPresent())
                .<Symbol>map(trial -> new FieldValue(trial, FieldValue.Role.CURRENT, Basis.VALUE)))
        .flatMap(symbols -> symbols);
  }

  void addTo(State state, Sparsity sparsity, double[] target) {
    elementBlock.forEachBatch(
        workspaces,
        (work, batch) -> {
          work.evaluate(state, batch);
          EntryPositions[] found = work.locator.find(work.leftValues, batch, sparsity);
          for (int i = 0; i < found.length; i++) {
            Block block = blocks.get(i);
            work.multiply(block);
            work.leftValues.locate(block.shape.test, work.rows);
            found[i].scatter(
                block.shape, elementBlock.lanes, work.sums, work.rows, sparsity, target);
          }
        });
  }

  /** One thread's arrays. */
  private final class Work {
    final BlockProgram.Workspace leftValues = leftProgram.newWorkspace();
    final BlockProgram.Workspace rightValues = rightProgram.newWorkspace();
    final double[][] leftVectors = vectorsFor(left);
    final double[][] rightVectors = vectorsFor(right);
    final int room =
        Stream.concat(
                Stream.concat(left.stream(), right.stream()).map(Factor::vector),
                blocks.stream().map(Block::shape))
            .mapToInt(Contraction::workspaceSize)
            .max()
            .orElse(0);
    final double[] stacked = new double[room];
    final double[] sums = new double[room];
    final int[] rows = new int[room];
    final int[] columns = new int[room];
    final BatchPositions.Finder locator =
        new BatchPositions(elementBlock, blocks.stream().map(Block::shape).toList()).new Finder();

    private double[][] vectorsFor(List<Factor> factors) {
      return factors.stream()
          .map(factor -> new double[factor.vector.testSize * elementBlock.lanes])
          .toArray(double[][]::new);
    }

    void evaluate(State state, int batch) {
      leftValues.evaluate(state, batch);
      rightValues.evaluate(state, batch);
      for (int l = 0; l < left.size(); l++) {
        left.get(l).vector.apply(leftValues, stacked, sums);
        System.arraycopy(sums, 0, leftVectors[l], 0, leftVectors[l].length);
      }
      for (int r = 0; r < right.size(); r++) {
        Contraction vector = right.get(r).vector;
        vector.apply(rightValues, stacked, sums);
        System.arraycopy(sums, 0, rightVectors[r], 0, rightVectors[r].length);
        if (vector.test.law().isPresent()) {
          rightValues.locate(vector.test, columns);
          for (int at = 0; at < rightVectors[r].length; at++) {
            rightVectors[r][at] *=
                vector.test.law().get().slopeAt(state.current().get(columns[at]));
          }
        }
      }
    }

    /** Leaves the block in {@link #sums}, laid out as a {@link Contraction} does. */
    void multiply(Block block) {
      int lanes = elementBlock.lanes;
      Arrays.fill(sums, 0, block.shape.testSize * block.shape.trialSize * lanes, 0);
      for (int[] product : block.products) {
        double[] byTest = leftVectors[product[0]];
        double[] byTrial = rightVectors[product[1]];
        for (int a = 0, at = 0; a < byTest.length; a += lanes) {
          for (int b = 0; b < byTrial.length; b += lanes, at += lanes) {
            for (int lane = 0; lane < lanes; lane++) {
              sums[at + lane] += byTest[a + lane] * byTrial[b + lane];
            }
          }
        }
      }
    }
  }
}
