package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.ElementIntegral;
import dev.quartet.fem.internal.form.Symbols;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.PackedMatrix;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/**
 * Evaluates an integral that is linear in the fields, or quadratic in the values of one, by its
 * Taylor series about an earlier state. That is exact, and needs no loop over the elements.
 */
final class TaylorExpansion {
  /** Where the terms cancel to less than this share, too many digits are lost. */
  private static final double CANCELLED = 1e-3;

  private static final int GRAIN = PackedMatrix.GRAIN;

  private final Workers workers;
  private final List<BlockForm> byCurrent = new ArrayList<>();
  private final List<BlockForm> byPrevious = new ArrayList<>();
  private final Optional<PackedMatrix> curvature;
  private final double[] shift;
  private final double[] bend;
  private double[] slopes;
  private final double[] previousSlopes;
  private State centre;
  private double value;

  /**
   * Each element block's integrand must pass {@link #suits}. {@code value} is the integral at the
   * state.
   */
  TaylorExpansion(
      AssemblyContext assemblyContext,
      Map<ElementBlock, Expression> integrands,
      State state,
      double value) {
    workers = assemblyContext.workers();
    integrands.forEach(
        (elementBlock, integrand) -> {
          derivative(integrand, FieldValue.Role.CURRENT)
              .ifPresent(form -> byCurrent.add(new BlockForm(elementBlock, form)));
          derivative(integrand, FieldValue.Role.PREVIOUS)
              .ifPresent(form -> byPrevious.add(new BlockForm(elementBlock, form)));
        });
    int size = assemblyContext.layout().size();
    shift = new double[size];
    bend = new double[size];
    centre = state;
    this.value = value;
    slopes = sums(byCurrent);
    previousSlopes = byPrevious.isEmpty() ? new double[0] : sums(byPrevious);
    curvature =
        integrands.values().stream().anyMatch(integrand -> degree(integrand) == 2)
            ? Optional.of(hessian(assemblyContext))
            : Optional.empty();
  }

  static boolean suits(Expression integrand) {
    List<FieldValue> values =
        Symbols.values(integrand, FieldValue.Role.CURRENT, FieldValue.Role.PREVIOUS);
    return !ElementIntegral.occursIn(integrand)
        && Symbols.variesOnlyBy(integrand, FieldValue.Role.CURRENT, FieldValue.Role.PREVIOUS)
        && (degree(integrand) <= 1
            || (degree(integrand) == 2
                && values.size() == 1
                && values.get(0).role() == FieldValue.Role.CURRENT
                && values.get(0).derivative() == Basis.VALUE));
  }

  private static int degree(Expression integrand) {
    return Symbols.degree(integrand, FieldValue.Role.CURRENT, FieldValue.Role.PREVIOUS);
  }

  private static Optional<Expression> derivative(Expression integrand, FieldValue.Role role) {
    return Symbols.values(integrand, role).stream()
        .map(by -> integrand.derivative(by).times(by.as(FieldValue.Role.TEST).of()))
        .reduce(Expression::plus);
  }

  private double[] sums(List<BlockForm> forms) {
    double[] sums = new double[shift.length];
    forms.forEach(form -> form.addResidual(centre, element -> true, sums));
    return sums;
  }

  private PackedMatrix hessian(AssemblyContext assemblyContext) {
    Sparsity pattern =
        new Couplings(assemblyContext, byCurrent)
            .sparsity(new Triplets().toMatrix(shift.length, shift.length).sparsity(), shift.length);
    double[] entries = new double[pattern.entryCount()];
    for (BlockForm form : byCurrent) {
      form.addJacobian(centre, pattern, entries);
      form.clearPositions();
    }
    return new SparseMatrix(pattern, entries).packed(workers);
  }

  /**
   * The integral at a state. Where the series is not valid or not accurate, it calls {@code
   * integrated} and expands about this state instead.
   */
  double at(State state, DoubleSupplier integrated) {
    if (byCurrent.isEmpty() && byPrevious.isEmpty()) {
      return value;
    }
    double[] terms = workers.sums(shift.length, GRAIN, (from, to) -> linearTerms(state, from, to));
    double quadratic =
        curvature.isEmpty() ? 0 : workers.sums(shift.length, GRAIN, this::quadraticTerm)[0];
    double sum = value + terms[0] + quadratic;
    if (Math.abs(sum) >= CANCELLED * (Math.abs(value) + Math.abs(terms[0]) + Math.abs(quadratic))) {
      return sum;
    }
    centre = state;
    slopes = curvature.isPresent() ? sums(byCurrent) : slopes;
    value = integrated.getAsDouble();
    return value;
  }

  private double[] linearTerms(State state, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      shift[i] = state.current().get(i) - centre.current().get(i);
      sum +=
          slopes[i] * shift[i]
              + (previousSlopes.length == 0
                  ? 0
                  : previousSlopes[i] * (state.previous().get(i) - centre.previous().get(i)));
    }
    return new double[] {sum};
  }

  private double[] quadraticTerm(int from, int to) {
    curvature.orElseThrow().times(shift, bend, from, to);
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += shift[i] * bend[i];
    }
    return new double[] {sum / 2};
  }
}
