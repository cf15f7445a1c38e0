package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** Warns of a {@link Budget} that does not close. */
public final class BalanceCheck implements Diagnostic {
  private static final double TOLERANCE = 0.01;

  /**
   * Where little crosses the boundaries, the remainder is compared with this share of the transport
   * inside. Otherwise the roundoff of a closed body would be its whole budget.
   */
  private static final double OF_INTERNAL = 0.01;

  private final Budget.Subject subject;
  private final Place place;
  private final String remedy;
  private final double start;
  private final Supplier<ToDoubleFunction<State>> internalRate;
  private final Supplier<ToDoubleFunction<State>> internalAmount;

  private BalanceCheck(
      Formulation formulation,
      Equations.Context context,
      Budget.Subject subject,
      Expression rate,
      Expression amount,
      String remedy) {
    this.subject = subject;
    this.remedy = remedy;
    place = context.place();
    start = context.analysis().start();
    internalRate = () -> formulation.integral(new WeakForm.Term(formulation.elements(), rate));
    internalAmount = () -> formulation.integral(new WeakForm.Term(formulation.elements(), amount));
  }

  /**
   * Adds a diagnostic that checks the budget of a conserved quantity.
   *
   * @param rate what moves inside, for each unit of volume and time
   * @param amount what could move inside, for each unit of volume
   */
  public static void addTo(
      Equations equations,
      Budget.Subject subject,
      Expression rate,
      Expression amount,
      String remedy) {
    equations
        .outputs()
        .addDiagnostic(
            formulation ->
                new BalanceCheck(formulation, equations.context(), subject, rate, amount, remedy));
  }

  @Override
  public boolean isForResultsOnly() {
    return true;
  }

  @Override
  public List<Warning> examine(State solution) {
    return Budget.in(solution.stored()).stream()
        .filter(budget -> budget.subject().equals(subject))
        .filter(budget -> Math.abs(budget.remainder()) > TOLERANCE * budget.turnover())
        .filter(
            budget ->
                Math.abs(budget.remainder()) > TOLERANCE * OF_INTERNAL * internal(budget, solution))
        .map(this::warning)
        .toList();
  }

  private double internal(Budget budget, State solution) {
    double rate = internalRate.get().applyAsDouble(solution);
    return budget.steady()
        ? rate
        : rate * (solution.scalar(Scalar.TIME) - start)
            + internalAmount.get().applyAsDouble(solution);
  }

  private Warning warning(Budget budget) {
    double share = Math.abs(budget.remainder()) / budget.turnover();
    return Warning.at(
        place,
        "balance of " + subject.describe(),
        share,
        "the balance of "
            + subject.describe()
            + " is off by "
            + Numbers.rounded(100 * share, 2)
            + "%, with "
            + Numbers.rounded(Math.abs(budget.remainder()), 3)
            + (budget.remainder() > 0 ? " lost" : " gained")
            + " in a turnover of "
            + Numbers.rounded(budget.turnover(), 3)
            + "; "
            + remedy);
  }
}
