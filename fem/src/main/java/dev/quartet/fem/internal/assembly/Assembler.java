package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.numerics.internal.sparse.Doubles;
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
 * The residual of a weak form and its exact Jacobian. A held value stays an equation of its own, so
 * Newton's first linear step carries it into the domain.
 */
public final class Assembler {
  /**
   * What a finished step leaves for the next.
   *
   * @param reversed whether some rate swung about its mean, as it does when the trapezoid rule
   *     rings
   */
  public record Advance(Map<String, Doubles> rates, boolean reversed) {}

  /** What the terms that an explicit step takes at its start add up to. */
  private record Lagging(State start, Doubles sums) {}

  private final Setting setting;
  private final int rowCount;
  private final List<PatchForm> integrals = new ArrayList<>();
  private final Conditions conditions;
  private final List<Bridge> bridges;
  private final Map<Integer, Double> offsets;
  private final SparseMatrix linear;

  /** By whether the step is explicit. */
  private final Map<Boolean, ConstantJacobian> constants = new HashMap<>();

  /**
   * The integrals that {@link #matrices} can stand for; none unless those over elements all are
   * such.
   */
  private final List<PatchForm> unchanging;

  private final List<Field> evolving;
  private @Nullable ConstantMatrices matrices;
  private @Nullable Lagging lagging;
  private @Nullable List<RateKeeper> rateKeepers;
  private @Nullable Sparsity sparsity;
  private Map<Integer, Set<Integer>> links = Map.of();
  private @Nullable Stiffness stiffness;

  /** The Jacobian's diagonal, as it was first met in an interval. */
  private record Stiffness(Doubles start, Doubles diagonal) {}

  /** The unknowns are the first {@code rowCount} entries of the setting's layout. */
  public Assembler(Setting setting, WeakForm form, int rowCount) {
    this.setting = setting;
    this.rowCount = rowCount;
    patches(form.integrals()).forEach(patch -> integrals.add(new PatchForm(patch)));
    BitSet heldRows = new BitSet();
    conditions =
        new Conditions(
            patches(form.heldTerms(setting.layout(), heldRows)).stream()
                .map(PatchForm::new)
                .toList(),
            heldRows,
            List.copyOf(form.restraints));
    offsets = Map.copyOf(form.constants);
    bridges = List.copyOf(form.bridges);
    linear = form.linear.toMatrix(rowCount, setting.layout().size());
    evolving = integrals.stream().flatMap(PatchForm::evolving).distinct().toList();
    unchanging =
        !evolving.isEmpty()
                && bridges.stream().allMatch(Bridge::isLocal)
                && !conditions.vary()
                && integrals.stream()
                    .allMatch(
                        each ->
                            each.patch.kind != Cells.Kind.ELEMENTS || each.hasConstantMatrices())
            ? integrals.stream().filter(PatchForm::hasConstantMatrices).toList()
            : List.of();
  }

  /** The integrals of one form against the test functions of a layout's fields. */
  public static double[] vector(Setting setting, Cells cells, Expression form, State state) {
    return of(setting, setting.layout().size(), new WeakForm.Term(cells, form))
        .imbalance(state, element -> true);
  }

  public static Assembler of(Setting setting, int rowCount, WeakForm.Term term) {
    WeakForm single = new WeakForm();
    single.add(term);
    return new Assembler(setting, single, rowCount);
  }

  public double[] residual(State state) {
    double[] sums = sums(state);
    Ties ties = conditions.tiesAt(state);
    conditions.impose(state, ties, stiffness(state, ties), sums);
    return sums;
  }

  /** The unknowns whose conditions have let go, with the pace at which each gap opens. */
  public Map<Integer, Double> released(State state) {
    Ties ties = conditions.tiesAt(state);
    return ties.stops.isEmpty()
        ? Map.of()
        : conditions.impose(state, ties, stiffness(state, ties), sums(state));
  }

