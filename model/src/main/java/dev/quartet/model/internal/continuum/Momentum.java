package dev.quartet.model.internal.continuum;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.terms.PointLoads;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;

/**
 * The loads that the momentum equations of fluids and solids share: body forces and point forces.
 */
public final class Momentum {
  public static final Key<Vec> BODY_FORCE =
      Key.optional("body_force", Values.VECTOR, "a force per volume");
  private static final Key<Vec> FORCE =
      Key.required("force", Values.VECTOR, "in axisymmetry for the whole ring");
  public static final Key<List<Section>> POINT_FORCES =
      PointLoads.key("point_forces", FORCE, "forces that act at points");

  private Momentum() {}

  public static void addPointForces(Section entry, Vec test, Equations equations) {
    equations
        .input()
        .forEach(
            entry.all(POINT_FORCES),
            keys ->
                PointLoads.terms(
                        keys,
                        equations.input().vector(keys, FORCE).dot(test).negated(),
                        equations.domain())
                    .forEach(equations::add));
  }

  public static void refuseBarsAndShells(Section entry, Key<?> leadingProperty, Domain domain) {
    Mesh mesh = domain.mesh();
    if (domain.elements().anyMatch(element -> mesh.type(element).dimension() < mesh.dimension())) {
      throw entry
          .place()
          .error(
              "cannot be solved in bars or shells; leave their regions out of regions, or their"
                  + " material without a "
                  + leadingProperty.name());
    }
  }
}
