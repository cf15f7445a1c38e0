package dev.quartet.physics.thermal.internal;

import static dev.quartet.fem.internal.form.Calculus.meanOverStep;
import static dev.quartet.fem.internal.form.Calculus.previous;
import static dev.quartet.fem.internal.form.Calculus.withPreviousValue;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.NodalLaw;
import dev.quartet.model.internal.advection.StorageTerm;
import dev.quartet.model.internal.continuum.Porous;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.terms.ExactMean;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Table;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.symbolic.UnaryFunction;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The enthalpy of the materials, from a specific heat and perhaps a latent heat, or from a table.
 */
final class Enthalpy {
  static final String LIQUID_FRACTION = "liquid_fraction";

  private static final Key<Expression> SPECIFIC_HEAT =
      Key.optional("specific_heat", Values.POSITIVE, "heat capacity per mass");
  private static final Key<Expression> LATENT_HEAT =
      Key.optional(
          "latent_heat", Values.NOT_NEGATIVE, "per mass, taken up evenly from solidus to liquidus");
  private static final Key<Double> SOLIDUS =
      Key.optional("solidus", Types.NUMBER, "the temperature at which melting starts");
  private static final Key<Double> LIQUIDUS =
      Key.optional("liquidus", Types.NUMBER, "that at which it ends; it may be the same");
  private static final Key<Expression> ENTHALPY =
      Key.optional(
          "enthalpy",
          Values.ANY,
          "per mass, as a table or expression of T, in place of specific and latent heat");
  static final List<Key<?>> KEYS =
      List.of(Materials.DENSITY, SPECIFIC_HEAT, LATENT_HEAT, SOLIDUS, LIQUIDUS, ENTHALPY);

  /**
   * A table with a piece this many times as steep as its flattest piece contains a phase change.
   */
  private static final double STEEP = 5;

  /** The share of its temperature over which a pure substance melts. */
  private static final double NARROWEST = 1e-5;

  private final Equations equations;
  private final Component temperature;
  private final Expression before;
  private final ExactMean means;
  private final Map<Integer, Law> laws = new HashMap<>();

  /**
   * A material's law. It is per mass, except for the latent part.
   *
   * @param latent per volume, and per unit of its table
   */
  private record Law(
      Expression specificHeat,
      Expression change,
      StorageTerm.Content content,
      Expression latent,
      Optional<SteepEnthalpy> steep) {}

  /** {@code before} is the temperature that a step starts from. */
  Enthalpy(Equations equations, Component temperature, Expression before) {
    this.equations = equations;
    this.temperature = temperature;
    this.before = before;
    means = new ExactMean(equations, "T");
    equations
        .input()
        .forEach(
            equations.domain().regions().boxed().toList(),
            region ->
                equations
                    .materials()
                    .in(region)
                    .ifPresent(material -> laws.put(region, law(material))));
  }

  /** For a subsystem that has only the temperature. */
  static Expression liquidFraction(Materials materials, Place place) {
    return materials.byRegion(
        region ->
            materials
                .in(region)
                .filter(material -> material.has(LATENT_HEAT))
                .map(material -> melting(material).of(new Variable("T", place).of()))
                .orElse(ZERO));
  }

  private static Table melting(Section material) {
    double solidus = material.get(SOLIDUS);
    if (material.get(LIQUIDUS) < solidus) {
      throw material
          .place(LIQUIDUS)
          .error("is below the solidus of " + Numbers.brief(solidus) + "; swap them");
    }
    double liquidus =
        material.get(LIQUIDUS) > solidus
            ? material.get(LIQUIDUS)
            : solidus + NARROWEST * Math.max(1, Math.abs(solidus));
    return new Table(new double[] {solidus, liquidus}, new double[] {0, 1}, false);
  }

  /**
   * The heat capacity per volume. A steady run needs it only for pseudo-time, where any value will
   * do.
   */
  Expression capacity() {
    return Porous.orElse(
        Porous.CAPACITY,
        equations.variables().byRegion(region -> density(false).times(specificHeat(region, false))),
        equations);
  }

  /** The heat capacity per volume in the advection term. */
  Expression carried() {
    return equations
        .variables()
        .byRegion(region -> density(true).times(specificHeat(region, true)));
  }

