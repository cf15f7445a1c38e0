package dev.quartet.model.internal.physics;

import static dev.quartet.fem.internal.form.Calculus.compression;
import static dev.quartet.fem.internal.form.Calculus.meanOverStep;
import static dev.quartet.fem.internal.form.Calculus.previous;
import static dev.quartet.fem.internal.form.Calculus.rateOfChange;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The equation that heat and species share, on a geometry that may move:
 *
 * <pre>capacity dc/dt + carrier · grad c = div(diffusivity grad c) + source</pre>
 *
 * @param carrier the velocity times whatever it carries for each unit of c
 */
public record AdvectionDiffusion(
    Component unknown,
    Content content,
    Expression capacity,
    Vec carrier,
    Expression diffusivity,
    Expression source) {
  private static final Key<Expression> COEFFICIENT =
      Key.required(
          "coefficient", Values.NOT_NEGATIVE, "the inflow for each unit of area and of difference");
  private static final Key<Expression> AMBIENT =
      Key.required("ambient", Values.ANY, "the value beyond the boundary");

  /** The type of a condition that draws the unknown towards an ambient value. */
  public static final Type<Section> EXCHANGE = Types.section(COEFFICIENT, AMBIENT);

  /** What the unknown is an amount for each unit of, which matters once the material deforms. */
  public enum Content {
    /** As a temperature is: expanding leaves it as it is. */
    PER_MASS,
    /** As a concentration is: expanding dilutes it. */
    PER_VOLUME
  }

  /** What one physics calls the three kinds of boundary condition. */
  public record Conditions(Key<Expression> value, Key<Expression> flux, Key<Section> exchange) {}

  /**
   * States the equation with its boundary conditions, and hands each entry on for any of the
   * physics's own.
   */
  public void addTo(
      Equations equations,
      Section section,
      List<Section> boundaries,
      Conditions keys,
      BiConsumer<Section, int[]> further) {
    Calculus calculus = equations.calculus();
    equations.followMaterial();
    Expression c = unknown.value();
    Expression v = unknown.test();
    Expression carried = content == Content.PER_MASS ? c : c.over(compression());
    // The change in content is the capacity integrated over the step, so that none is lost.
    Expression storage =
        compression()
            .times(
                rateOfChange(
                    unknown.name(),
                    meanOverStep(capacity).times(carried.minus(previous(carried)))));
    Expression advection =
        carrier.dot(calculus.grad(c)).times(content == Content.PER_MASS ? compression() : ONE);
    Vec conduction = calculus.grad(c).times(diffusivity);
    Expression remainder = storage.plus(advection).minus(source);
    equations.add(remainder.times(v).plus(conduction.dot(calculus.grad(v))));
    equations.add(
        upwinding(calculus).dot(calculus.grad(v)).times(remainder.minus(calculus.div(conduction))));

    equations.balance(unknown).conducts(conduction);
    Level level =
        equations.level(
            unknown,
            source,
            section.place(),
            "hold "
                + keys.value.name()
                + " or add "
                + keys.exchange.name()
                + " on one of its boundaries");
    if (content == Content.PER_VOLUME) {
      level.markAsAmount();
    }
    equations.forEachBoundary(
        boundaries,
        (entry, faces) -> {
          apply(entry, faces, keys, equations.balance(unknown), level);
          further.accept(entry, faces);
        });
    equations
        .onFaces(unknown.field().name())
        .forEach(
            given ->
                equations
                    .balance(unknown)
                    .hold(given.faces().faces().toArray(), given.value().get(0)));
  }

  private void apply(Section entry, int[] faces, Conditions keys, Balance balance, Level level) {
    if (entry.has(keys.value)) {
      entry.refuse(
          "has no effect where " + keys.value.name() + " is held", keys.flux, keys.exchange);
      balance.hold(faces, entry.get(keys.value));
      level.drawnTo(faces, entry.get(keys.value));
    }
    Boundaries.requireArea(entry, faces, keys.flux, keys.exchange);
    entry.find(keys.flux).ifPresent(flux -> balance.supply(faces, flux));
    entry
        .find(keys.exchange)
        .ifPresent(
            exchange -> {
              balance.supply(
                  faces,
                  exchange.get(COEFFICIENT).times(exchange.get(AMBIENT).minus(unknown.value())));
              level.drawnTo(faces, exchange.get(AMBIENT));
            });
  }

  /**
   * How far upstream the test function leans (SUPG): half a node spacing along the flow, times
   * Pe²/(4 + Pe²). That is the least smooth share that keeps linear elements free of wiggles, and
   * it leaves a resolved solution all but untouched.
   */
  private Vec upwinding(Calculus calculus) {
    Expression crossings = carrier.dot(calculus.metric().dot(carrier)).sqrt();
    Expression inversePeclet = diffusivity.times(crossings).over(carrier.dot(carrier));
    Expression share = ONE.over(ONE.plus(inversePeclet.squared().times(4)));
    Expression moving =
        constant(1e-100)
            .lessThan(carrier.dot(carrier))
            .times(inversePeclet.lessThan(constant(1e4)));
    return carrier.map(component -> select(moving, component.times(share.over(crossings)), ZERO));
  }
}
