package dev.quartet.model.internal.physics;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds the values in a subsystem's forms to their limits, at the points where they are used. */
final class Bounds {
  /** A solution may undershoot a property's lower limit by this share of the property's size. */
  private static final double UNDERSHOOT = 1e-3;

  private record Bound(Checked check, Supplier<Samples> compiler, boolean timed) {}

  private final Setting setting;
  private final List<Bound> onData = new ArrayList<>();
  private final List<Bound> onSolution = new ArrayList<>();
  private final Map<Bound, Samples> compiled = new HashMap<>();
  private @Nullable Map<Scalar, Double> verifiedScalars;

  Bounds(Setting setting) {
    this.setting = setting;
  }

  void watch(WeakForm.Term term, Placement placement) {
    Mesh mesh = setting.mesh();
    Map<Expression, BitSet> regionsOf = new LinkedHashMap<>();
    term.cells()
        .regions(mesh)
        .forEach(
            region ->
                setting
                    .binder()
                    .bind(term.form(), region)
                    .find(Checked.class)
                    .forEach(
                        node -> regionsOf.computeIfAbsent(node, key -> new BitSet()).set(region)));
    regionsOf.forEach(
        (node, regions) -> {
          Checked check = (Checked) node.operation();
          Bound bound =
              new Bound(
                  check,
                  () ->
                      new Samples(
                          setting,
                          term.cells().where(element -> regions.get(mesh.region(element))),
                          placement,
                          node),
                  !node.symbols(Scalar.class).isEmpty());
          // On a displaced mesh even the position depends on a field.
          if (node.symbols(FieldValue.class).isEmpty()
              && node.symbols(Stored.class).isEmpty()
              && setting.displacement().isZero()) {
            onData.add(bound);
          } else if (!check.limit().equals(Limit.FINITE)) {
            onSolution.add(bound); // What is not finite cannot have been part of a solution.
          }
        });
  }

  /** Checks what depends on position alone. It need not be checked again. */
  void verifyFixed(State state, Problems problems) {
    onData.stream()
        .filter(bound -> !bound.timed)
        .forEach(bound -> problems.attempt(() -> verify(bound, state, element -> true, false)));
    onData.removeIf(bound -> !bound.timed);
    compiled.clear();
  }

  void verifyData(State state) {
    if (!state.scalars().equals(verifiedScalars)) {
      onData.forEach(bound -> verify(bound, state, element -> true, false));
      verifiedScalars = state.scalars();
    }
  }

  void verifySolution(State state, IntPredicate present) {
    onSolution.forEach(bound -> verify(bound, state, present, true));
  }

  private void verify(Bound bound, State state, IntPredicate counts, boolean computed) {
    Samples.Range range =
        compiled.computeIfAbsent(bound, key -> key.compiler.get()).range(state, counts);
    if (range.min() > range.max()) {
      return;
    }
    Limit limit = bound.check.limit();
    boolean forgiven =
        computed
            && !limit.isInterval()
            && range.min() >= limit.low() - UNDERSHOOT * Math.abs(range.max());
    for (double value : new double[] {range.min(), range.max()}) {
      if (!limit.allows(value) && !forgiven) {
        double time = requireNonNull(state.scalars().get(Scalar.TIME));
        throw bound.check.violation(
            value,
            time != 0
                ? " (at t = " + Numbers.brief(time) + ")"
                : computed ? " (in the solution)" : " (in part of the mesh)");
      }
    }
  }
}
