package dev.quartet.physics.flow.internal;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.PointFunction;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the no-slip walls of a flow from its entry alone, so that the subsystems that the flow
 * carries can find them too. A wall may move along itself.
 */
final class Walls {
  /** The value that stands for the time, a parameter or a field. It is unlikely to be a root. */
  private static final double ARBITRARY = 0.7316;

  /** A velocity whose normal part is below this share of its length runs along the face. */
  private static final double ALONG = 0.1;

  private Walls() {}

  /** The faces in ascending order. */
  static int[] of(Section flow, Domain domain, boolean axisymmetric) {
    Mesh mesh = domain.mesh();
    Set<Integer> others = new HashSet<>();
    Periodic.names(flow).forEach(name -> facesOf(domain, List.of(name)).forEach(others::add));

    for (Section entry : flow.all(FlowBoundaryKeys.KEY)) {
      for (Name name : entry.get(BoundaryKeys.WHERE)) {
        int[] faces = facesOf(domain, List.of(name)).toArray();
        if (isWall(entry, mesh, faces)) {
          Arrays.stream(faces).forEach(others::remove);
        } else {
          Arrays.stream(faces).forEach(others::add);
        }
      }
    }
    return domain
        .outerFaces()
        .filter(
            face -> !others.contains(face) && !(axisymmetric && SymmetryAxis.contains(mesh, face)))
        .sorted()
        .toArray();
  }

  private static IntStream facesOf(Domain domain, List<Name> names) {
    return Arrays.stream(NamedParts.faces(domain, names)).filter(face -> !Faces.isNode(face));
  }

  private static boolean isWall(Section entry, Mesh mesh, int[] faces) {
    if (!entry.has(FlowBoundaryKeys.VELOCITY)) {
      return !entry.get(FlowBoundaryKeys.SLIP) && !FlowBoundaryKeys.mayBeOpen(entry);
    }
    List<Optional<Expression>> velocity = entry.get(FlowBoundaryKeys.VELOCITY);
    return velocity.size() == mesh.dimension()
        && velocity.stream().allMatch(Optional::isPresent)
        && runsAlong(velocity.stream().map(Optional::orElseThrow).toList(), mesh, faces);
  }

  private static boolean runsAlong(List<Expression> velocity, Mesh mesh, int[] faces) {
    List<double[]> values =
        velocity.stream()
            .map(
                part ->
                    PointFunction.evaluate(
                        ofPositionAlone(part), faces.length, i -> mesh.faceCell(faces[i]).centre()))
            .toList();
    double across = 0;
    double speed = 0;
    for (int i = 0; i < faces.length; i++) {
      int index = i;
      Cell cell = mesh.faceCell(faces[i]);
      double[] here = values.stream().mapToDouble(part -> part[index]).toArray();
      across += Math.abs(Vectors.dot(here, cell.normal(cell.type().shape().centre())));
      speed += Points.length(here);
    }
    return across < ALONG * speed || velocity.stream().allMatch(part -> part.is(0));
  }

  private static Expression ofPositionAlone(Expression value) {
    return Checked.remover()
        .apply(value)
        .substitute(
            symbol ->
                symbol instanceof Variable variable
                        && List.of("x", "y", "z").contains(variable.name())
                    ? symbol.of()
                    : Expression.constant(ARBITRARY));
  }
}
