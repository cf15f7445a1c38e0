package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Topology;
import dev.quartet.model.internal.physics.Kinematics;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The regions of a subsystem in which a velocity moves through the mesh, and their boundary. */
public final class FlowRegion {
  private final Domain domain;
  private final int[] faces;
  private final int[] openings;

  FlowRegion(Domain domain, IntPredicate isWall) {
    this.domain = domain;
    faces = domain.outerFaces().filter(face -> !Faces.isFrontOrBack(face)).toArray();
    openings = Arrays.stream(faces).filter(isWall.negate()).toArray();
  }

  public Domain domain() {
    return domain;
  }

  /** Its whole boundary, seen from inside. */
  public IntStream faces() {
    return Arrays.stream(faces);
  }

  /** Whether it is known which faces the fluid may cross. */
  boolean hasWalls() {
    return openings.length < faces.length;
  }

  /** The faces that are not known to be walls. */
  public IntStream openings() {
    return Arrays.stream(openings);
  }

  /**
   * The openings, and both sides of each face that an inactive element may expose. While both
   * elements are active, the fluxes through the two sides cancel.
   */
  public IntStream crossedFaces(Kinematics kinematics) {
    if (kinematics.status().isEmpty()) {
      return openings();
    }
    Topology topology = domain.mesh().topology();
    IntPredicate mayVanish = face -> kinematics.mayVanish().test(Faces.element(face));
    return IntStream.concat(
        openings(),
        domain
            .elements()
            .flatMap(topology::facesOf)
            .filter(
                face ->
                    !domain.isOuter(face)
                        && (mayVanish.test(face) || mayVanish.test(topology.opposite(face)))));
  }
}
