package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The values that the maximum principle allows a field to take.
 *
 * <p>The lowest of the initial, boundary and ambient values is a lower bound if that constant is a
 * subsolution, which means that no source would lower it anywhere. Otherwise there is a sink, and
 * the only lower bound is zero for a concentration. The upper bound is found in the same way.
 */
final class AdmissibleRange implements InternalVariables {
  /**
   * A field within this share of its range from a bound counts as in bounds, so that smooth
   * solutions are not changed.
   */
  static final double SLACK = 1e-3;

  /** A range of less than this share of the field's magnitude is solver error. */
  private static final double UNIFORM = 1e-7;

  /**
   * A source that depends on fields may have the wrong sign by this share, as they have errors too.
   */
  private static final double SOURCE_ERROR = 0.02;

  /**
   * The bounds, which may be infinite.
   *
   * @param lowest the least value that the solution has had so far; likewise {@code highest}
   */
  record Range(double lower, double upper, double lowest, double highest) {
    /** The scale for over- and undershoots. */
    double width() {
      return Math.max(highest - lowest, UNIFORM * Math.max(Math.abs(lowest), Math.abs(highest)));
    }

    /** How far a value is above the upper bound, or as a negative number below the lower. */
    double excess(double value) {
      return value > upper ? value - upper : Math.min(0, value - lower);
    }
  }

  /**
   * A source or boundary flux, positive where it raises the field. It is a rate or, if {@code
   * overStep}, an amount in one step.
   */
  private record Gain(Samples samples, boolean readsFields, boolean overStep) {
    boolean hasSign(int sign, State state, IntPredicate present) {
      Samples.Range range = samples.range(state, present);
      double least = sign > 0 ? range.min() : -range.max();
      double most = sign > 0 ? range.max() : -range.min();
      return least >= 0 || (readsFields && least >= -SOURCE_ERROR * most);
    }
  }

  private final Equations equations;
  private final AdvectionDiffusion equation;
  private final Component unknown;
  private final String key;
  private @Nullable Data data;

  AdmissibleRange(Equations equations, AdvectionDiffusion equation) {
    this.equations = equations;
    this.equation = equation;
    unknown = equation.unknown();
    key = "range of " + unknown.name();
  }

  Doubles values(Doubles state) {
    return state.slice(equations.fields().offset(unknown.field()), unknown.field().size());
  }

  /** The range at a trial state or an accepted one. */
  Range at(State state) {
    Optional<Range> kept =
        Optional.ofNullable(state.stored().get(key))
            .map(all -> new Range(all.get(0), all.get(1), all.get(2), all.get(3)));
    boolean inTime = state.scalar(Scalar.DURATION) > 0;
    if (kept.isPresent() && !inTime) {
      return kept.get();
    }
    if (data == null) {
      data = new Data();
    }
    Range now = extremes(state.current());
    Range past =
        inTime
            ? kept.orElseGet(() -> extremes(state.previous()))
            : new Range(
                Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, now.lowest, now.highest);
    Samples.Range given =
        extremes(
            data.targets,
            Arrays.stream(data.setFromOutside).mapToDouble(state.current()::get),
            state);
    // Inflow values count as part of the solution's range, since they are about to enter.
    Samples.Range span =
        extremes(
            data.inlets,
            DoubleStream.of(past.lowest, past.highest, now.lowest, now.highest),
            state);
    Range candidate =
        new Range(
            Math.min(past.lower, given.min()),
            Math.max(past.upper, given.max()),
            span.min(),
            span.max());
    double slack = SLACK * candidate.width();
    // Drift and partition coefficients can concentrate a species, so its only bound is zero.
    boolean plain = equation.drift().isZero() && !unknown.space().isScaled();
    double lower = candidate.lower;
    if (now.lowest < lower - slack && !(plain && data.bounds(lower - slack, 1, state))) {
      boolean positive =
          lower >= -slack
              && equations.boundaries().nullSpace(unknown).isConcentration()
              && (now.lowest >= 0 || data.bounds(0, 1, state));
      lower = positive ? Math.max(0, now.lowest) : now.lowest;
    }
    double upper = candidate.upper;
    if (now.highest > upper + slack && !(plain && data.bounds(upper + slack, -1, state))) {
      upper = now.highest;
    }
    return new Range(
        Double.isNaN(lower) ? now.lowest : lower,
        Double.isNaN(upper) ? now.highest : upper,
        candidate.lowest,
        candidate.highest);
  }

  /** The most that a Dirichlet value has changed in a time step. */
  double largestJump(State state) {
    return data == null || state.scalar(Scalar.DURATION) == 0
        ? 0
        : Arrays.stream(data.setFromOutside)
            .mapToDouble(at -> Math.abs(state.current().get(at) - state.previous().get(at)))
            .max()
            .orElse(0);
  }

  @Override
  public Map<String, Doubles> commit(Interval interval, State state) {
    if (!interval.passesTime()) {
      return Map.of();
    }
    Range range = at(state);
    return Map.of(key, Doubles.adopt(range.lower, range.upper, range.lowest, range.highest));
  }

