package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredRate;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.NodalLaw;
import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Differentiator;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A weak form on one patch: adds its share to the residual and to the Jacobian. */
final class PatchForm {
  final Patch patch;

  /** What multiplies each test function, or derivative of one. */
  private final Map<FieldValue, Expression> coefficients = new LinkedHashMap<>();

  /** The end rates that the form holds. */
  private final List<StoredRate> rates;

  private @Nullable Pass residual;
  private @Nullable Pass jacobian;

  /** For each batch, where each entry of its element matrices lies within its row. */
  private final char[][] offsets;

  private @Nullable Sparsity offsetsIn;

  /** Where all of these are zero, so is the form. */
  private final List<Stored> gates;

  PatchForm(Patch patch) {
    this.patch = patch;
    Expression integrand = patch.integrand(0);
    for (FieldValue test : symbols(integrand, FieldValue.Role.TEST)) {
      coefficients.put(test, integrand.derivative(test));
    }
    rates = integrand.symbols(StoredRate.class).stream().filter(rate -> !rate.mean()).toList();
    offsets = new char[patch.batchCount()][];
    gates =
        integrand.symbols(Stored.class).stream()
            .filter(stored -> stored.per() == Stored.Per.FACE)
            .toList();
  }

  List<StoredRate> rates() {
    return rates;
  }

  /** Tells of each tested component and each component that its equations depend on. */
  void forEachCoupling(BiConsumer<Component, Component> action) {
    coefficients.forEach(
        (test, coefficient) ->
            symbols(coefficient, FieldValue.Role.CURRENT)
                .forEach(trial -> action.accept(test.component(), trial.component())));
  }

  private boolean isOpen(State state, int batch) {
    for (Stored gate : gates) {
      Doubles values = patch.rule.sees(state).stored().get(gate.key());
      for (int lane = 0; values != null && lane < patch.filled(batch); lane++) {
        if (values.get(patch.element(batch, lane) * Stored.FACES + patch.local) != 0) {
          return true;
        }
      }
    }
    return gates.isEmpty();
  }

  /** What the Jacobian depends on, once it has been assembled. */
  Stream<Symbol> jacobianInputs() {
    return Stream.concat(
        requireNonNull(jacobian).inputs.stream(),
        jacobian.contractions.stream()
            .map(block -> requireNonNull(block.trial))
            .filter(trial -> trial.law().isPresent())
            .map(trial -> new FieldValue(trial, FieldValue.Role.CURRENT, Basis.VALUE)));
  }

  /** Adds the share of those elements that count. */
  void addResidual(State state, IntPredicate counts, double[] target) {
    if (residual == null) {
      residual = residualPass();
    }
    Pass pass = residual;
    patch.forEachBatch(
        pass.workspaces,
        (work, batch) -> {
          boolean evaluated = false;
          for (int lane = 0; lane < patch.filled(batch) && !evaluated; lane++) {
            evaluated = counts.test(patch.element(batch, lane));
          }
          if (evaluated && isOpen(state, batch)) {
            work.values.evaluate(state, batch);
            for (int i = 0; i < pass.contractions.size(); i++) {
              scatterResidual(work, pass.contractions.get(i), batch, counts, target);
            }
          }
        });
  }

  void addJacobian(State state, Sparsity sparsity, double[] target) {
    if (jacobian == null) {
      jacobian = jacobianPass();
    }
    Pass pass = jacobian;
    if (offsetsIn != sparsity) {
      offsetsIn = sparsity;
      Arrays.fill(offsets, null);
    }
    patch.forEachBatch(
        pass.workspaces,
        (work, batch) -> {
          if (pass.contractions.isEmpty() || !isOpen(state, batch)) {
            return;
          }
          work.values.evaluate(state, batch);
          if (offsets[batch] == null) {
            offsets[batch] = findOffsets(work, pass, batch, sparsity);
          }
          for (int i = 0, at = 0; i < pass.contractions.size(); i++) {
            Contraction block = pass.contractions.get(i);
            work.contract(block);
            requireNonNull(block.trial).law().ifPresent(law -> applyLaw(work, block, law, state));
            at = scatterJacobian(work, block, batch, at, sparsity, target);
          }
        });
  }

  private void scatterResidual(
      Work work, Contraction block, int batch, IntPredicate counts, double[] target) {
    work.contract(block);
    for (int lane = 0; lane < patch.filled(batch); lane++) {
      if (counts.test(patch.element(batch, lane))) {
        for (int at = lane, end = block.testSize * patch.lanes; at < end; at += patch.lanes) {
          target[work.rows[at]] += work.sums[at];
        }
      }
    }
  }

  private void applyLaw(Work work, Contraction block, NodalLaw law, State state) {
    work.values.locate(requireNonNull(block.trial), work.columns);
    int run = block.trialSize * patch.lanes;
    for (int column = 0; column < run; column++) {
      double slope = law.slopeAt(state.current().get(work.columns[column]));
      for (int a = 0; a < block.testSize; a++) {
        work.sums[a * run + column] *= slope;
      }
    }
  }

