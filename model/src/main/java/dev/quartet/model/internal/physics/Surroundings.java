package dev.quartet.model.internal.physics;

import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;

/** The fields that a subsystem can read, wherever they come from. */
public interface Surroundings {
  /** The components of a field in a region, if someone provides it there. */
  Optional<Vec> field(String name, int region);

  /** The sum of the expansions that the fields in a region declare. */
  Expression expansion(int region);
}
