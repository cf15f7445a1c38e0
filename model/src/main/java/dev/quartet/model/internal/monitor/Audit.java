package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Annex;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Keeps a {@link Budget}. Each term is measured by itself, and is summed over time by the rule that
 * the equations follow, so the remainder is only what the solver has left.
 */
public final class Audit implements Annex {
  private static final String UNNAMED = "unnamed";

  private final Formulation formulation;
  private final Balance balance;

  /** By label: what a step has changed, and what flows at its end. */
  private final Map<String, List<ToDoubleFunction<State>>> changes = new LinkedHashMap<>();

  private final Map<String, List<ToDoubleFunction<State>>> flows = new LinkedHashMap<>();

  public Audit(Formulation formulation, Component unknown) {
    this.formulation = formulation;
    balance = formulation.balance(unknown);
  }

  @Override
  public Map<String, Doubles> keep(Interval interval, State state) {
    boolean steady = interval.rule().equals(TimeRule.SETTLED);
    if (!steady && !interval.passesTime()) {
      return Map.of();
    }
    if (changes.isEmpty()) {
      compile();
    }
    Map<String, Doubles> kept = new HashMap<>();
    changes.forEach(
        (label, parts) -> {
          String key = Budget.key(steady, label);
          kept.put(
              key,
              Doubles.adopt(
                  steady
                      ? 0
                      : state.stored().getOrDefault(key, Doubles.adopt(0)).get(0)
                          + sum(parts, state)));
        });
    flows.forEach(
        (label, parts) -> {
          String key = Budget.key(steady, label);
          kept.put(
              key,
              steady
                  ? Doubles.adopt(sum(parts, state))
                  : summed(
                      state.stored().getOrDefault(key, Doubles.adopt(0, 0, 0)),
                      sum(parts, state),
                      interval,
                      state));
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

  private void compile() {
    balance
        .counted()
        .forEach(
            (item, terms) ->
                (item == Budget.Item.STORED || item == Budget.Item.REACTED ? changes : flows)
                    .put(item.label(), terms.stream().map(formulation::integral).toList()));
    Map<String, IntList> groups = new LinkedHashMap<>();
    IntStream.concat(
            balance.constrainedFaces(),
            balance.supplies().stream().flatMapToInt(supply -> supply.faces().faces()))
        .sorted()
        .distinct()
        .forEach(face -> groups.computeIfAbsent(nameOf(face), name -> new IntList()).add(face));
    groups.forEach(
        (name, faces) ->
            through(name)
                .add(
                    new BoundaryFlow(
                            formulation,
                            balance,
                            faces.toArray(),
                            Optional.empty(),
                            Place.of(name, 0))
                        ::crossing));
    balance
        .bequests()
        .forEach(bequest -> through(bequest.name()).add(formulation.integral(bequest.inflow())));
  }

  private List<ToDoubleFunction<State>> through(String boundary) {
    return flows.computeIfAbsent(Budget.through(boundary), label -> new ArrayList<>());
  }

  /** As the last entry of the case that has the face calls it, or else as the mesh does. */
  private String nameOf(int face) {
    return balance
        .nameOf(face)
        .or(
            () ->
                formulation.domain().mesh().boundaries().stream()
                    .filter(boundary -> boundary.has(face))
                    .map(boundary -> boundary.label().name())
                    .findFirst())
        .orElse(UNNAMED);
  }
}
