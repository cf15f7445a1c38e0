package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.FlowRegion;
import dev.quartet.model.internal.advection.SupgParameter;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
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
 * the discrete balance. If the cells at the wall resolve the layer, their gradient gives the same
 * flux, and otherwise it gives less. In natural convection the velocity has a layer too, and the
 * wall gradient can agree with a wrong flux. So the mean shear in the cells is checked as well.
 */
final class BoundaryLayerCheck implements Diagnostic {
  /** The share of the flux that the gradient must carry. */
  private static final double LEAST_FLUX = 0.75;

  /**
   * If the cells' mean shear is below this share of the wall's, the velocity's layer lies inside
   * them.
   */
  private static final double LEAST_SHEAR = 0.7;

  /** A wall that passes less than this share of the largest flow is not checked. */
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

  /**
   * Means over a wall. {@code noise} is the flux that the field's magnitude across a cell would
   * give.
   */
  private record OnFaces(
      double area, double flux, double absoluteFlux, double crossFlow, double noise, double shear) {
    static OnFaces of(double[] sums) {
      return new OnFaces(
          sums[0],
          sums[1] / sums[0],
          sums[2] / sums[0],
          sums[3] / sums[0],
          sums[4] / sums[0],
          sums[5] / sums[0]);
    }
  }

  /** Means over the cells at a wall. */
  private record InCells(double peclet, double speed, double flux, double shear) {
    static InCells of(double[] sums) {
      return new InCells(
          sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0], sums[4] / sums[0]);
    }
  }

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
      if (Math.abs(flows[i]) > MINOR * largest) {
        judge(walls.get(i), flows[i], solution).ifPresent(warnings::add);
      }
    }
    return warnings;
  }

  private Optional<Warning> judge(Wall wall, double flow, State solution) {
    OnFaces faces = OnFaces.of(wall.onFaces.at(solution));
    InCells cells = InCells.of(wall.inCells.at(solution));
    double flux = flow / faces.area;
    if (Math.abs(flux) <= NOISE * faces.noise
        || faces.crossFlow >= CROSSED * cells.speed
        || cells.peclet <= LEAST_PECLET) {
      return Optional.empty();
    }
    double atWall =
        1 - Math.signum(flux) * (flux - faces.flux) / Math.max(Math.abs(flux), faces.absoluteFlux);
    double inCells = cells.shear < LEAST_SHEAR * faces.shear ? cells.flux / Math.abs(flux) : 1;
    double resolved = Math.min(atWall, inCells);
    if (!(resolved < LEAST_FLUX)) {
      return Optional.empty();
    }
    String field = equation.unknown().name();
    return Optional.of(
        Warning.at(
            place,
            "boundary layer of " + field + " at " + wall.name,
            1 - resolved,
            "the boundary layer of "
                + field
                + " at "
                + wall.name
                + " lies inside one cell: the gradient there carries only "
                + Math.round(100 * Math.max(0, resolved))
                + "% of the flux through the wall. Wall values and transfer coefficients may be far"
                + " off, and peaks too low; refine the mesh towards this wall"));
  }

  private List<Wall> findWalls() {
    Balance balance = formulation.balance(equation.unknown());
    Domain whole = formulation.domain();
    Mesh mesh = whole.mesh();
    Set<Integer> supplied =
        balance.fluxConditions().stream()
            .flatMap(fluxCondition -> fluxCondition.faces().faces().boxed())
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
    AssemblyContext assemblyContext = formulation.assemblyContext();
    Calculus calculus = assemblyContext.calculus();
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
    Tensor gradient = calculus.grad(equation.advectingVelocity().provided());
    Expression shear = gradient.contract(gradient).sqrt();
    Expression presence = formulation.presence();
    Expression peclet =
        new SupgParameter(calculus, equation.velocity())
            .peclet(
                equation.diffusivity().trace().times(1.0 / calculus.dimension()),
                equation.carried());
    return new Wall(
        name,
        flow,
        new Integrals(
            assemblyContext,
            Cells.faces(Arrays.stream(faces)),
            PointSet.GAUSS,
            Expression.ONE,
            conducted.times(presence),
            conducted.abs().times(presence),
            equation.advectingVelocity().inflow(calculus).abs(),
            conductance.times(equation.unknown().value().abs()),
            shear),
        new Integrals(
            assemblyContext,
            Cells.elements(Arrays.stream(faces).map(Faces::element).distinct()),
            PointSet.GAUSS,
            Expression.ONE,
            peclet,
            equation.advectingVelocity().provided().length(),
            balance.conduction().length(),
            shear));
  }
}
