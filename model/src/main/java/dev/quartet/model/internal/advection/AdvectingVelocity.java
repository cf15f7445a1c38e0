package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.physics.Variables;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;

/**
 * The velocity that carries heat or a species through the mesh.
 *
 * @param provided the velocity as a subsystem or the case gives it, which is used on openings
 * @param projected the same after the {@link SolenoidalProjection}, which is used inside elements
 * @param region where that velocity is
 * @param seepage a further flux by Darcy's law, whose pressure this subsystem solves for
 */
public record AdvectingVelocity(
    Vec provided, Vec projected, Optional<FlowRegion> region, Optional<Seepage> seepage) {
  /** A flux of fluid, of which the species follows some share. */
  public record Seepage(Component pressure, Vec flux, Expression share) {}

  public static AdvectingVelocity none(int dimension) {
    return new AdvectingVelocity(
        Vec.zero(dimension), Vec.zero(dimension), Optional.empty(), Optional.empty());
  }

  /** The velocity that the subsystem reads. To be called once, since it sets up the projection. */
  public static AdvectingVelocity of(Equations equations) {
    Variables scope = equations.variables();
    Domain domain =
        new Domain(
            equations.domain().mesh(),
            region ->
                equations.domain().covers(region)
                    && !FlowEffects.in(equations, region).movesMesh()
                    && scope
                        .field(StandardFields.VELOCITY, region)
                        .filter(velocity -> !velocity.isZero())
                        .isPresent());
    if (domain.regions().findAny().isEmpty()) {
      return none(equations.calculus().dimension());
    }
    Expression inside =
        equations
            .variables()
            .byRegion(region -> domain.covers(region) ? Expression.ONE : Expression.ZERO);
    Vec velocity = equations.variables().vectorOrZero(StandardFields.VELOCITY).times(inside);
    if (scope.isPrescribed(StandardFields.VELOCITY)) {
      FlowRegion region = new FlowRegion(domain, face -> false);
      DivergenceCheck.addTo(equations, velocity, region);
      return new AdvectingVelocity(velocity, velocity, Optional.of(region), Optional.empty());
    }
    FlowRegion region =
        new FlowRegion(
            domain, equations.context().coupledFields().walls(StandardFields.VELOCITY, domain));
    equations.solver().allowPicard();
    Vec correction = SolenoidalProjection.addTo(equations, velocity, region);
    return new AdvectingVelocity(
        velocity, velocity.minus(correction.times(inside)), Optional.of(region), Optional.empty());
  }

  public AdvectingVelocity with(Component pressure, Vec flux) {
    return new AdvectingVelocity(
        provided, projected, region, Optional.of(new Seepage(pressure, flux, Expression.ONE)));
  }

  /** For something that moves with only a share of the fluid's velocity. */
  public AdvectingVelocity times(Expression share) {
    return share.is(0)
        ? none(provided.size())
        : new AdvectingVelocity(
            provided.times(share),
            projected.times(share),
            region,
            seepage.map(old -> new Seepage(old.pressure, old.flux, old.share.times(share))));
  }

  /** Whether the provided velocity is in a region. */
  public boolean reaches(int meshRegion) {
    return region.filter(flow -> flow.domain().covers(meshRegion)).isPresent();
  }

  /** The total velocity inside elements. */
  public Vec velocity() {
    return projected.plus(darcyFlux());
  }

  Vec darcyFlux() {
    return seepage.map(darcy -> darcy.flux.times(darcy.share)).orElse(Vec.zero(provided.size()));
  }

  /** The provided velocity's inward component on a face. */
  public Expression inflow(Calculus calculus) {
    return provided.dot(calculus.normal()).negated();
  }
}
