package dev.quartet.coordinator.internal.checkpoint;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.protocol.internal.wire.Kept;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Describes the mesh and fields of a subsystem, to check that a checkpoint or a node matches the
 * case.
 */
public final class SubsystemShapes {
  /**
   * Coordinates are rounded to this grid, because the last digit of a sine differs between
   * machines.
   */
  private static final double GRID = 0x1p-24;

  /**
   * Shifts the grid, so that round coordinates do not lie on the boundary between two of its cells.
   */
  private static final double OFFSET = 0.318;

  private SubsystemShapes() {}

  public static Kept.Shape of(SubsystemDescriptor descriptor) {
    Domain domain = descriptor.domain();
    Kept.Shape.Builder shape =
        Kept.Shape.newBuilder()
            .setName(descriptor.name())
            .setPhysics(descriptor.physics())
            .setNodes(domain.mesh().nodeCount())
            .setElements((int) domain.elements().count())
            .setMesh(checksum(domain));
    descriptor
        .segments()
        .forEach(own -> shape.addFieldsBuilder().setName(own.label()).setSize(own.size()));
    descriptor
        .inputs()
        .forEach(
            input ->
                shape
                    .addFieldsBuilder()
                    .setName(input.field() + " from " + input.provider())
                    .setSize(input.size()));
    descriptor
        .derived()
        .forEach(own -> shape.addFieldsBuilder().setName(own.label()).setSize(own.size()));
    new TreeMap<>(descriptor.traits().stored())
        .forEach((name, size) -> shape.addStoredBuilder().setName(name).setSize(size));
    return shape.setAxisymmetric(descriptor.traits().axisymmetric()).build();
  }

  /** How the second differs from the first, if it does. */
  public static Optional<String> difference(Kept.Shape was, Kept.Shape is) {
    if (!was.getPhysics().equals(is.getPhysics())) {
      return Optional.of(
          is.getName() + " was " + was.getPhysics() + ", and is now " + is.getPhysics());
    }
    if (was.getMesh() != is.getMesh()) {
      return Optional.of(
          is.getName()
              + " was on another mesh"
              + (was.getNodes() == is.getNodes() && was.getElements() == is.getElements()
                  ? " of the same size"
                  : ", with "
                      + was.getElements()
                      + " elements and "
                      + was.getNodes()
                      + " nodes, and now has "
                      + is.getElements()
                      + " and "
                      + is.getNodes()));
    }
    if (was.getAxisymmetric() != is.getAxisymmetric()) {
      return Optional.of(is.getName() + " had another geometry");
    }
    return Stream.<Function<Kept.Shape, List<Kept.Field>>>of(
            Kept.Shape::getFieldsList, Kept.Shape::getStoredList)
        .filter(part -> !part.apply(was).equals(part.apply(is)))
        .findFirst()
        .map(
            part ->
                is.getName()
                    + " had ["
                    + describe(part.apply(was))
                    + "], and now has ["
                    + describe(part.apply(is))
                    + "]");
  }

  private static String describe(List<Kept.Field> fields) {
    return fields.stream()
        .map(field -> field.getName() + " (" + field.getSize() + ")")
        .collect(Collectors.joining(", "));
  }

  private static int checksum(Domain domain) {
    Mesh mesh = domain.mesh();
    double size = mesh.extent().diagonal();
    long[] sum = {Float.floatToIntBits((float) size)};
    for (int i = 0; i < mesh.coordinates().size(); i++) {
      sum[0] = mix(sum[0], (long) Math.floor(mesh.coordinates().get(i) / (size * GRID) + OFFSET));
    }
    domain
        .elements()
        .forEach(
            element -> mesh.elements().forEachNode(element, node -> sum[0] = mix(sum[0], node)));
    domain.elements().forEach(element -> sum[0] = mix(sum[0], mesh.region(element)));
    return (int) (sum[0] >>> 32);
  }

  private static long mix(long sum, long value) {
    return (Long.rotateLeft(sum, 23) ^ value) * 0x9e3779b97f4a7c15L;
  }
}
