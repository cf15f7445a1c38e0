package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.MathFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;

/** The von Mises and principal stresses. Tension is positive. */
final class StressMeasures {
  static final List<String> VARIABLES =
      List.of("von_mises", "tresca", "mohr_coulomb", "drucker_prager");
  static final Key<Expression> FRICTION_ANGLE =
      Key.withDefault(
          "friction_angle",
          Values.limited(
              new Limit(
                  0,
                  Math.PI / 2,
                  false,
                  value -> "is in radians, from 0 to pi/2, but is " + Numbers.brief(value)),
              "value from 0 to pi/2"),
          "pi/9",
          "φ, for mohr_coulomb and drucker_prager");

  private StressMeasures() {}

  static void offer(Equations equations, Tensor stress) {
    Expression mean = stress.trace().times(1.0 / 3);
    Tensor deviator = stress.minus(Tensor.identity(3).times(mean));
    Expression shear = deviator.contract(deviator).times(0.5).sqrt();
    Expression triple =
        select(
            shear, deviator.times(ONE.over(shear)).determinant().times(-1.5 * Math.sqrt(3)), ZERO);
    Expression lode =
        MathFunction.ASIN
            .of(Arithmetic.MAX.of(constant(-1), Arithmetic.MIN.of(ONE, triple)))
            .times(1.0 / 3);
    Expression radius = shear.times(MathFunction.COS.of(lode));
    Expression centre = mean.minus(shear.times(MathFunction.SIN.of(lode)).times(1 / Math.sqrt(3)));
    Expression sine = MathFunction.SIN.of(equations.materials().orElse(FRICTION_ANGLE, ZERO));
    List<Expression> measures =
        List.of(
            shear.times(Math.sqrt(3)),
            radius.times(2),
            radius.plus(centre.times(sine)),
            shear.plus(mean.times(sine).times(2 * Math.sqrt(3)).over(constant(3).minus(sine))));
    for (int i = 0; i < measures.size(); i++) {
      equations.variables().define(VARIABLES.get(i), measures.get(i));
      equations.outputs().addField(VARIABLES.get(i), measures.get(i));
    }
  }
}
