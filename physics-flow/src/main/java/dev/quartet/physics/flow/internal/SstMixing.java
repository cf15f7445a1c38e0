package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Arithmetic.MAX;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.function.UnaryOperator;

/**
 * The turbulent diffusion of heat and species under the SST model. Their unknowns on a wall are the
 * wall's own values, so the resistance of the {@link WallLaw}'s layer is added to the cells beside
 * it.
 */
record SstMixing(MomentumCoefficients medium, WallDistance walls) implements Mixing {
  private static final double SCHMIDT = 0.7;

  @Override
  public Tensor effective(Tensor molecular, Expression carried, Kind kind) {
    if (carried.is(0)) {
      return molecular;
    }
    Sst model = Turbulence.closure(medium, walls, UnaryOperator.identity());
    int size = molecular.rows().size();
    Expression eddy =
        model
            .eddyViscosity()
            .over(
                kind == Kind.HEAT
                    ? medium.turbulentPrandtl()
                    : medium.turbulentSchmidt(constant(SCHMIDT)));
    Tensor total = molecular.plus(Tensor.identity(size).times(eddy.times(carried)));
    if (walls.walls().length == 0) {
      return total;
    }
    Expression own = molecular.trace().times(1.0 / size).over(carried);
    Expression stress = model.viscosity().plus(model.eddyViscosity()).times(model.strainRate());
    Expression scale = MAX.of(stress, model.k().times(Math.sqrt(Sst.BETA_STAR))).sqrt();
    WallLaw law = new WallLaw(walls.cellHeight().times(WallLaw.OFFSET), model.viscosity(), scale);
    // Resistances in series. The indicator's slope spreads the layer's over one cell.
    Expression perLength =
        law.resistance(own).times(medium.calculus().grad(walls.indicator()).length());
    return total.times(select(carried, ONE.over(ONE.plus(perLength.times(own.plus(eddy)))), ONE));
  }

  @Override
  public boolean hasWallLaw() {
    return true;
  }
}
