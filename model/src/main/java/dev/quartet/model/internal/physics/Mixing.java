package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;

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

  /** The layer at the walls, for the same arguments. */
  default WallLayer wallLayer(Tensor molecular, Expression carried, Kind kind) {
    return WallLayer.none(molecular.rows().size());
  }

  /** Whether a wall law describes the boundary layers, so that the mesh need not resolve them. */
  default boolean hasWallLaw() {
    return false;
  }

  /** In each region, the mixing of the flow that is there. */
  static Mixing in(Equations equations) {
    return new RegionalMixing(equations);
  }
}
