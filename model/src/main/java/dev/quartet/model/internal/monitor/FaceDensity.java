package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Turns loads at the nodes of a surface into the flux for each unit of area that would cause them.
 */
final class FaceDensity {
  private final AssemblyContext assemblyContext;
  private final Space surface;
  private final MultifrontalLu factors;
  private boolean sectionsCounted;

  /** Throws {@link SingularMatrix} if some faces have no area. */
  FaceDensity(AssemblyContext assemblyContext, Space surface) {
    this.assemblyContext = assemblyContext;
    this.surface = surface;
    SparseMatrix mass = mass((face, node) -> 1);
    factors =
        new MultifrontalLu(
            mass.sparsity(),
            IntStream.range(0, surface.size()).toArray(),
            DenseKernels.SCALAR,
            Workers.SERIAL);
    factors.factorise(mass, MultifrontalLu.Pivoting.DIAGONAL_FIRST);
  }

  double[] of(double[] loads, State state) {
    if (!sectionsCounted) {
      countSections(state);
      sectionsCounted = true;
    }
    return factors.solve(loads);
  }

  /** The edge of a plate is as wide as the plate is thick, which only a state can tell. */
  private void countSections(State state) {
    Map<Integer, double[]> byRegion = new HashMap<>();
    ToDoubleBiFunction<Integer, Integer> section =
        (face, index) ->
            hasSection(face)
                ? byRegion.computeIfAbsent(regionOf(face), region -> sections(region, state))[index]
                : 1;
    if (surface.cells().anyMatch(this::hasSection)) {
      factors.factorise(mass(section), MultifrontalLu.Pivoting.DIAGONAL_FIRST);
    }
  }

  private double[] sections(int region, State state) {
    Cells faces =
        Cells.faces(surface.cells().filter(face -> hasSection(face) && regionOf(face) == region));
    return new Samples(assemblyContext, faces, PointSet.NODES, assemblyContext.section())
        .atNodes(state, surface);
  }

  private boolean hasSection(int face) {
    return surface.mesh().type(Faces.element(face)).dimension() < 3
        && !Faces.isFrontOrBack(face)
        && !Faces.isNode(face);
  }

  private int regionOf(int face) {
    return surface.mesh().region(Faces.element(face));
  }

  private SparseMatrix mass(ToDoubleBiFunction<Integer, Integer> section) {
    Triplets mass = new Triplets();
    for (int face : surface.cells().toArray()) {
      Cell cell = surface.mesh().faceCell(face);
      int[] indices = Arrays.stream(surface.mesh().faceNodes(face)).map(surface::indexAt).toArray();
      Quadrature rule = PointSet.GAUSS.on(cell.type());
      for (int q = 0; q < rule.size(); q++) {
        double[] values = cell.type().basis().at(rule.point(q), Basis.VALUE);
        double weight =
            rule.weight(q)
                * cell.measure(rule.point(q), assemblyContext.calculus().axisymmetric())
                * IntStream.range(0, indices.length)
                    .mapToDouble(i -> values[i] * section.applyAsDouble(face, indices[i]))
                    .sum();
        for (int i = 0; i < indices.length; i++) {
          for (int j = 0; j < indices.length; j++) {
            mass.add(indices[i], indices[j], weight * values[i] * values[j]);
          }
        }
      }
    }
    return mass.toMatrix(surface.size(), surface.size());
  }
}
