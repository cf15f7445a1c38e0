package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Advection;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes a flow to the subsystems whose fields it advects: mesh motion, viscous heating, eddy
 * diffusivity and impermeable faces.
 *
 * @param dissipates whether viscous friction heats the fluid
 */
record FlowAdvection(Section entry, boolean movesMesh, boolean dissipates) implements Advection {
  @Override
  public FlowEffects effects(Materials materials, Calculus calculus) {
    MomentumCoefficients medium = new MomentumCoefficients(materials, calculus, entry.place());
    return new FlowEffects(
        true,
        movesMesh,
        dissipates ? medium.dissipation() : Expression.ZERO,
        medium.eddyDiffusivity());
  }

  @Override
  public int[] impermeableFaces(Domain domain) {
    Set<Integer> open =
        Stream.concat(
                FlowBoundaries.namedOpenings(entry.all(FlowBoundaries.KEY)), Periodic.names(entry))
            .flatMap(name -> Arrays.stream(NamedParts.faces(domain, List.of(name))).boxed())
            .collect(Collectors.toSet());
    return domain.outerFaces().filter(face -> !open.contains(face)).toArray();
  }

  @Override
  public Set<String> openingFields() {
    return Set.of(StandardFields.VELOCITY, StandardFields.PRESSURE);
  }
}
