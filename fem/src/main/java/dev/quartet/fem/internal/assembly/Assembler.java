package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Assembles the residual of a weak form and its exact Jacobian. A Dirichlet condition remains an
 * equation of its own, so Newton's first step spreads its value into the domain.
 */
public final class Assembler {
  /**
   * The data that a finished step passes to the next.
   *
   * @param reversed whether some rate has changed sides about its mean, as when the trapezoid rule
   *     oscillates
   */
  public record Advance(Map<String, Doubles> rates, boolean reversed) {}

  /** The cached sum of the terms that an explicit step evaluates at its start. */
  private record ExplicitSums(State start, Doubles sums) {}

  private final AssemblyContext assemblyContext;
  private final int rowCount;
  private final List<BlockForm> integrals = new ArrayList<>();
  private final EssentialConditions conditions;
  private final List<NonlocalTerm> nonlocalTerms;
  private final Map<Integer, Double> offsets;
  private final SparseMatrix linear;

  /** The cached constant Jacobians, keyed by whether the step is explicit. */
  private final Map<Boolean, ConstantJacobian> constants = new HashMap<>();

  /**
   * The integrals that {@link #matrices} replace. It is empty unless all integrals over elements
   * have constant matrices.
   */
  private final List<BlockForm> constantForms;

  private final List<Field> evolving;
  private @Nullable ConstantMatrices matrices;
  private @Nullable ExplicitSums explicitSums;
  private @Nullable List<RateUpdate> rateUpdates;
  private @Nullable Sparsity sparsity;
  private Map<Integer, Set<Integer>> links = Map.of();
  private @Nullable Stiffness stiffness;

  /** The Jacobian's diagonal at its first evaluation in an interval. */
  private record Stiffness(Doubles start, Doubles diagonal) {}

  /** The unknowns are the first {@code rowCount} entries of the context's layout. */
  public Assembler(AssemblyContext assemblyContext, WeakForm form, int rowCount) {
    this.assemblyContext = assemblyContext;
    this.rowCount = rowCount;
    elementBlocks(form.integrals())
        .forEach(elementBlock -> integrals.add(new BlockForm(elementBlock)));
    BitSet dirichletRows = new BitSet();
    conditions =
        new EssentialConditions(
            elementBlocks(form.dirichletTerms(assemblyContext.layout(), dirichletRows)).stream()
                .map(BlockForm::new)
                .toList(),
            dirichletRows,
            List.copyOf(form.constraints));
    offsets = Map.copyOf(form.constants);
    nonlocalTerms = List.copyOf(form.nonlocalTerms);
    linear = form.linear.toMatrix(rowCount, assemblyContext.layout().size());
    evolving = integrals.stream().flatMap(BlockForm::evolving).distinct().toList();
    constantForms =
        !evolving.isEmpty()
                && nonlocalTerms.stream().allMatch(NonlocalTerm::isLocal)
                && !conditions.vary()
                && integrals.stream()
                    .allMatch(
                        each ->
                            each.elementBlock.kind != Cells.Kind.ELEMENTS
                                || each.hasConstantMatrices())
            ? integrals.stream().filter(BlockForm::hasConstantMatrices).toList()
            : List.of();
  }

  /** The integrals of one form against the test functions of a layout's fields. */
  public static double[] vector(
      AssemblyContext assemblyContext, Cells cells, Expression form, State state) {
    return of(assemblyContext, assemblyContext.layout().size(), new WeakForm.Term(cells, form))
        .imbalance(state, element -> true);
  }

  public static Assembler of(AssemblyContext assemblyContext, int rowCount, WeakForm.Term term) {
    WeakForm single = new WeakForm();
    single.add(term);
    return new Assembler(assemblyContext, single, rowCount);
  }

  public double[] residual(State state) {
    double[] sums = sums(state);
    ConstraintElimination elimination = conditions.constraintsAt(state);
    conditions.impose(state, elimination, stiffness(state, elimination), sums);
    return sums;
  }

  /**
   * The unknowns whose unilateral constraints are inactive, each with how far it has moved away
   * from its bound.
   */
  public Map<Integer, Double> released(State state) {
    ConstraintElimination elimination = conditions.constraintsAt(state);
    return elimination.unilateral.isEmpty()
        ? Map.of()
        : conditions.impose(state, elimination, stiffness(state, elimination), sums(state));
  }

  /**
   * The scale of each unilateral constraint's equation. It does not affect the solution, but must
   * stay the same throughout a solve.
   */
  private IntToDoubleFunction stiffness(State state, ConstraintElimination elimination) {
    if (elimination.unilateral.isEmpty()) {
      return row -> 1;
    }
    if (stiffness == null || stiffness.start != state.previous()) {
      SparseMatrix free = integrate(state, integrals, linear, elimination, values -> {});
      stiffness =
          new Stiffness(
              state.previous(),
              Doubles.adopt(
                  IntStream.range(0, rowCount)
                      .mapToDouble(row -> Math.abs(free.get(row, row)))
                      .toArray()));
    }
    return stiffness.diagonal::get;
  }

