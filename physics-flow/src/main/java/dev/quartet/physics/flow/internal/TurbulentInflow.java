package dev.quartet.physics.flow.internal;

import static dev.quartet.model.internal.value.MathFunction.EXP;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.LOG;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.MAX;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;

/** The values of k and ω in the fluid that enters through an opening, and at the start. */
final class TurbulentInflow {
  static final Key<Expression> INTENSITY =
      Key.optional(
          "turbulence_intensity",
          Values.POSITIVE,
          "of the fluid that enters, as a share of its mean speed; by default 0.05");
  static final Key<Expression> LENGTH =
      Key.optional(
          "turbulence_length",
          Values.POSITIVE,
          "the size of its eddies; by default 7% of the diameter with a flow_rate, and otherwise"
              + " such that the eddy viscosity is 10 times the molecular one");

  private static final double USUAL_INTENSITY = 0.05;
  private static final double USUAL_VISCOSITY_RATIO = 10;

  /** The mixing length in the core of a duct, for each unit of the distance from its walls. */
  private static final double CORE_LENGTH = 0.14;

  /** The friction Reynolds numbers of a steady solve's first guess, and of a fluid at rest. */
  private static final double GUESSED_REYNOLDS = 300;

  private static final double RESTING_REYNOLDS = 5;

  private static final double VAN_DRIEST = 26;

  /** The logarithms of k and ω. */
  record Logarithms(Expression logK, Expression logOmega) {}

  private final Equations equations;
  private final WallDistance walls;
  private final Sst model;

  TurbulentInflow(Equations equations, WallDistance walls, Sst model) {
    this.equations = equations;
    this.walls = walls;
    this.model = model;
  }

  Logarithms at(Section entry, int[] faces, Vec velocity) {
    Expression speed =
        DomainMean.of(
            "speed at opening " + Arrays.hashCode(faces),
            velocity.length(),
            Cells.faces(Arrays.stream(faces)),
            equations);
    double reach = walls.largest(equations.domain().mesh().nodesOn(faces));
    Expression viscosity = model.viscosity();
    Expression k =
        entry
            .find(INTENSITY)
            .orElse(constant(USUAL_INTENSITY))
            .times(speed)
            .squared()
            .times(1.5)
            .plus(viscosity.times(1 / reach).squared());
    Expression omega =
        entry
            .find(LENGTH)
            .or(
                () ->
                    entry
                        .find(FlowBoundaryKeys.FLOW_RATE)
                        .map(rate -> constant(CORE_LENGTH * reach)))
            .map(length -> omegaFor(k, length))
            .orElse(k.over(viscosity.times(USUAL_VISCOSITY_RATIO)));
    return nearWalls(k, omega, viscosity);
  }

  /** {@code speed} is that of the initial velocity. */
  Logarithms initial(Expression speed) {
    double reach = walls.largest();
    Expression viscosity = typicalViscosity();
    double reynolds =
        equations.context().analysis().hasSteadyStage() ? GUESSED_REYNOLDS : RESTING_REYNOLDS;
    Expression k =
        speed
            .times(USUAL_INTENSITY)
            .squared()
            .times(1.5)
            .plus(viscosity.times(reynolds / reach).squared());
    return nearWalls(k, omegaFor(k, constant(CORE_LENGTH * reach)), viscosity);
  }

  /** Initial values cannot read fields, so the viscosity is taken at the reference temperature. */
  private Expression typicalViscosity() {
    Expression temperature =
        equations
            .materials()
            .orElse(
                Materials.REFERENCE_TEMPERATURE,
                constant(293.15 + equations.context().constants().absoluteZero()));
    Expression value =
        Checked.remover()
            .apply(model.viscosity())
            .substitute(
                symbol ->
                    symbol instanceof Variable variable
                            && !StandardFields.independentNames().contains(variable.name())
                        ? (variable.name().equals("T") ? temperature : ZERO)
                        : symbol.of());
    // Any positive value will do as a guess, where the formula gives none.
    return select(
        ZERO.lessThan(value).times(value.lessThan(constant(Double.MAX_VALUE))),
        value,
        constant(1e-5));
  }

  private static Expression omegaFor(Expression k, Expression mixingLength) {
    return k.sqrt().over(mixingLength.times(Math.pow(Sst.BETA_STAR, 0.25)));
  }

  /** Makes uniform values fit the walls, beside which k falls and ω rises. */
  private Logarithms nearWalls(Expression k, Expression omega, Expression viscosity) {
    WallLaw law = new WallLaw(model.y(), viscosity, WallLaw.velocityScale(ZERO, k));
    Expression damping = ONE.minus(EXP.of(law.yPlus().times(-2 / VAN_DRIEST))).squared();
    return new Logarithms(LOG.of(k.times(damping)), LOG.of(MAX.of(omega, law.omega())));
  }
}
