package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.ElementIntegral;
import dev.quartet.fem.internal.form.ReferenceDerivative;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredRate;
import dev.quartet.fem.internal.form.Symbols;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.NodalLaw;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.WorkspacePool;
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
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A weak form on one element block. It adds its contributions to the residual and the Jacobian. */
final class BlockForm {
  private static final FieldValue.Role[] SOLVED = {FieldValue.Role.CURRENT, FieldValue.Role.RATE};

  final ElementBlock elementBlock;

  /** What multiplies each test function, or derivative of one. */
  private final Map<FieldValue, Expression> coefficients = new LinkedHashMap<>();

  /** The stored end-of-step rates that occur in the form. */
  private final List<StoredRate> rates;

  private @Nullable Pass residual;
  private @Nullable Pass jacobian;
  private Optional<IntegralJacobian> throughIntegrals = Optional.empty();

  /** The positions in the global matrix, for each batch and each block of its element matrices. */
  private final EntryPositions[][] positions;

  private @Nullable Sparsity positionsIn;
  private final Expression integrand;

  /** Activation flags: the form is zero wherever all of them are. */
  private final List<Stored> activationFlags;

  BlockForm(ElementBlock elementBlock) {
    this(elementBlock, elementBlock.integrand(0));
  }

  /** Uses another lowered integrand in place of the element block's own. */
  BlockForm(ElementBlock elementBlock, Expression integrand) {
    this.elementBlock = elementBlock;
    this.integrand = integrand;
    Expression flat = ElementIntegral.asSymbols(List.of(integrand)).get(0);
    for (FieldValue test : Symbols.values(flat, FieldValue.Role.TEST)) {
      coefficients.put(test, flat.derivative(test));
    }
    rates = integrand.symbols(StoredRate.class).stream().filter(rate -> !rate.mean()).toList();
    positions = new EntryPositions[elementBlock.batchCount()][];
    activationFlags =
        integrand.symbols(Stored.class).stream()
            .filter(
                stored ->
                    stored.per() == Stored.Per.FACE || stored.per() == Stored.Per.ACTIVE_ELEMENT)
            .toList();
  }

  List<StoredRate> rates() {
    return rates;
  }

  /** The fields whose time derivatives occur in the form. */
  Stream<Field> evolving() {
    return Symbols.values(integrand, FieldValue.Role.RATE).stream()
        .map(value -> value.component().field());
  }

  /** Whether it is linear in the fields, and reads nothing else that a solve could change. */
  boolean isLinear() {
    return Symbols.degree(ElementIntegral.withoutIntegrals(integrand), SOLVED) <= 1
        && integrand.symbols(Symbol.class).stream()
            .noneMatch(
                symbol ->
                    symbol instanceof ReferenceDerivative
                        || (symbol instanceof Stored && !(symbol instanceof StoredRate)));
  }

  boolean hasConstantMatrices() {
    return !ElementIntegral.occursIn(integrand)
        && Symbols.degree(integrand, SOLVED) <= 1
        && Symbols.values(integrand, SOLVED).stream()
            .map(integrand::derivative)
            .allMatch(Symbols::isFixed);
  }

  /** What is left of the integrand where the fields and their rates are zero. */
  Expression load() {
    List<FieldValue> solved = Symbols.values(integrand, SOLVED);
    return integrand.substitute(symbol -> solved.contains(symbol) ? Expression.ZERO : symbol.of());
  }

  /** Frees the cached matrix positions, which only another Jacobian would need. */
  void clearPositions() {
    Arrays.fill(positions, null);
  }

  /**
   * Calls the action for each pair of a test component and a component that its equations depend
   * on.
   */
  void forEachCoupling(BiConsumer<Component, Component> action) {
    coefficients.forEach(
        (test, coefficient) ->
            Stream.concat(
                    Stream.of(coefficient),
                    coefficient.symbols(ElementIntegral.Value.class).stream()
                        .map(ElementIntegral.Value::integrand))
                .flatMap(formula -> Symbols.values(formula, SOLVED).stream())
                .forEach(trial -> action.accept(test.component(), trial.component())));
  }

  private boolean isActive(State state, int batch) {
    for (Stored flag : activationFlags) {
      Doubles values = elementBlock.rule.evaluationState(state).stored().get(flag.key());
      for (int lane = 0; values != null && lane < elementBlock.filled(batch); lane++) {
        int element = elementBlock.element(batch, lane);
        if (values.get(
                flag.per() == Stored.Per.FACE
                    ? element * Stored.FACES + elementBlock.local
                    : element)
            != 0) {
          return true;
        }
      }
    }
    return activationFlags.isEmpty();
  }

  /** Whether the form is inactive everywhere. It then need not be compiled. */
  private boolean isInactive(State state) {
    return IntStream.range(0, elementBlock.batchCount()).noneMatch(batch -> isActive(state, batch));
  }

  /** What the Jacobian depends on, once it has been assembled. */
  Stream<Symbol> jacobianInputs() {
    if (jacobian == null) {
      return activationFlags.stream().map(Symbol.class::cast);
    }
    return Stream.concat(
        Stream.concat(
            jacobian.program.inputs().stream(),
            throughIntegrals.stream().flatMap(IntegralJacobian::inputs)),
        jacobian.contractions.stream()
            .map(block -> requireNonNull(block.trial))
            .filter(trial -> trial.law().isPresent())
            .map(trial -> new FieldValue(trial, FieldValue.Role.CURRENT, Basis.VALUE)));
  }