  /** {@code flowing} says in which regions a velocity carries the heat. */
  StorageTerm store(Expression released, IntPredicate flowing) {
    Calculus calculus = equations.calculus();
    Expression rise = temperature.value().minus(previous(temperature.value()));
    Expression change =
        equations
            .variables()
            .byRegion(
                region ->
                    hasEnthalpy(region)
                        ? meanOverStep(density(false)).times(law(region).change)
                        : means.overStep(capacity()).times(rise));
    Map<Integer, StorageTerm.Content> contents = new HashMap<>();
    IntFunction<StorageTerm.Content> content =
        region ->
            contents.computeIfAbsent(
                region, key -> flowing.test(key) ? carriedIn(key) : linear(ZERO));
    Vec gradient =
        Vec.of(
            calculus.dimension(),
            axis ->
                equations
                    .variables()
                    .byRegion(region -> content.apply(region).gradient().get(axis)));
    UnaryOperator<Expression> excessOver =
        other ->
            equations
                .variables()
                .byRegion(region -> content.apply(region).excessOver().apply(other))
                .plus(
                    ofSteep(
                        (law, steep) ->
                            law.latent.times(
                                temperature
                                    .through(steep.table())
                                    .minus(steep.table().of(other)))));
    Expression latentChange =
        ofSteep(
            (law, steep) ->
                law.latent.times(
                    steep
                        .table()
                        .of(steep.argument())
                        .minus(previous(steep.table().of(temperature.value())))));
    Vec latentGradient =
        Vec.of(
            calculus.dimension(),
            axis ->
                ofSteep(
                    (law, steep) ->
                        law.latent.times(
                            calculus.grad(temperature.through(steep.table())).get(axis))));
    return new StorageTerm(
        capacity(),
        withPreviousValue(temperature, before, change),
        new StorageTerm.Content(gradient, excessOver),
        new StorageTerm.Latent(
            withPreviousValue(
                temperature,
                before,
                latentChange.times(meanOverStep(Porous.orElse(Porous.POROSITY, ONE, equations)))),
            latentGradient),
        released);
  }

  /**
   * The enthalpy is taken at the nodes and interpolated, where it is a function of T alone. It then
   * lies in the space in which the velocity is free of divergence, and so is conserved.
   */
  private StorageTerm.Content carriedIn(int region) {
    if (hasEnthalpy(region)) {
      StorageTerm.Content perMass = law(region).content;
      return new StorageTerm.Content(
          perMass.gradient().times(density(true)),
          other -> density(true).times(perMass.excessOver().apply(other)));
    }
    Expression capacity = density(true).times(specificHeat(region, true));
    return means
        .antiderivative(capacity, region)
        .map(enthalpy -> nodal(enthalpy))
        .orElseGet(
            () ->
                new StorageTerm.Content(
                    linear(capacity).gradient(),
                    other -> {
                      // Simpson's rule for the mean capacity between the two temperatures.
                      Expression middle =
                          at(temperature.value().plus(other).times(0.5), capacity, true);
                      Expression ends =
                          at(other, capacity, true).plus(at(temperature.value(), capacity, true));
                      return ends.plus(middle.times(4))
                          .times(1.0 / 6)
                          .times(temperature.value().minus(other));
                    }));
  }

  private <F extends UnaryFunction & NodalLaw> StorageTerm.Content nodal(F enthalpy) {
    Expression value = temperature.through(enthalpy);
    return new StorageTerm.Content(
        equations.calculus().grad(value), other -> value.minus(enthalpy.of(other)));
  }

  private StorageTerm.Content linear(Expression capacity) {
    Expression value = temperature.value();
    return new StorageTerm.Content(
        equations.calculus().grad(value).times(capacity),
        other -> capacity.times(value.minus(other)));
  }

  /** Defines the liquid fraction, and declares the kinks of the enthalpy to Newton's method. */
  void declare(boolean moving) {
    Expression fraction =
        ofSteep((law, steep) -> steep.isFraction() ? temperature.through(steep.table()) : ZERO);
    equations.variables().define(LIQUID_FRACTION, fraction);
    if (!fraction.is(0)) {
      equations.outputs().addField(LIQUID_FRACTION, fraction);
    }
    if (moving || equations.context().analysis().hasTransientStage()) {
      new TreeMap<>(laws)
          .forEach(
              (region, law) ->
                  law.steep.ifPresent(
                      steep -> equations.solver().addKinks(steep.kinks(unknownsIn(region)))));
    }
  }

  private Expression ofSteep(BiFunction<Law, SteepEnthalpy, Expression> value) {
    return equations
        .variables()
        .byRegion(
            region ->
                Optional.ofNullable(laws.get(region))
                    .flatMap(law -> law.steep.map(steep -> value.apply(law, steep)))
                    .orElse(ZERO));
  }

  private boolean hasEnthalpy(int region) {
    return equations.materials().has(ENTHALPY, region);
  }

  private Expression density(boolean carried) {
    return property(Materials.DENSITY, carried);
  }

  private Expression specificHeat(int region, boolean carried) {
    return hasEnthalpy(region) ? law(region).specificHeat : property(SPECIFIC_HEAT, carried);
  }

  private Expression property(Key<Expression> key, boolean carried) {
    return carried || equations.context().analysis().hasTransientStage()
        ? equations.materials().get(key, carried ? "heat carried by a velocity" : "a transient run")
        : equations.materials().orElse(key, ONE);
  }

