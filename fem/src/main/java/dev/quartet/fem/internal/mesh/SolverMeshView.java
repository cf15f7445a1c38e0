package dev.quartet.fem.internal.mesh;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.algebra.MeshView;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.function.IntConsumer;

/** Shows a mesh to the linear solvers. */
public record SolverMeshView(Mesh mesh) implements MeshView {
  @Override
  public int nodeCount() {
    return mesh.nodeCount();
  }

  @Override
  public double coordinate(int node, int axis) {
    return axis < mesh.dimension() ? mesh.coordinate(node, axis) : 0;
  }

  @Override
  public void forEachNeighbour(int node, IntConsumer action) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    for (int at = elementsAt.start(node); at < elementsAt.end(node); at++) {
      mesh.elements().forEachNode(elementsAt.column(at), action);
    }
  }

  @Override
  public boolean isQuadratic() {
    return mesh.elements().types().stream().anyMatch(type -> type.order() > 1);
  }

  @Override
  public void forEachCorner(int node, CornerWeights action) {
    Sparsity elementsAt = mesh.topology().elementsAt();
    int element = elementsAt.column(elementsAt.start(node));
    ElementType type = mesh.type(element);
    int local = 0;
    while (mesh.elements().node(element, local) != node) {
      local++;
    }
    for (int corner = 0; corner < type.shape().cornerCount(); corner++) {
      if (type.share(local, corner) > 0) {
        action.accept(mesh.elements().node(element, corner), type.share(local, corner));
      }
    }
  }
}
