package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import java.util.function.IntPredicate;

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

  /**
   * What a wall law says of a carried field.
   *
   * @param isWall tells the faces that it applies to, as seen from the fluid
   * @param conductance the flux for each unit of the difference between the wall and the fluid
   * @param indicator 1 on those faces, and less off them
   */
  record WallTransfer(IntPredicate isWall, Expression conductance, Expression indicator) {
    static final WallTransfer NONE =
        new WallTransfer(face -> false, Expression.ZERO, Expression.ZERO);
  }

  /** The transfer at the walls, for the same arguments. */
  default WallTransfer wallTransfer(Tensor molecular, Expression carried, Kind kind) {
    return WallTransfer.NONE;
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
