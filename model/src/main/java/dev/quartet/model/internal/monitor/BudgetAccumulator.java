package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Accumulates a {@link Budget}. Each term is measured separately, and is integrated in time by the
 * same rule as the equations. The remainder therefore shows the error of the discretisation and the
 * solver.
 */
public final class BudgetAccumulator implements InternalVariables {
  /** The terms of a budget, by their labels. */
  public static final class Terms {
    private final Map<String, List<ToDoubleFunction<State>>> changes = new LinkedHashMap<>();
    private final Map<String, List<ToDoubleFunction<State>>> flows = new LinkedHashMap<>();

    /** Adds an amount that a step has changed. */
    public void change(String label, ToDoubleFunction<State> amount) {
      changes.computeIfAbsent(label, key -> new ArrayList<>()).add(amount);
    }

    /** Adds a rate at the end of a step. */
    public void flow(String label, ToDoubleFunction<State> rate) {
      flows.computeIfAbsent(label, key -> new ArrayList<>()).add(rate);
    }
  }

  private final Budget.Subject subject;
  private final Supplier<Terms> compiler;
  private @Nullable Terms terms;

  /** The terms are compiled when they are first needed. */
  public BudgetAccumulator(Budget.Subject subject, Supplier<Terms> compiler) {
    this.subject = subject;
    this.compiler = compiler;
  }

  @Override
  public Map<String, Doubles> commit(Interval interval, State state) {
    boolean steady = interval.rule().equals(TimeRule.SETTLED);
    if (!steady && !interval.passesTime()) {
      return Map.of();
    }
    if (terms == null) {
      terms = compiler.get();
    }
    Map<String, Doubles> kept = new HashMap<>();
    terms.changes.forEach(
        (label, parts) -> {
          String key = subject.key(steady, label);
          kept.put(
              key,
              Doubles.adopt(
                  steady
                      ? 0
                      : state.stored().getOrDefault(key, Doubles.adopt(0)).get(0)
                          + sum(parts, state)));
        });
    terms.flows.forEach(
        (label, parts) -> {
          String key = subject.key(steady, label);
          double flow = sum(parts, state);
          // A checkpoint may lack a budget, and the best guess of the earlier flow is then this
          // one.
          Doubles before = state.stored().getOrDefault(key, Doubles.adopt(0, flow, flow));
          kept.put(key, steady ? Doubles.adopt(flow) : summed(before, flow, interval, state));
        });
    return kept;
  }

  /**
   * The amount so far, the flow now, and its mean over the step: the time rule, solved for the
   * change.
   */
  private static Doubles summed(Doubles before, double flow, Interval interval, State state) {
    double amount =
        (flow
                - state.scalar(Scalar.END_RATE_WEIGHT) * before.get(1)
                - state.scalar(Scalar.MEAN_RATE_WEIGHT) * before.get(2))
            / state.scalar(Scalar.CHANGE_WEIGHT);
    return Doubles.adopt(before.get(0) + amount, flow, amount / interval.duration());
  }

  private static double sum(List<ToDoubleFunction<State>> parts, State state) {
    return parts.stream().mapToDouble(part -> part.applyAsDouble(state)).sum();
  }
}
