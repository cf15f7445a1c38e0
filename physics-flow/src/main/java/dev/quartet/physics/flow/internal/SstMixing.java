package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Arithmetic.MAX;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.model.internal.physics.WallLayer;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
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
    Tensor total =
        molecular.plus(
            Tensor.identity(molecular.rows().size()).times(eddyDiffusivity(kind).times(carried)));
    return walls.walls().length == 0
        ? total
        : total.times(
            shareOfCell(molecular, carried, kind)
                .times(select(carried, model().stretching(), ONE)));
  }

  @Override
  public WallLayer wallLayer(Tensor molecular, Expression carried, Kind kind) {
    if (carried.is(0) || walls.walls().length == 0) {
      return WallLayer.none(molecular.rows().size());
    }
    Vec slope = medium.calculus().grad(walls.indicator());
    // In a corner the slope vanishes, and the reach is limited to the cell's height.
    Expression squaredSlope = MAX.of(slope.dot(slope), ONE.over(walls.cellHeight().squared()));
    return new WallLayer(
        walls.indicator(),
        slope.times(ONE.minus(shareOfCell(molecular, carried, kind)).over(squaredSlope)));
  }

  /** The cell's share of the resistance of the cell and the layer in series. */
  private Expression shareOfCell(Tensor molecular, Expression carried, Kind kind) {
    Sst model = model();
    Expression own = molecular.trace().times(1.0 / molecular.rows().size()).over(carried);
    Expression stress = model.viscosity().plus(model.eddyViscosity()).times(model.strainRate());
    Expression scale = MAX.of(stress, model.k().times(Math.sqrt(Sst.BETA_STAR))).sqrt();
    WallLaw law = new WallLaw(walls.cellHeight().times(WallLaw.OFFSET), model.viscosity(), scale);
    // The indicator's slope spreads the layer's resistance over one cell.
    Expression perLength =
        law.resistance(own).times(medium.calculus().grad(walls.indicator()).length());
    return select(
        carried,
        ONE.over(
            ONE.plus(perLength.times(own.plus(eddyDiffusivity(kind))).times(model.stretching()))),
        ONE);
  }

  private Expression eddyDiffusivity(Kind kind) {
    return model()
        .eddyViscosity()
        .over(
            kind == Kind.HEAT
                ? medium.turbulentPrandtl()
                : medium.turbulentSchmidt(constant(SCHMIDT)));
  }

  private Sst model() {
    return Turbulence.closure(medium, walls, UnaryOperator.identity());
  }

  @Override
  public boolean hasWallLaw() {
    return true;
  }
}