  /** Adds the contributions of the elements that pass the test. */
  void addResidual(State state, IntPredicate counts, double[] target) {
    if (isInactive(state)) {
      return;
    }
    if (residual == null) {
      residual = residualPass();
    }
    Pass pass = residual;
    elementBlock.forEachBatch(
        pass.workspaces,
        (work, batch) -> {
          boolean evaluated = false;
          for (int lane = 0; lane < elementBlock.filled(batch) && !evaluated; lane++) {
            evaluated = counts.test(elementBlock.element(batch, lane));
          }
          if (evaluated && isActive(state, batch)) {
            work.values.evaluate(state, batch);
            for (int i = 0; i < pass.contractions.size(); i++) {
              scatterResidual(work, pass.contractions.get(i), batch, counts, target);
            }
          }
        });
  }

  void addJacobian(State state, Sparsity sparsity, double[] target) {
    if (isInactive(state)) {
      return;
    }
    if (jacobian == null) {
      jacobian = jacobianPass();
      throughIntegrals = IntegralJacobian.of(elementBlock, coefficients);
    }
    throughIntegrals.ifPresent(part -> part.addTo(state, sparsity, target));
    Pass pass = jacobian;
    if (positionsIn != sparsity) {
      positionsIn = sparsity;
      clearPositions();
    }
    elementBlock.forEachBatch(
        pass.workspaces,
        (work, batch) -> {
          if (pass.contractions.isEmpty() || !isActive(state, batch)) {
            return;
          }
          work.values.evaluate(state, batch);
          if (positions[batch] == null) {
            positions[batch] = work.locator.find(work.values, batch, sparsity);
          }
          for (int i = 0; i < pass.contractions.size(); i++) {
            scatterJacobian(work, pass.contractions.get(i), state, batch, i, target);
          }
        });
  }

  private void scatterResidual(
      Work work, Contraction block, int batch, IntPredicate counts, double[] target) {
    work.contract(block);
    for (int lane = 0; lane < elementBlock.filled(batch); lane++) {
      if (counts.test(elementBlock.element(batch, lane))) {
        for (int at = lane, end = block.testSize * elementBlock.lanes;
            at < end;
            at += elementBlock.lanes) {
          target[work.rows[at]] += work.sums[at];
        }
      }
    }
  }

  private void applyLaw(Work work, Contraction block, NodalLaw law, State state) {
    work.values.locate(requireNonNull(block.trial), work.columns);
    int run = block.trialSize * elementBlock.lanes;
    for (int column = 0; column < run; column++) {
      double slope = law.slopeAt(state.current().get(work.columns[column]));
      for (int a = 0; a < block.testSize; a++) {
        work.sums[a * run + column] *= slope;
      }
    }
  }

  private void scatterJacobian(
      Work work, Contraction block, State state, int batch, int index, double[] target) {
    Sparsity sparsity = requireNonNull(positionsIn);
    Component trial = requireNonNull(block.trial);
    work.contract(block);
    if (trial.law().isPresent()) {
      applyLaw(work, block, trial.law().get(), state);
    }

    positions[batch][index].scatter(
        block, elementBlock.lanes, work.sums, work.rows, sparsity, target);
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
    terms.forEach(
        (test, list) -> contractions.add(new Contraction(elementBlock, test, null, list)));
    return new Pass(outputs, contractions);
  }

  private Pass jacobianPass() {
    List<Expression> outputs = new ArrayList<>();
    Map<List<Component>, List<Contraction.Term>> terms = new LinkedHashMap<>();
    Map<FieldValue, Differentiator> differentiators = new HashMap<>();
    coefficients.forEach(
        (test, coefficient) -> {
          for (FieldValue trial : trialsIn(coefficient)) {
            Expression slope =
                differentiators.computeIfAbsent(trial, BlockForm::by).apply(coefficient);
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
        (pair, list) ->
            contractions.add(new Contraction(elementBlock, pair.get(0), pair.get(1), list)));
    return new Pass(outputs, contractions);
  }

  static List<FieldValue> trialsIn(Expression formula) {
    return Symbols.values(formula, SOLVED).stream()
        .map(value -> value.as(FieldValue.Role.CURRENT))
        .distinct()
        .toList();
  }

  static Differentiator by(FieldValue trial) {
    FieldValue rate = trial.as(FieldValue.Role.RATE);
    return new Differentiator(
        symbol -> {
          if (symbol.equals(rate)) {
            return Scalar.CHANGE_WEIGHT.of();
          }
          return symbol.equals(trial) ? Expression.ONE : Expression.ZERO;
        });
  }

  /** A program that evaluates coefficients, and the contractions that use them. */
  private final class Pass {
    final List<Contraction> contractions;
    final WorkspacePool<Work> workspaces;
    final BlockProgram program;

    Pass(List<Expression> outputs, List<Contraction> contractions) {
      this.contractions = contractions;
      program = new BlockProgram(elementBlock, outputs);
      int room = contractions.stream().mapToInt(Contraction::workspaceSize).max().orElse(0);
      BatchPositions matrixBlocks =
          new BatchPositions(
              elementBlock, contractions.stream().filter(block -> block.trial != null).toList());
      workspaces =
          new WorkspacePool<>(
              () -> new Work(program.newWorkspace(), matrixBlocks.new Finder(), room));
    }
  }

  private static final class Work {
    final BlockProgram.Workspace values;
    final double[] stacked;
    final double[] sums;
    final int[] rows;
    final int[] columns;
    final BatchPositions.Finder locator;

    Work(BlockProgram.Workspace values, BatchPositions.Finder locator, int room) {
      this.values = values;
      stacked = new double[room];
      sums = new double[room];
      rows = new int[room];
      columns = new int[room];
      this.locator = locator;
    }

    void contract(Contraction block) {
      block.apply(values, stacked, sums);
      values.locate(block.test, rows);
    }
  }
}