  private double[] sums(State state) {
    double[] residual =
        state.start().isEmpty()
            ? implicitImbalance(state)
            : explicitImbalance(state, state.start().get());
    Sparsity entries = linear.sparsity();
    for (int row = 0; row < rowCount && entries.entryCount() > 0; row++) {
      for (int at = entries.start(row); at < entries.end(row); at++) {
        residual[row] += linear.value(at) * state.current().get(entries.column(at));
      }
    }
    offsets.forEach((row, value) -> residual[row] += value);
    return residual;
  }

  /**
   * The residual of the integrals over some elements, without constraints. At a Dirichlet node it
   * is the reaction.
   */
  public double[] imbalance(State state, IntPredicate elements) {
    double[] sums = new double[rowCount];
    add(state, rule -> true, elements, sums);
    return sums;
  }

  private double[] implicitImbalance(State state) {
    Optional<ConstantMatrices> known = matricesAt(state);
    if (known.isEmpty()) {
      return imbalance(state, element -> true);
    }
    double[] sums = known.get().residual(state);
    integrals.stream()
        .filter(form -> !constantForms.contains(form))
        .forEach(form -> form.addResidual(state, element -> true, sums));
    nonlocalTerms.forEach(nonlocalTerm -> nonlocalTerm.addResidual(state, face -> true, sums));
    return sums;
  }

  /**
   * The constant matrices, if they apply. They are built at the first implicit step, since a steady
   * solve would use them too little.
   */
  private Optional<ConstantMatrices> matricesAt(State state) {
    if (matrices == null
        && !constantForms.isEmpty()
        && state.start().isEmpty()
        && state.scalar(Scalar.CHANGE_WEIGHT) != 0) {
      matrices =
          new ConstantMatrices(
              assemblyContext,
              constantForms,
              sparsityWith(linear.sparsity(), conditions.constraintsAt(state)),
              state);
    }
    return Optional.ofNullable(matrices).filter(made -> state.start().isEmpty());
  }

  /** Whether the residual is a matrix times the state, plus a vector. */
  public boolean isLinear() {
    return nonlocalTerms.isEmpty()
        && !conditions.vary()
        && withDirichlet(integrals).allMatch(BlockForm::isLinear);
  }

  private double[] explicitImbalance(State state, State start) {
    if (explicitSums == null || explicitSums.start.scalars() != start.scalars()) {
      double[] sums = new double[rowCount];
      add(state, rule -> !rule.implicit(), element -> true, sums);
      explicitSums = new ExplicitSums(start, Doubles.adopt(sums));
    }
    double[] sums = explicitSums.sums.toArray();
    add(state, IntegrationRule::implicit, element -> true, sums);
    return sums;
  }

  private void add(
      State state, Predicate<IntegrationRule> rules, IntPredicate elements, double[] sums) {
    integrals.stream()
        .filter(form -> rules.test(form.elementBlock.rule))
        .forEach(form -> form.addResidual(state, elements, sums));
    if (rules.test(IntegrationRule.GAUSS)) {
      nonlocalTerms.forEach(
          nonlocalTerm ->
              nonlocalTerm.addResidual(
                  IntegrationRule.GAUSS.evaluationState(state),
                  face -> elements.test(Faces.element(face)),
                  sums));
    }
  }

  /** For each slave of a multi-point constraint, its masters. */
  public Map<Integer, Set<Integer>> masters(State state) {
    return EssentialConditions.links(conditions.constraintsAt(state));
  }

  public boolean isDirichlet(int row) {
    return conditions.isDirichlet(row);
  }

  /**
   * The Jacobian, with a column for every entry of the layout, including inputs. If it has not
   * changed, the same object is returned.
   */
  public SparseMatrix jacobian(State state) {
    boolean explicit = state.start().isPresent();
    ConstantJacobian known = constants.get(explicit);
    boolean hasNonlocal =
        !explicit && nonlocalTerms.stream().anyMatch(nonlocalTerm -> nonlocalTerm.isActive(state));
    if (!hasNonlocal && known != null && known.isValidAt(state)) {
      return known.matrix();
    }
    constants.remove(explicit);
    List<BlockForm> forms =
        integrals.stream().filter(form -> !explicit || form.elementBlock.rule.implicit()).toList();

    SparseMatrix matrix = assemble(state, forms, hasNonlocal ? withNonlocalTerms(state) : linear);
    if (!hasNonlocal && !conditions.vary()) {
      List<Symbol> inputs = withDirichlet(forms).flatMap(BlockForm::jacobianInputs).toList();
      ConstantJacobian.of(matrix, inputs, state)
          .ifPresent(constant -> constants.put(explicit, constant));
    }
    return matrix;
  }

