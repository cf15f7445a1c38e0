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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes a flow to the subsystems whose fields it advects: mesh motion, viscous heating, eddy
 * diffusivity and impermeable faces.
 */
final class FlowAdvection implements Advection {
  private final Section entry;
  private final boolean movesMesh;
  private final boolean dissipates;
  private final Map<Domain, WallDistance> distances = new HashMap<>();

  /** {@code dissipates} says whether viscous friction heats the fluid. */
  FlowAdvection(Section entry, boolean movesMesh, boolean dissipates) {
    this.entry = entry;
    this.movesMesh = movesMesh;
    this.dissipates = dissipates;
  }

  @Override
  public FlowEffects effects(Materials materials, Calculus calculus, Domain own, Domain reader) {
    MomentumCoefficients medium = new MomentumCoefficients(materials, calculus, entry.place());
    return new FlowEffects(
        true,
        movesMesh,
        dissipates ? medium.dissipation() : Expression.ZERO,
        Turbulence.isChosen(entry)
            ? new SstMixing(
                medium,
                distances.computeIfAbsent(
                    reader,
                    key ->
                        new WallDistance(
                            own, Walls.of(entry, own, calculus.axisymmetric()), reader)))
            : medium::withMixingLength);
  }

  @Override
  public boolean hasWallLaw() {
    return Turbulence.isChosen(entry);
  }

  @Override
  public int[] impermeableFaces(Domain domain) {
    Set<Integer> open =
        Stream.concat(
                FlowBoundaryKeys.namedOpenings(entry.all(FlowBoundaryKeys.KEY)),
                Periodic.names(entry))
            .flatMap(name -> Arrays.stream(NamedParts.faces(domain, List.of(name))).boxed())
            .collect(Collectors.toSet());
    return domain.outerFaces().filter(face -> !open.contains(face)).toArray();
  }

  @Override
  public Set<String> openingFields() {
    return Set.of(StandardFields.VELOCITY, StandardFields.PRESSURE);
  }
}
