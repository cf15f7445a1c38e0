package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.HashMap;
import java.util.Map;

/** What turbulence does to the diffusion of the fields that a flow carries. */
public interface Mixing {
  Mixing NONE = (molecular, carried, kind) -> molecular;

  /** They have a turbulent Prandtl and a turbulent Schmidt number. */
  enum Kind {
    HEAT,
    SPECIES
  }

  /**
   * The conductivity or diffusivity with the turbulent part.
   *
   * @param carried the derivative of the advected amount with respect to the unknown
   */
  Tensor effective(Tensor molecular, Expression carried, Kind kind);

  /** Whether a wall law describes the boundary layers, so that the mesh need not resolve them. */
  default boolean hasWallLaw() {
    return false;
  }

  /** In each region, the mixing of the flow that is there. */
  static Mixing in(Equations equations) {
    return (molecular, carried, kind) -> {
      Map<Integer, Tensor> byRegion = new HashMap<>();
      return Tensor.of(
          molecular.rows().size(),
          molecular.rows().size(),
          (i, j) ->
              equations
                  .variables()
                  .byRegion(
                      region ->
                          byRegion
                              .computeIfAbsent(
                                  region,
                                  key ->
                                      FlowEffects.in(equations, region)
                                          .mixing()
                                          .effective(molecular, carried, kind))
                              .get(i, j)));
    };
  }
}