  private Stream<BlockForm> withDirichlet(List<BlockForm> forms) {
    return Stream.concat(forms.stream(), conditions.dirichletForms.stream());
  }

  private SparseMatrix withNonlocalTerms(State state) {
    Triplets entries = new Triplets();
    entries.add(0, 0, linear);
    nonlocalTerms.forEach(nonlocalTerm -> nonlocalTerm.addJacobian(state, entries));
    return entries.toMatrix(rowCount, assemblyContext.layout().size());
  }

  private SparseMatrix assemble(State state, List<BlockForm> forms, SparseMatrix given) {
    ConstraintElimination elimination = conditions.constraintsAt(state);
    Set<Integer> open = released(state).keySet();
    IntToDoubleFunction scales = stiffness(state, elimination);
    return integrate(
        state,
        forms,
        given,
        elimination,
        values ->
            conditions.impose(state, elimination, scales, open, requireNonNull(sparsity), values));
  }

  private SparseMatrix integrate(
      State state,
      List<BlockForm> forms,
      SparseMatrix given,
      ConstraintElimination elimination,
      Consumer<double[]> finish) {
    Sparsity entries = given.sparsity();
    Sparsity pattern = sparsityWith(entries, elimination);
    double[] values = new double[pattern.entryCount()];
    Optional<ConstantMatrices> known = matricesAt(state);
    known.ifPresent(made -> made.setJacobian(state, values));
    forms.stream()
        .filter(form -> known.isEmpty() || !constantForms.contains(form))
        .forEach(form -> form.addJacobian(state, pattern, values));
    for (int row = 0; row < rowCount && entries.entryCount() > 0; row++) {
      for (int at = entries.start(row); at < entries.end(row); at++) {
        values[pattern.find(row, entries.column(at))] += given.value(at);
      }
    }
    finish.accept(values);
    return new SparseMatrix(pattern, values);
  }

  /**
   * The sparsity pattern. It is rebuilt only when a nonlocal term needs new entries, or a
   * multi-point constraint joins other unknowns.
   */
  private Sparsity sparsityWith(Sparsity others, ConstraintElimination elimination) {
    Map<Integer, Set<Integer>> joined =
        sparsity == null || conditions.vary() ? EssentialConditions.links(elimination) : links;
    if (sparsity == null
        || !joined.equals(links)
        || (!nonlocalTerms.isEmpty() && !sparsity.covers(others))) {
      constants.clear();
      links = joined;
      sparsity =
          EssentialConditions.widen(
              new Couplings(assemblyContext, withDirichlet(integrals).toList())
                  .sparsity(others, assemblyContext.layout().size()),
              elimination,
              assemblyContext.workers());
    }
    return sparsity;
  }

  /** The sizes of the rates that {@link #advance} stores, by their keys. */
  public Map<String, Integer> rateSizes() {
    Map<String, Integer> sizes = new HashMap<>();
    integrals.forEach(
        form -> form.rates().forEach(rate -> sizes.put(rate.key(), assemblyContext.storedSize())));
    evolving.forEach(field -> sizes.put(NodalRates.key(field, false), field.size()));
    return sizes;
  }

  /** Ends a time step at a state, and returns the rates that the next step needs. */
  public Advance advance(State state, double duration) {
    if (rateUpdates == null) {
      rateUpdates =
          integrals.stream().filter(form -> !form.rates().isEmpty()).map(RateUpdate::new).toList();
    }
    Map<String, double[]> arrays = new HashMap<>();
    Function<Stored, double[]> store =
        value ->
            arrays.computeIfAbsent(value.key(), key -> new double[assemblyContext.storedSize()]);
    boolean reversed = false;
    for (RateUpdate update : rateUpdates) {
      reversed |= update.advance(state, duration, store);
    }
    for (Field field : evolving) {
      reversed |=
          new NodalRates(field, assemblyContext.layout(), state)
              .advance(duration, arrays, assemblyContext.workers());
    }
    Map<String, Doubles> rates = new HashMap<>();
    arrays.forEach((key, values) -> rates.put(key, Doubles.adopt(values)));
    return new Advance(Map.copyOf(rates), reversed);
  }

  private List<ElementBlock> elementBlocks(List<WeakForm.Term> terms) {
    return terms.stream()
        .flatMap(
            term ->
                ElementBlock.of(
                    assemblyContext, term.cells(), List.of(term.form()), term.rule(), false)
                    .stream())
        .toList();
  }
}
