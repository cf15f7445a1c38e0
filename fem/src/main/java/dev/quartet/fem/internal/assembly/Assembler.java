package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.Stored;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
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

  private final Setting setting;
  private final int rowCount;
  private final List<PatchForm> integrals = new ArrayList<>();
  private final List<PatchForm> held = new ArrayList<>();
  private final BitSet heldRows = new BitSet();

  private final SparseMatrix linear;
  private @Nullable List<RateKeeper> rateKeepers;
  private @Nullable Sparsity sparsity;

  /** The unknowns are the first {@code rowCount} entries of the setting's layout. */
  public Assembler(Setting setting, WeakForm form, int rowCount) {
    this.setting = setting;
    this.rowCount = rowCount;
    patches(form.integrals()).forEach(patch -> integrals.add(new PatchForm(patch)));
    patches(form.heldTerms(setting.layout(), heldRows))
        .forEach(patch -> held.add(new PatchForm(patch)));
    linear = form.linear.toMatrix(rowCount, setting.layout().size());
  }

  /** The integrals of one form against the test functions of a layout's fields. */
  public static double[] vector(Setting setting, Cells cells, Expression form, State state) {
    WeakForm single = new WeakForm();
    single.add(cells, form);
    return new Assembler(setting, single, setting.layout().size())
        .imbalance(state, element -> true);
  }

  public double[] residual(State state) {
    double[] residual = imbalance(state, element -> true);
    Sparsity entries = linear.sparsity();
    for (int row = 0; row < rowCount && entries.entryCount() > 0; row++) {
      for (int at = entries.start(row); at < entries.end(row); at++) {
        residual[row] += linear.value(at) * state.current().get(entries.column(at));
      }
    }
    heldRows.stream().forEach(row -> residual[row] = 0);
    held.forEach(form -> form.addResidual(state, element -> true, residual));
    return residual;
  }

  /** The integrals over some elements alone: at a held node, what the constraint must supply. */
  public double[] imbalance(State state, IntPredicate elements) {
    double[] sums = new double[rowCount];
    integrals.forEach(form -> form.addResidual(state, elements, sums));
    return sums;
  }

  /** Has a column for every entry of the layout, inputs too. */
  public SparseMatrix jacobian(State state) {
    Sparsity pattern = sparsity();
    double[] values = new double[pattern.entryCount()];
    integrals.forEach(form -> form.addJacobian(state, pattern, values));
    Sparsity entries = linear.sparsity();
    for (int row = 0; row < rowCount && entries.entryCount() > 0; row++) {
      for (int at = entries.start(row); at < entries.end(row); at++) {
        values[pattern.find(row, entries.column(at))] += linear.value(at);
      }
    }
    heldRows.stream().forEach(row -> Arrays.fill(values, pattern.start(row), pattern.end(row), 0));
    held.forEach(form -> form.addJacobian(state, pattern, values));
    return new SparseMatrix(pattern, values);
  }

  /** Ends a step of some duration at a state. */
  public Advance advance(State state, double duration) {
    if (rateKeepers == null) {
      rateKeepers =
          integrals.stream().filter(form -> !form.rates().isEmpty()).map(RateKeeper::new).toList();
    }
    Map<String, double[]> arrays = new HashMap<>();
    Function<Stored, double[]> store =
        value ->
            arrays.computeIfAbsent(
                value.key(),
                key ->
                    new double
                        [Math.multiplyExact(
                            setting.mesh().elementCount(), setting.storedPerElement())]);
    boolean reversed = false;
    for (RateKeeper keeper : rateKeepers) {
      reversed |= keeper.advance(state, duration, store);
    }
    Map<String, Doubles> rates = new HashMap<>();
    arrays.forEach((key, values) -> rates.put(key, Doubles.adopt(values)));
    return new Advance(Map.copyOf(rates), reversed);
  }

  public Sparsity sparsity() {
    if (sparsity == null) {
      sparsity =
          new Couplings(setting, Stream.concat(integrals.stream(), held.stream()).toList())
              .sparsity(linear.sparsity(), setting.layout().size());
    }
    return sparsity;
  }

  private List<Patch> patches(List<WeakForm.Term> terms) {
    return terms.stream()
        .flatMap(
            term -> Patch.of(setting, term.cells(), List.of(term.form()), Placement.GAUSS).stream())
        .filter(patch -> !patch.forms.get(0).is(0))
        .toList();
  }
}
