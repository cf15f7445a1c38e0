package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Arithmetic.MAX;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.function.UnaryOperator;

/** The turbulent diffusion of heat and species under the SST model, and their wall law. */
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
    return total.times(select(carried, model().stretching(), ONE));
  }

  @Override
  public WallTransfer wallTransfer(Tensor molecular, Expression carried, Kind kind) {
    if (carried.is(0) || walls.walls().length == 0) {
      return Mixing.super.wallTransfer(molecular, carried, kind);
    }
    Sst model = model();
    Expression stress = model.viscosity().plus(model.eddyViscosity()).times(model.strainRate());
    Expression scale = MAX.of(stress, model.k().times(Math.sqrt(Sst.BETA_STAR))).sqrt();
    WallLaw law = new WallLaw(walls.cellHeight().times(WallLaw.OFFSET), model.viscosity(), scale);
    Expression own = molecular.trace().times(1.0 / molecular.rows().size());
    // What the flow does not carry in some region only diffuses there.
    Expression conductance =
        select(carried, carried.over(law.resistance(own.over(carried))), own.over(law.offset()));
    return new WallTransfer(walls::isWall, conductance, walls.indicator());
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