  private Range extremes(Doubles state) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int at = equations.fields().offset(unknown.field()), end = at + unknown.field().size();
        at < end;
        at++) {
      double value = state.get(at);
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    return new Range(low, high, low, high);
  }

  private static Samples.Range extremes(List<Samples> values, DoubleStream others, State state) {
    DoubleSummaryStatistics all = others.summaryStatistics();
    values.stream()
        .map(each -> each.range(state))
        .filter(range -> !(range.min() > range.max()))
        .forEach(
            range -> {
              all.accept(range.min());
              all.accept(range.max());
            });
    return new Samples.Range(all.getMin(), all.getMax());
  }

  /** The boundary values and the sources, compiled when the equations are complete. */
  private final class Data {
    private final AssemblyContext assemblyContext =
        equations
            .geometry()
            .undeformed()
            .displacedBy(equations.geometry().kinematics().displacement());
    private final Balance balance = equations.boundaries().balance(unknown);
    private final List<Samples> targets =
        atNodes(equations.boundaries().nullSpace(unknown).targets());
    private final List<Samples> inlets =
        atNodes(equations.boundaries().nullSpace(unknown).inlets());
    private final int[] setFromOutside = setFromOutside();
    private final List<Gain> gains = new ArrayList<>();

    Data() {
      balance
          .fluxConditions()
          .forEach(
              fluxCondition ->
                  add(new WeakForm.Term(fluxCondition.faces(), fluxCondition.inflow()), false));
      balance
          .inheritedConditions()
          .forEach(inheritedCondition -> add(inheritedCondition.inflow(), false));
      balance
          .budgetTerms()
          .getOrDefault(Budget.Item.GENERATED, List.of())
          .forEach(term -> add(term, false));
      StorageTerm storage = equation.storageTerm();
      add(new WeakForm.Term(equations.elements(), storage.released()), true);
      // Births, and changes of volume, change what is stored while the field stays the same.
      if (!equations.geometry().kinematics().presence().is(1)
          || !assemblyContext.displacement().isZero()
          || !storage.capacity().symbols(Variable.class).isEmpty()) {
        add(new WeakForm.Term(equations.elements(), storage.change().negated()), true);
      }
    }

    /**
     * The nodes whose values count as data: those with a Dirichlet condition, an interface or a
     * line load.
     */
    private int[] setFromOutside() {
      Space space = unknown.space();
      return IntStream.concat(
              space
                  .mesh()
                  .nodesOn(balance.constrainedFaces().toArray())
                  .map(space::indexAt)
                  .filter(index -> index >= 0),
              balance.loads().stream()
                  .map(loads -> loads.shares().sparsity())
                  .flatMapToInt(
                      shares ->
                          IntStream.range(0, shares.rowCount())
                              .filter(row -> shares.end(row) > shares.start(row))))
          .map(index -> equations.fields().offset(unknown.field()) + index)
          .toArray();
    }

    private void add(WeakForm.Term term, boolean overStep) {
      if (!term.form().is(0)) {
        gains.add(
            new Gain(
                new Samples(assemblyContext, term.cells(), term.rule().pointSet(), term.form()),
                equations.variables().dependsOnFields(term.form(), term.cells()),
                overStep));
      }
    }

    private List<Samples> atNodes(List<WeakForm.Term> values) {
      return values.stream()
          .map(value -> new Samples(assemblyContext, value.cells(), PointSet.NODES, value.form()))
          .toList();
    }

    /** Whether a constant is a subsolution, for a sign of 1, or a supersolution, for -1. */
    boolean bounds(double constant, int sign, State state) {
      if (!Double.isFinite(constant)) {
        return false;
      }
      Map<Scalar, Double> atStart = new HashMap<>(state.scalars());
      atStart.put(Scalar.TIME, state.scalar(Scalar.PREVIOUS_TIME));
      Doubles before = filled(state.previous(), constant);
      State end =
          new State(
              filled(state.current(), constant),
              before,
              state.scalars(),
              state.stored(),
              Optional.empty());
      State start = new State(before, before, atStart, state.stored(), Optional.empty());
      boolean inTime = state.scalar(Scalar.DURATION) > 0;
      IntPredicate present = equations.geometry().kinematics().activeAt(state);
      // The trapezoid rule and explicit steps also take the sources at the start of the step.
      return gains.stream()
          .allMatch(
              gain ->
                  gain.overStep
                      ? !inTime || gain.hasSign(sign, end, present)
                      : gain.hasSign(sign, end, present)
                          && (!inTime || gain.hasSign(sign, start, present)));
    }

    private Doubles filled(Doubles state, double constant) {
      double[] values = state.toArray();
      int first = equations.fields().offset(unknown.field());
      Arrays.fill(values, first, first + unknown.field().size(), constant);
      return Doubles.adopt(values);
    }
  }
}
