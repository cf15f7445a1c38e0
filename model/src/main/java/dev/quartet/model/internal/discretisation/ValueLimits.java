package dev.quartet.model.internal.discretisation;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Roots;
import dev.quartet.model.internal.value.Table;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that properties and table arguments stay within their limits, at the points where the
 * forms use them.
 */
final class ValueLimits {
  /** A solution may undershoot a property's lower limit by this share of the property's size. */
  private static final double UNDERSHOOT = 1e-3;

  private record Bound(Expression node, Supplier<Samples> compiler, boolean timed) {
    Checked check() {
      return (Checked) node.operation();
    }
  }

  private final AssemblyContext assemblyContext;
  private final List<Bound> onData = new ArrayList<>();
  private final List<Bound> onSolution = new ArrayList<>();
  private final Map<Bound, Samples> compiled = new HashMap<>();

  /** For the arguments of tables and roots, which a solution may overshoot. */
  private final Map<Expression, OvershootTolerance> undershoots = new HashMap<>();

  /** The warnings about logarithms whose argument was not positive. */
  private final Map<Place, Warning> logarithms = new LinkedHashMap<>();

  /** The warnings about large undershoots in the latest solution. */
  private final Map<Place, Warning> ripples = new LinkedHashMap<>();

  private boolean begun;
  private @Nullable Map<Scalar, Double> verifiedScalars;

  ValueLimits(AssemblyContext assemblyContext) {
    this.assemblyContext = assemblyContext;
  }

  void watch(WeakForm.Term term, PointSet pointSet) {
    Mesh mesh = assemblyContext.mesh();
    Map<Expression, BitSet> regionsOf = new LinkedHashMap<>();
    Set<Expression> ofTables = new HashSet<>();
    term.cells()
        .regions(mesh)
        .forEach(
            region -> {
              Expression form = assemblyContext.binder().bind(term.form(), region);
              form.find(Checked.class)
                  .forEach(
                      node -> regionsOf.computeIfAbsent(node, key -> new BitSet()).set(region));
              form.find(Table.class).forEach(table -> ofTables.add(table.operand(0)));
            });
    regionsOf.forEach(
        (node, regions) -> {
          Checked check = (Checked) node.operation();
          Bound bound =
              new Bound(
                  node,
                  () ->
                      new Samples(
                          assemblyContext,
                          term.cells().where(element -> regions.get(mesh.region(element))),
                          pointSet,
                          node),
                  !node.symbols(Scalar.class).isEmpty());
          // On a displaced mesh even the position depends on a field.
          if (node.symbols(FieldValue.class).isEmpty()
              && node.symbols(Stored.class).isEmpty()
              && assemblyContext.displacement().isZero()) {
            onData.add(bound);
          } else if (!check.limit().equals(Limit.FINITE)) {
            onSolution.add(bound); // What is not finite cannot have been part of a solution.
            if (ofTables.contains(node) || Roots.limits(check)) {
              undershoots.putIfAbsent(node, new OvershootTolerance(check.limit()));
            }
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

  /** Notes the state that a run starts from, which an earlier run may have {@code accepted}. */
  void begin(Supplier<State> start, boolean accepted) {
    if (begun || undershoots.isEmpty()) {
      return;
    }
    begun = true;
    State state = start.get();
    for (Bound bound : onSolution) {
      OvershootTolerance undershoot = undershoots.get(bound.node);
      if (undershoot != null) {
        Samples.Range range = samples(bound).range(state);
        undershoot.note(range);
        if (accepted) {
          undershoot.inherit(range);
        }
      }
    }
  }

  /**
   * An oscillation in a transient decays as the front spreads, so it is reported only in a steady
   * state.
   */
  List<Warning> warnings(boolean steady) {
    return Stream.concat(
            logarithms.values().stream(), ripples.values().stream().filter(ripple -> steady))
        .toList();
  }

  void verifySolution(State state, IntPredicate present) {
    ripples.clear();
    onSolution.forEach(bound -> verify(bound, state, present, true));
  }

  private void verify(Bound bound, State state, IntPredicate counts, boolean computed) {
    Samples.Range range = samples(bound).range(state, counts);
    if (range.min() > range.max()) {
      return;
    }
    Limit limit = bound.check().limit();
    OvershootTolerance undershoot = computed ? undershoots.get(bound.node) : null;
    if (undershoot != null) {
      undershoot.note(range);
    }
    boolean forgiven =
        computed
            && !limit.isInterval()
            && range.min() >= limit.low() - UNDERSHOOT * Math.abs(range.max());
    for (double value : new double[] {range.min(), range.max()}) {
      if (limit.allows(value) || (forgiven && undershoot == null)) {
        continue;
      }
      double time = requireNonNull(state.scalars().get(Scalar.TIME));
      String when =
          time != 0
              ? " (at t = " + Numbers.brief(time) + ")"
              : computed ? " (in the solution)" : " (in part of the mesh)";
      if (undershoot == null
          || !(undershoot.isSmall(value)
              || undershoot.isRipple(value, range, samples(bound).profile(state, counts)))) {
        throw bound.check().violation(value, when);
      }
      Place place = bound.check().place();
      if (limit.excludesLow()) {
        logarithms.putIfAbsent(place, logarithmOf(value, when, place));
      } else if (!undershoot.isSmall(value)) {
        ripples.put(place, rippleTo(value, place));
      }
    }
  }

  private static Warning logarithmOf(double value, String when, Place place) {
    return Warning.at(
        place,
        "logarithm",
        1,
        "takes the logarithm of "
            + Numbers.rounded(value, 3)
            + when
            + ", for which that of the smallest positive number was used; set a floor that has a"
            + " physical meaning, as in log(max(c, 1e-9))");
  }

  private static Warning rippleTo(double value, Place place) {
    return Warning.at(
        place,
        "overshoot",
        1,
        "beside a layer that the mesh does not resolve, the solution overshoots the range of this"
            + " table or root, to "
            + Numbers.rounded(value, 3)
            + ", and the value at the end of the range was used; refine the mesh in that layer");
  }

  private Samples samples(Bound bound) {
    return compiled.computeIfAbsent(bound, key -> key.compiler.get());
  }
}