  /** It changes no solution, but must stay the same throughout an iteration. */
  private IntToDoubleFunction stiffness(State state, Ties ties) {
    if (ties.stops.isEmpty()) {
      return row -> 1;
    }
    if (stiffness == null || stiffness.start != state.previous()) {
      SparseMatrix free = integrate(state, integrals, linear, ties, values -> {});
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

  /** The integrals over some elements alone: at a held node, what the constraint must supply. */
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
        .filter(form -> !unchanging.contains(form))
        .forEach(form -> form.addResidual(state, element -> true, sums));
    bridges.forEach(bridge -> bridge.addResidual(state, face -> true, sums));
    return sums;
  }

  /** They are made for the first implicit step, since a steady solve would not repay them. */
  private Optional<ConstantMatrices> matricesAt(State state) {
    if (matrices == null
        && !unchanging.isEmpty()
        && state.start().isEmpty()
        && state.scalar(Scalar.CHANGE_WEIGHT) != 0) {
      matrices =
          new ConstantMatrices(
              setting,
              unchanging,
              sparsityWith(linear.sparsity(), conditions.tiesAt(state)),
              state);
    }
    return Optional.ofNullable(matrices).filter(made -> state.start().isEmpty());
  }

  /** Whether the residual is a matrix times the state, plus a vector. */
  public boolean isLinear() {
    return bridges.isEmpty()
        && !conditions.vary()
        && withHeld(integrals).allMatch(PatchForm::isLinear);
  }

  private double[] explicitImbalance(State state, State start) {
    if (lagging == null || lagging.start.scalars() != start.scalars()) {
      double[] sums = new double[rowCount];
      add(state, rule -> !rule.implicit(), element -> true, sums);
      lagging = new Lagging(start, Doubles.adopt(sums));
    }
    double[] sums = lagging.sums.toArray();
    add(state, Rule::implicit, element -> true, sums);
    return sums;
  }

  private void add(State state, Predicate<Rule> rules, IntPredicate elements, double[] sums) {
    integrals.stream()
        .filter(form -> rules.test(form.patch.rule))
        .forEach(form -> form.addResidual(state, elements, sums));
    if (rules.test(Rule.GAUSS)) {
      bridges.forEach(
          bridge ->
              bridge.addResidual(
                  Rule.GAUSS.sees(state), face -> elements.test(Faces.element(face)), sums));
    }
  }

  /** For each unknown whose equation is a tie, the unknowns that it follows. */
  public Map<Integer, Set<Integer>> masters(State state) {
    return Conditions.links(conditions.tiesAt(state));
  }

  public boolean isHeld(int row) {
    return conditions.isHeld(row);
  }

  /**
   * Has a column for every entry of the layout, inputs too. One that has not changed is the same
   * object.
   */
  public SparseMatrix jacobian(State state) {
    boolean explicit = state.start().isPresent();
    ConstantJacobian known = constants.get(explicit);
    boolean bridged = !explicit && bridges.stream().anyMatch(bridge -> bridge.isActive(state));
    if (!bridged && known != null && known.holdsAt(state)) {
      return known.matrix();
    }
    constants.remove(explicit);
    List<PatchForm> forms =
        integrals.stream().filter(form -> !explicit || form.patch.rule.implicit()).toList();

    SparseMatrix matrix = assemble(state, forms, bridged ? withBridges(state) : linear);
    if (!bridged && !conditions.vary()) {
      List<Symbol> inputs = withHeld(forms).flatMap(PatchForm::jacobianInputs).toList();
      ConstantJacobian.of(matrix, inputs, state)
          .ifPresent(constant -> constants.put(explicit, constant));
    }
    return matrix;
  }

  private Stream<PatchForm> withHeld(List<PatchForm> forms) {
    return Stream.concat(forms.stream(), conditions.held.stream());
  }

  private SparseMatrix withBridges(State state) {
    Triplets entries = new Triplets();
    entries.add(0, 0, linear);
    bridges.forEach(bridge -> bridge.addJacobian(state, entries));
    return entries.toMatrix(rowCount, setting.layout().size());
  }

  private SparseMatrix assemble(State state, List<PatchForm> forms, SparseMatrix given) {
    Ties ties = conditions.tiesAt(state);
    Set<Integer> open = released(state).keySet();
    IntToDoubleFunction scales = stiffness(state, ties);
    return integrate(
        state,
        forms,
        given,
        ties,
        values -> conditions.impose(state, ties, scales, open, requireNonNull(sparsity), values));
  }

  private SparseMatrix integrate(
      State state,
      List<PatchForm> forms,
      SparseMatrix given,
      Ties ties,
      Consumer<double[]> finish) {
    Sparsity entries = given.sparsity();
    Sparsity pattern = sparsityWith(entries, ties);
    double[] values = new double[pattern.entryCount()];
    Optional<ConstantMatrices> known = matricesAt(state);
    known.ifPresent(made -> made.setJacobian(state, values));
    forms.stream()
        .filter(form -> known.isEmpty() || !unchanging.contains(form))
        .forEach(form -> form.addJacobian(state, pattern, values));
    for (int row = 0; row < rowCount && entries.entryCount() > 0; row++) {
      for (int at = entries.start(row); at < entries.end(row); at++) {
        values[pattern.find(row, entries.column(at))] += given.value(at);
      }
    }
    finish.accept(values);
    return new SparseMatrix(pattern, values);
  }

  /** It changes only when a bridge reaches beyond it, or a tie joins other unknowns. */
  private Sparsity sparsityWith(Sparsity others, Ties ties) {
    Map<Integer, Set<Integer>> joined =
        sparsity == null || conditions.vary() ? Conditions.links(ties) : links;
    if (sparsity == null
        || !joined.equals(links)
        || (!bridges.isEmpty() && !sparsity.covers(others))) {
      constants.clear();
      links = joined;
      sparsity =
          Conditions.widen(
              new Couplings(setting, withHeld(integrals).toList())
                  .sparsity(others, setting.layout().size()),
              ties,
              setting.workers());
    }
    return sparsity;
  }

  /** The sizes of the rates that {@link #advance} stores, by their keys. */
  public Map<String, Integer> rateSizes() {
    Map<String, Integer> sizes = new HashMap<>();
    integrals.forEach(
        form -> form.rates().forEach(rate -> sizes.put(rate.key(), setting.storedSize())));
    evolving.forEach(field -> sizes.put(NodalRates.key(field, false), field.size()));
    return sizes;
  }

  /** Ends a step of some duration at a state. */
  public Advance advance(State state, double duration) {
    if (rateKeepers == null) {
      rateKeepers =
          integrals.stream().filter(form -> !form.rates().isEmpty()).map(RateKeeper::new).toList();
    }
    Map<String, double[]> arrays = new HashMap<>();
    Function<Stored, double[]> store =
        value -> arrays.computeIfAbsent(value.key(), key -> new double[setting.storedSize()]);
    boolean reversed = false;
    for (RateKeeper keeper : rateKeepers) {
      reversed |= keeper.advance(state, duration, store);
    }
    for (Field field : evolving) {
      reversed |=
          new NodalRates(field, setting.layout(), state)
              .advance(duration, arrays, setting.workers());
    }
    Map<String, Doubles> rates = new HashMap<>();
    arrays.forEach((key, values) -> rates.put(key, Doubles.adopt(values)));
    return new Advance(Map.copyOf(rates), reversed);
  }

  private List<Patch> patches(List<WeakForm.Term> terms) {
    return terms.stream()
        .flatMap(
            term ->
                Patch.of(setting, term.cells(), List.of(term.form()), term.rule(), false).stream())
        .toList();
  }
}
