package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;

/**
 * The drift velocity of a species relative to its fluid: migration in an electric field, or
 * chemotaxis.
 */
final class Drift {
  /**
   * Cells that follow a gradient at a fixed speed slow down where it is below this share of its
   * mean.
   */
  private static final double FAINT = 1e-3;

  private static final Key<Expression> CHARGE =
      Key.optional("charge", Values.ANY, "z, for a drift of -z F D grad V/(R T)");
  private static final Key<Expression> TOWARDS =
      Key.required("towards", Values.ANY, "what attracts it, such as another species");
  private static final Key<Expression> SENSITIVITY =
      Key.optional("sensitivity", Values.ANY, "its speed for each unit of that gradient");
  private static final Key<Expression> SPEED =
      Key.optional("speed", Values.ANY, "or a speed that is the same up any gradient");
  private static final Key<List<Section>> MIGRATION =
      Key.optional(
          "migration",
          Types.section(
                  List.of(TOWARDS, SENSITIVITY, SPEED),
                  keys -> keys.oneOf(List.of(SENSITIVITY, SPEED)))
              .list(),
          "moves it up a gradient");
  static final List<Key<?>> KEYS = List.of(CHARGE, MIGRATION);

  private Drift() {}

  /**
   * The drift velocity times the species' volume fraction, which the diffusivity already includes.
   */
  static Vec of(Section species, Tensor diffusivity, Expression fraction, Equations equations) {
    Vec drift =
        species
            .find(CHARGE)
            .map(charge -> electric(charge, diffusivity, species.place(CHARGE), equations))
            .orElse(Vec.zero(equations.calculus().dimension()));
    return species.all(MIGRATION).stream()
        .map(keys -> migration(keys, equations).times(fraction))
        .reduce(drift, Vec::plus);
  }

  private static Vec electric(
      Expression charge, Tensor diffusivity, Place place, Equations equations) {
    Constants constants = equations.context().constants();
    Expression temperature =
        constants.absolute(new Variable("T", place).of(), "a charged species", place);
    return diffusivity
        .dot(equations.calculus().grad(new Variable("V", place).of()))
        .times(charge.times(-constants.faraday() / constants.gasConstant()).over(temperature));
  }

  private static Vec migration(Section keys, Equations equations) {
    Vec gradient = equations.calculus().grad(keys.get(TOWARDS));
    if (keys.has(SENSITIVITY)) {
      return gradient.times(keys.get(SENSITIVITY));
    }
    Expression faint =
        DomainMean.of(
                "gradient at " + keys.place().path(),
                gradient.length(),
                equations.elements(),
                equations)
            .times(FAINT);
    return gradient.times(
        select(
            constant(1e-100).lessThan(faint),
            keys.get(SPEED).over(gradient.dot(gradient).plus(faint.squared()).sqrt()),
            ZERO));
  }
}
