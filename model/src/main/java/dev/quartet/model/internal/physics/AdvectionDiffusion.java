package dev.quartet.model.internal.physics;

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

/**
 * The equation that heat and species share:
 *
 * <pre>capacity dc/dt + carrier · grad c = div(diffusivity grad c) + source</pre>
 *
 * @param carrier the velocity times whatever it carries for each unit of c
 */
public record AdvectionDiffusion(
    Component unknown,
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

  /** What one physics calls the three kinds of boundary condition. */
  public record Conditions(Key<Expression> value, Key<Expression> flux, Key<Section> exchange) {}

  /** States the equation with its boundary conditions, from a section that has them. */
  public void addTo(
      Equations equations, Section section, List<Section> boundaries, Conditions keys) {
    Calculus calculus = equations.calculus();
    Expression c = unknown.value();
    Expression v = unknown.test();
    // The change in content is the capacity integrated over the step, so that none is lost.
    Expression storage = rateOfChange(meanOverStep(capacity).times(c.minus(previous(c))));
    Vec conduction = calculus.grad(c).times(diffusivity);
    Expression remainder = storage.plus(carrier.dot(calculus.grad(c))).minus(source);
    equations.add(remainder.times(v).plus(conduction.dot(calculus.grad(v))));
    equations.add(
        upwinding(calculus).dot(calculus.grad(v)).times(remainder.minus(calculus.div(conduction))));

    Balance balance = equations.balance(unknown);
    balance.conducts(conduction);
    Level level = new Level(equations, unknown);
    equations.forEachBoundary(
        boundaries,
        (entry, faces) -> {
          if (entry.has(keys.value)) {
            entry.refuse(
                "has no effect where " + keys.value.name() + " is held", keys.flux, keys.exchange);
            balance.hold(faces, entry.get(keys.value));
            level.drawnTo(faces, entry.get(keys.value));
          }
          entry.find(keys.flux).ifPresent(flux -> balance.supply(faces, flux));
          entry
              .find(keys.exchange)
              .ifPresent(
                  exchange -> {
                    balance.supply(
                        faces, exchange.get(COEFFICIENT).times(exchange.get(AMBIENT).minus(c)));
                    level.drawnTo(faces, exchange.get(AMBIENT));
                  });
        });
    level.settle(
        source,
        section.place(),
        "hold "
            + keys.value.name()
            + " or add "
            + keys.exchange.name()
            + " on one of its boundaries");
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
