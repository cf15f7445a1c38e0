package dev.quartet.physics.thermal.internal.contact;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.mapping.FacePairing;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.function.IntToDoubleFunction;

/** One point at which two faces exchange heat. */
final class ContactPoint {
  /** So that a conductance such as k/gap stays finite, a gap is at least this share of its face. */
  private static final double LEAST_GAP = 1e-9;

  final Side first;
  final Side second;
  final double area;
  private final double gap;
  private final boolean isOpen;
  private final double[] position;
  private final double[] normal;

  /** A face's nodes, and their functions at the point. */
  static final class Side {
    final int face;
    final int[] nodes;
    final double[] weights;

    private Side(Mesh mesh, int face, Doubles reference) {
      this.face = face;
      nodes = mesh.faceNodes(face);
      weights =
          mesh.type(Faces.element(face))
              .faceType(Faces.local(face))
              .basis()
              .at(reference.toArray(), Basis.VALUE);
    }

    double value(IntToDoubleFunction atNode) {
      double sum = 0;
      for (int i = 0; i < nodes.length; i++) {
        sum += weights[i] * atNode.applyAsDouble(nodes[i]);
      }
      return sum;
    }
  }

  ContactPoint(Mesh mesh, FacePairing.Pair pair, FacePairing.Point point, boolean axisymmetric) {
    first = new Side(mesh, pair.first(), point.onFirst());
    second = new Side(mesh, pair.second(), point.onSecond());
    Cell cell = mesh.faceCell(pair.first());
    position = cell.position(point.onFirst().toArray());
    normal = cell.normal(point.onFirst().toArray());
    area = point.weight() * (axisymmetric ? 2 * Math.PI * position[0] : 1);
    gap = Math.max(point.gap(), LEAST_GAP * cell.extent().diagonal());
    isOpen = gap == point.gap();
  }

  double given(GapLaw.Given what, IntToDoubleFunction temperatures) {
    return switch (what) {
      case FIRST -> first.value(temperatures);
      case SECOND -> second.value(temperatures);
      case GAP -> gap;
      case X -> position[0];
      case Y -> position[1];
      case Z -> position.length > 2 ? position[2] : 0;
    };
  }

  /** How the gap grows as the second face moves along an axis. */
  double opening(int axis) {
    return isOpen ? normal[axis] : 0;
  }
}
