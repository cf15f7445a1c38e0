package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.function.IntPredicate;

/**
 * The configuration that a subsystem's equations are integrated over. By default that is the mesh
 * as it was read.
 */
public interface Geometry {
  /**
   * Solves on the displaced mesh, and only in active elements, if other subsystems provide those
   * fields.
   */
  default void followMaterial() {
    followMaterial(element -> true);
  }

  /**
   * Like {@link #followMaterial()}, but only the elements that pass the test can become inactive.
   */
  void followMaterial(IntPredicate mayVanish);

  /** Solves on the displaced mesh, where the displacement is an unknown of this subsystem. */
  void moveWith(Field displacement);

  Kinematics kinematics();

  /** Sets the cross-section of bars or the thickness of shells, in place of the materials'. */
  void setSection(Expression section);

  /**
   * The context of the undeformed mesh, for evaluating expressions that depend on no field, before
   * the equations are complete.
   */
  AssemblyContext undeformed();

  /** The integral of each basis function of a component's space. */
  double[] nodalVolumes(Component unknown);
}