  private int scatterJacobian(
      Work work, Contraction block, int batch, int first, Sparsity sparsity, double[] target) {
    char[] within = offsets[batch];
    double[] sums = work.sums;
    int lanes = patch.lanes;
    int next = first;
    for (int lane = 0, filled = patch.filled(batch); lane < filled; lane++) {
      for (int a = 0, at = lane; a < block.testSize; a++) {
        int rowStart = sparsity.start(work.rows[a * lanes + lane]);
        for (int b = 0; b < block.trialSize; b++, at += lanes) {
          target[rowStart + within[next++]] += sums[at];
        }
      }
    }
    return next;
  }

  private char[] findOffsets(Work work, Pass pass, int batch, Sparsity sparsity) {
    char[] within = new char[patch.filled(batch) * pass.entriesPerCell];
    int next = 0;
    for (Contraction block : pass.contractions) {
      work.values.locate(block.test, work.rows);
      work.values.locate(requireNonNull(block.trial), work.columns);
      for (int lane = 0; lane < patch.filled(batch); lane++) {
        for (int a = 0; a < block.testSize; a++) {
          int row = work.rows[a * patch.lanes + lane];
          for (int b = 0; b < block.trialSize; b++) {
            int offset =
                sparsity.find(row, work.columns[b * patch.lanes + lane]) - sparsity.start(row);
            if (offset != (char) offset) {
              throw new BadMesh(
                  "a node has over "
                      + (int) Character.MAX_VALUE
                      + " neighbouring unknowns; mesh that spot again");
            }
            within[next++] = (char) offset;
          }
        }
      }
    }
    return within;
  }

  private Pass residualPass() {
    List<Expression> outputs = new ArrayList<>();
    Map<Component, List<Contraction.Term>> terms = new LinkedHashMap<>();
    coefficients.forEach(
        (test, coefficient) -> {
          terms
              .computeIfAbsent(test.component(), key -> new ArrayList<>())
              .add(new Contraction.Term(outputs.size(), test.derivative(), Basis.VALUE));
          outputs.add(coefficient);
        });
    List<Contraction> contractions = new ArrayList<>();
    terms.forEach((test, list) -> contractions.add(new Contraction(patch, test, null, list)));
    return new Pass(outputs, contractions);
  }

  private Pass jacobianPass() {
    List<Expression> outputs = new ArrayList<>();
    Map<List<Component>, List<Contraction.Term>> terms = new LinkedHashMap<>();
    Map<FieldValue, Differentiator> differentiators = new HashMap<>();
    coefficients.forEach(
        (test, coefficient) -> {
          for (FieldValue trial : symbols(coefficient, FieldValue.Role.CURRENT)) {
            Expression slope =
                differentiators.computeIfAbsent(trial, Differentiator::by).apply(coefficient);
            if (!slope.is(0)) {
              terms
                  .computeIfAbsent(
                      List.of(test.component(), trial.component()), key -> new ArrayList<>())
                  .add(new Contraction.Term(outputs.size(), test.derivative(), trial.derivative()));
              outputs.add(slope);
            }
          }
        });
    List<Contraction> contractions = new ArrayList<>();
    terms.forEach(
        (pair, list) -> contractions.add(new Contraction(patch, pair.get(0), pair.get(1), list)));
    return new Pass(outputs, contractions);
  }

  private static List<FieldValue> symbols(Expression expression, FieldValue.Role role) {
    return expression.symbols(FieldValue.class).stream()
        .filter(value -> value.role() == role)
        .toList();
  }

  /** A program for coefficients, and the sums that they go into. */
  private final class Pass {
    final List<Contraction> contractions;
    final Spares<Work> workspaces;
    final int entriesPerCell;
    final List<Symbol> inputs;

    Pass(List<Expression> outputs, List<Contraction> contractions) {
      this.contractions = contractions;
      PatchProgram program = new PatchProgram(patch, outputs);
      inputs = program.inputs();
      int room = contractions.stream().mapToInt(Contraction::room).max().orElse(0);
      workspaces = new Spares<>(() -> new Work(program.newWorkspace(), room));
      entriesPerCell =
          contractions.stream().mapToInt(block -> block.testSize * block.trialSize).sum();
    }
  }

  private static final class Work {
    final PatchProgram.Workspace values;
    final double[] stacked;
    final double[] sums;
    final int[] rows;
    final int[] columns;

    Work(PatchProgram.Workspace values, int room) {
      this.values = values;
      stacked = new double[room];
      sums = new double[room];
      rows = new int[room];
      columns = new int[room];
    }

    void contract(Contraction block) {
      block.apply(values, stacked, sums);
      values.locate(block.test, rows);
    }
  }
}
