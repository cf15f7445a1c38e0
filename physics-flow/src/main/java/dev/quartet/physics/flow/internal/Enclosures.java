package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Axis;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The bodies of fluid whose boundaries all hold the normal velocity. Nothing sets the level of
 * pressure in one, so its mean is held at 0; and what flows in must flow out.
 */
record Enclosures(Equations equations, Component pressure, FlowBoundaries boundaries, Place place) {
  /** The share of the flow through the boundary by which inflow and outflow may differ. */
  private static final double IMBALANCE = 1e-3;

  /** Rounding lets a wall that only slides seem to pass this share of its speed. */
  private static final double LEAK = 1e-7;

  void settle() {
    Space space = pressure.space();
    int[] pieces = space.pieces();
    Map<Integer, List<Integer>> facesOfPiece =
        equations
            .domain()
            .outerFaces()
            .boxed()
            .collect(
                Collectors.groupingBy(
                    face -> pieces[space.index(Faces.element(face), 0)],
                    TreeMap::new,
                    Collectors.toList()));
    facesOfPiece.values().removeIf(faces -> faces.stream().anyMatch(this::isOpen));
    if (facesOfPiece.isEmpty()) {
      return;
    }
    double[] volumes = equations.volumes(pressure);
    facesOfPiece.forEach(
        (piece, faces) -> {
          equations.constrain(
              pressure,
              IntStream.range(0, volumes.length)
                  .mapToDouble(index -> pieces[index] == piece ? volumes[index] : 0)
                  .toArray());
          requireBalance(faces);
        });
  }

  private boolean isOpen(int face) {
    Mesh mesh = equations.domain().mesh();
    if (equations.calculus().axisymmetric() && Axis.holds(mesh, face)) {
      return false;
    }
    Cell cell = mesh.faceCell(face);
    return IntStream.range(0, mesh.dimension())
        .anyMatch(
            axis ->
                boundaries.heldOn(face, axis).isEmpty()
                    && Math.abs(cell.normal(cell.type().shape().centre())[axis]) > LEAK);
  }

  private void requireBalance(List<Integer> faces) {
    Calculus calculus = equations.calculus();
    Map<Vec, List<Integer>> byVelocity =
        faces.stream()
            .collect(
                Collectors.groupingBy(
                    face ->
                        Vec.of(
                            calculus.dimension(),
                            axis -> boundaries.heldOn(face, axis).orElse(ZERO)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byVelocity.keySet().removeIf(Vec::isZero);
    List<Integrals> flows = new ArrayList<>();
    for (Map.Entry<Vec, List<Integer>> group : byVelocity.entrySet()) {
      Cells cells = Cells.faces(group.getValue().stream().mapToInt(face -> face));
      Expression inflow = group.getKey().dot(calculus.normal()).negated();
      if (equations.dependsOnFields(inflow, cells)) {
        return;
      }
      flows.add(
          new Integrals(
              equations.settingAtRest(),
              cells,
              Placement.FINE_GAUSS,
              inflow,
              inflow.abs(),
              group.getKey().length()));
    }
    equations.check(
        state -> {
          double[] sums = new double[3];
          flows.forEach(flow -> Vectors.addTo(sums, 1, flow.at(state)));
          if (Math.abs(sums[0]) > IMBALANCE * sums[1] + LEAK * sums[2]) {
            throw place.error(
                "the held velocities give an inflow of "
                    + Numbers.brief((sums[1] + sums[0]) / 2)
                    + " and an outflow of "
                    + Numbers.brief((sums[1] - sums[0]) / 2)
                    + ", but the fluid is incompressible and enclosed; balance them, or add an"
                    + " outlet such as {where: xmax, outflow: 0}");
          }
        });
  }
}