  private Law law(int region) {
    return requireNonNull(laws.get(region));
  }

  private Law law(Section material) {
    if (material.has(ENTHALPY)) {
      material.refuse(
          "is part of enthalpy, which is given too", SPECIFIC_HEAT, LATENT_HEAT, SOLIDUS, LIQUIDUS);
      material
          .find(Porous.KEY)
          .ifPresent(porous -> porous.refuse("cannot stand beside enthalpy", Porous.CAPACITY));
      Expression given = material.get(ENTHALPY);
      Expression inner = unchecked(given);
      return inner.operation() instanceof Table table
              && isTemperature(unchecked(inner.operand(0)).operation())
          ? tabulated(table, inner.operand(0), material.place(ENTHALPY))
          : general(given, material.place(ENTHALPY));
    }
    if (!material.has(LATENT_HEAT)) {
      material.refuse("has no effect without latent_heat", SOLIDUS, LIQUIDUS);
      return new Law(ZERO, ZERO, linear(ZERO), ZERO, Optional.empty());
    }
    Table fraction = melting(material);
    Expression melting = constant(fraction.arguments().average().orElseThrow());
    Expression ratio =
        at(
            melting,
            material.find(SPECIFIC_HEAT).orElse(ZERO).over(material.get(LATENT_HEAT)),
            true);
    return new Law(
        ZERO,
        ZERO,
        linear(ZERO),
        at(melting, density(false).times(material.get(LATENT_HEAT)), false),
        Optional.of(
            new SteepEnthalpy(
                fraction,
                temperature.value(),
                ratio.isConstant() && Double.isFinite(ratio.value()) ? ratio.value() : 0,
                true)));
  }

  /** A table is extrapolated beyond its rows. Otherwise the capacity would be zero there. */
  private Law tabulated(Table given, Expression argument, Place place) {
    double[] knots = given.arguments().toArray();
    DoubleSummaryStatistics slopes =
        IntStream.range(1, knots.length)
            .mapToDouble(row -> given.slopeAt((knots[row - 1] + knots[row]) / 2))
            .summaryStatistics();
    if (!(slopes.getMin() > 0)) {
      throw place.error("must rise from each row to the next, or warming would give heat off");
    }
    boolean steep = slopes.getMax() > STEEP * slopes.getMin();
    Table table =
        new Table(
            knots,
            Arrays.stream(knots)
                .map(knot -> given.apply(knot) - (steep ? slopes.getMin() * (knot - knots[0]) : 0))
                .toArray(),
            true);
    Expression value = temperature.value();
    Expression least = constant(slopes.getMin());
    return steep
        ? new Law(
            least,
            least.times(value.minus(previous(value))),
            linear(least),
            meanOverStep(density(false)),
            Optional.of(new SteepEnthalpy(table, argument, slopes.getMin(), false)))
        : new Law(
            least,
            table.of(argument).minus(previous(table.of(value))),
            nodal(table),
            ZERO,
            Optional.empty());
  }

  private Law general(Expression enthalpy, Place place) {
    if (enthalpy.symbols(Variable.class).stream().noneMatch(Enthalpy::isTemperature)) {
      throw place.error("does not depend on T; give a table or an expression that rises with it");
    }
    Expression nudge = temperature.value().abs().plus(ONE).times(1e-6);
    Expression slope =
        at(temperature.value().plus(nudge), enthalpy, true)
            .minus(at(temperature.value(), enthalpy, true))
            .over(nudge);
    return new Law(
        slope,
        enthalpy.minus(previous(enthalpy)),
        means
            .function(enthalpy)
            .map(function -> nodal(function))
            .orElseGet(
                () ->
                    new StorageTerm.Content(
                        equations.calculus().grad(enthalpy),
                        other -> enthalpy.minus(at(other, enthalpy, true)))),
        ZERO,
        Optional.empty());
  }

  private IntList unknownsIn(int region) {
    Mesh mesh = equations.domain().mesh();
    BitSet indices = new BitSet();
    equations
        .domain()
        .elements()
        .filter(element -> mesh.region(element) == region)
        .forEach(element -> temperature.space().forEachIndex(element, indices::set));
    IntList unknowns = new IntList();
    indices.stream()
        .forEach(index -> unknowns.add(equations.fields().offset(temperature.field()) + index));
    return unknowns;
  }

  private static Expression at(Expression temperature, Expression value, boolean unwatched) {
    return new Rewriter(
            (operation, operands) ->
                isTemperature(operation)
                    ? temperature
                    : unwatched && operation instanceof Checked
                        ? operands[0]
                        : operation.of(operands))
        .apply(value);
  }

  private static boolean isTemperature(Operation operation) {
    return operation instanceof Variable variable && variable.name().equals("T");
  }

  private static Expression unchecked(Expression value) {
    return value.operation() instanceof Checked ? unchecked(value.operand(0)) : value;
  }
}
