package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.AdvectionDiffusion;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.FlowRegion;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.Upwinding;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.sparse.IntList;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Warns of a wall whose boundary layer lies inside one cell. The flux through a wall is known from
 * the discrete balance. Where the cells at the wall resolve the layer, the gradient in them gives
 * the same flux; where they do not, it gives less.
 */
final class BoundaryLayerCheck implements Diagnostic {
  /** The share of the flux that the gradient may miss. */
  private static final double TOLERANCE = 0.2;

  /** A wall that passes less than this share of the largest flow is not judged. */
  private static final double MINOR = 0.05;

  /** Below this cell Péclet number there is no boundary layer, though a corner may be singular. */
  private static final double LEAST_PECLET = 0.5;

  /** A boundary with this much normal speed for each unit of the speed beside it is an opening. */
  private static final double CROSSED = 0.05;

  /** A flux that changes the field by this share of its magnitude across a cell is solver error. */
  private static final double NOISE = 1e-7;

  private final Formulation formulation;
  private final AdvectionDiffusion equation;
  private final FlowRegion region;
  private final Place place;
  private @Nullable List<Wall> walls;

  private record Wall(String name, BoundaryFlow flow, Integrals onFaces, Integrals inCells) {}

  BoundaryLayerCheck(
      Formulation formulation, AdvectionDiffusion equation, FlowRegion region, Place place) {
    this.formulation = formulation;
    this.equation = equation;
    this.region = region;
    this.place = place;
  }

  @Override
  public boolean isForResultsOnly() {
    return true;
  }

  @Override
  public List<Warning> examine(State solution) {
    if (walls == null) {
      walls = findWalls();
    }
    double[] flows = walls.stream().mapToDouble(wall -> wall.flow.crossing(solution)).toArray();
    double largest = Arrays.stream(flows).map(Math::abs).max().orElse(0);
    List<Warning> warnings = new ArrayList<>();
    for (int i = 0; i < flows.length; i++) {
      Wall wall = walls.get(i);
      double[] onFaces = wall.onFaces.at(solution);
      double[] inCells = wall.inCells.at(solution);
      double missed =
          Math.signum(flows[i])
              * (flows[i] - onFaces[0])
              / Math.max(Math.abs(flows[i]), onFaces[1]);

      if (missed > TOLERANCE
          && Math.abs(flows[i]) > Math.max(MINOR * largest, NOISE * onFaces[4])
          && onFaces[2] / onFaces[3] < CROSSED * inCells[2] / inCells[1]
          && inCells[0] > LEAST_PECLET * inCells[1]) {
        warnings.add(warning(wall, missed));
      }
    }
    return warnings;
  }

  private Warning warning(Wall wall, double missed) {
    String field = equation.unknown().name();
    return Warning.at(
        place,
        "boundary layer of " + field + " at " + wall.name,
        missed,
        "the boundary layer of "
            + field
            + " at "
            + wall.name
            + " lies inside one cell: the gradient there carries only "
            + Math.round(100 * Math.max(0, 1 - missed))
            + "% of the flux through the wall. Wall values and transfer coefficients may be far"
            + " off, and peaks come out too low; refine the mesh towards this wall");
  }

  private List<Wall> findWalls() {
    Balance balance = formulation.balance(equation.unknown());
    Domain whole = formulation.domain();
    Mesh mesh = whole.mesh();
    Set<Integer> supplied =
        balance.supplies().stream()
            .flatMap(supply -> supply.faces().faces().boxed())
            .collect(Collectors.toSet());
    Map<String, IntList> groups = new LinkedHashMap<>();
    region
        .faces()
        .filter(face -> mesh.type(Faces.element(face)).dimension() == mesh.dimension())
        .forEach(
            face -> {
              int shared = whole.touching(IntStream.of(face)).findFirst().orElseThrow();
              boolean hasCondition = balance.isConstrained(shared) || supplied.contains(shared);
              if (whole.isOuter(face) == hasCondition) {
                String name =
                    hasCondition
                        ? balance.nameOf(face)
                        : "the wall between "
                            + regionOf(face)
                            + " and "
                            + regionOf(mesh.topology().opposite(face));
                groups.computeIfAbsent(name, key -> new IntList()).add(face);
              }
            });
    return groups.entrySet().stream()
        .map(group -> wall(group.getKey(), group.getValue().toArray(), balance))
        .toList();
  }

  private String regionOf(int face) {
    Mesh mesh = formulation.domain().mesh();
    return mesh.regions().get(mesh.region(Faces.element(face))).name();
  }

  private Wall wall(String name, int[] faces, Balance balance) {
    Setting setting = formulation.setting();
    Calculus calculus = setting.calculus();
    Domain whole = formulation.domain();
    BitSet inside = new BitSet();
    region.domain().regions().forEach(inside::set);
    BoundaryFlow flow =
        new BoundaryFlow(
            formulation,
            balance,
            whole.touching(Arrays.stream(faces)).toArray(),
            Optional.of(inside).filter(regions -> !whole.isOuter(faces[0])),
            place);
    Vec normal = calculus.normal();
    Expression conducted = balance.conduction().dot(normal);
    Expression conductance =
        normal
            .dot(equation.diffusivity().dot(normal))
            .times(normal.dot(calculus.metric().dot(normal)).sqrt());
    Expression presence = formulation.presence();
    Expression peclet =
        new Upwinding(calculus, equation.velocity())
            .peclet(
                equation.diffusivity().trace().times(1.0 / calculus.dimension()),
                equation.carried());
    return new Wall(
        name,
        flow,
        new Integrals(
            setting,
            Cells.faces(Arrays.stream(faces)),
            Placement.GAUSS,
            conducted.times(presence),
            conducted.abs().times(presence),
            equation.carrier().inflow(calculus).abs(),
            Expression.ONE,
            conductance.times(equation.unknown().value().abs())),
        new Integrals(
            setting,
            Cells.elements(Arrays.stream(faces).map(Faces::element).distinct()),
            Placement.GAUSS,
            peclet,
            Expression.ONE,
            equation.carrier().provided().length()));
  }
}
