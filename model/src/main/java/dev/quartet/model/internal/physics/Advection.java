package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import java.util.Set;

/** Describes a velocity field to the subsystems whose fields it advects. */
public interface Advection {
  /** Its effects on a subsystem that has these materials, and the domain {@code reader}. */
  FlowEffects effects(Materials materials, Calculus calculus, Domain own, Domain reader);

  /** Whether the fields that it carries have a wall law. */
  default boolean hasWallLaw() {
    return false;
  }

  /** The outer faces that the velocity is not meant to cross. */
  int[] impermeableFaces(Domain domain);

  /** The fields that open such a face if an external code supplies them on it. */
  Set<String> openingFields();
}
