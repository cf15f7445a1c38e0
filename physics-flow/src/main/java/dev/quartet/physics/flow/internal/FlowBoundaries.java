package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.FLOW_RATE;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.INFLOW;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.OUTFLOW;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.PRESSURE;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.SHEAR_STRESS;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.SLIP;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.TRACTION;
import static dev.quartet.physics.flow.internal.FlowBoundaryKeys.VELOCITY;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.CoupledFields;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The boundary conditions of a flow: walls, inlets, outlets, tractions and symmetry. */
final class FlowBoundaries {
  /** The velocity components that are prescribed on a face. */
  private static final class PrescribedVelocity {
    final Map<Integer, Expression> components = new HashMap<>();
    Optional<Expression> inflow = Optional.empty();
    boolean mayOpen;
    boolean periodic;
  }

  private final Equations equations;
  private final Mesh mesh;
  private final Field velocity;
  private final Expression viscosity;
  private final Map<Integer, PrescribedVelocity> listed = new HashMap<>();
  private final Map<Section, int[]> named = new LinkedHashMap<>();
  private final UnilateralWalls release;
  private final Normals normals;
  private final Slip slip;
  private final InletScaling inlets;
  private final Section flow;
  private final Optional<Turbulence> turbulence;

  /** The walls that have a wall law in place of a prescribed tangential velocity. */
  private final Set<Integer> modelled = new HashSet<>();

  private final List<int[]> outlets = new ArrayList<>();

  /**
   * Adds the conditions. In the {@code darcy} regions a wall prescribes only the normal velocity.
   */
  FlowBoundaries(
      Equations equations,
      Section flow,
      List<Periodic> pairs,
      Expression viscosity,
      IntPredicate darcy,
      Optional<Turbulence> turbulence) {
    this.flow = flow;
    this.turbulence = turbulence;
    turbulence.ifPresent(
        model -> Arrays.stream(model.wallDistance().walls()).forEach(modelled::add));
    this.equations = equations;
    this.viscosity = viscosity;
    mesh = equations.domain().mesh();
    velocity = equations.fields().get(StandardFields.VELOCITY);
    release = new UnilateralWalls(equations, velocity);
    inlets = new InletScaling(equations);
    pairs.forEach(this::repeat);

    equations.input().forEachBoundary(flow.all(FlowBoundaryKeys.KEY), named::put);
    List<CoupledFields.OnFaces> velocities =
        equations.context().coupledFields().onFaces(StandardFields.VELOCITY);
    List<CoupledFields.OnFaces> pressures =
        equations.context().coupledFields().onFaces(StandardFields.PRESSURE);
    if (turbulence.isPresent() && !(velocities.isEmpty() && pressures.isEmpty())) {
      flow.refuse(
          "does not go with a velocity or a pressure that another code supplies on a boundary",
          Turbulence.KEY);
    }
    Stream.concat(
            named.values().stream().map(Arrays::stream),
            Stream.concat(velocities.stream(), pressures.stream())
                .map(given -> given.faces().faces()))
        .forEach(faces -> faces.forEach(this::on));
    int[] walls =
        equations.domain().outerFaces().filter(face -> !listed.containsKey(face)).toArray();
    IntPredicate slides = face -> isOnAxis(face) || darcy.test(mesh.region(Faces.element(face)));
    IntStream sliding =
        named.keySet().stream()
            .filter(entry -> entry.get(SLIP) || entry.has(INFLOW))
            .map(named::get)
            .flatMapToInt(Arrays::stream);
    normals =
        new Normals(
            mesh,
            Stream.of(
                    sliding,
                    Arrays.stream(walls).filter(slides),
                    modelled.stream().mapToInt(face -> face))
                .flatMapToInt(faces -> faces)
                .filter(face -> !Faces.isNode(face) && !isOnAxis(face))
                .sorted()
                .distinct()
                .toArray(),
            equations.calculus().axisymmetric());
    slip = new Slip(equations, velocity, normals, release);

    equations.input().forEach(named.entrySet(), entry -> apply(entry.getKey(), entry.getValue()));
    velocities.forEach(given -> prescribeAll(given.faces().faces().toArray(), given.value()));
    pressures.forEach(
        given ->
            load(
                given.faces().faces().toArray(),
                equations.calculus().normal().times(given.value().get(0).negated())));
    prescribeNormal(Arrays.stream(walls).filter(slides).toArray(), ZERO, false);
    prescribeAll(
        Arrays.stream(walls).filter(slides.negate()).toArray(), Vec.zero(mesh.dimension()));
    inlets.finish();
  }

  /** The faces of each entry that gives a pressure, and leaves the velocity free. */
  List<int[]> outlets() {
    return List.copyOf(outlets);
  }

  /** The outer faces that fluid may cross, by the name of their boundary. */
  Map<String, int[]> openings() {
    Map<Integer, String> names = new HashMap<>();
    named
        .keySet()
        .forEach(
            entry ->
                entry
                    .get(BoundaryKeys.WHERE)
                    .forEach(
                        name ->
                            Arrays.stream(NamedParts.faces(equations.domain(), List.of(name)))
                                .forEach(face -> names.put(face, name.text()))));
    Map<String, IntList> groups = new TreeMap<>();
    equations
        .domain()
        .outerFaces()
        .filter(this::isOpen)
        .forEach(
            face ->
                groups
                    .computeIfAbsent(
                        names.getOrDefault(face, BoundaryKeys.nameOf(mesh, face)),
                        name -> new IntList())
                    .add(face));
    Map<String, int[]> openings = new TreeMap<>();
    groups.forEach((name, faces) -> openings.put(name, faces.toArray()));
    return openings;
  }

  boolean isOpen(int face) {
    return on(face).periodic || prescribedNormalVelocity(face).filter(Vec::isZero).isEmpty();
  }

  /** Whether the fluid sticks to a face, which may move along itself. */
  boolean isNoSlip(int face) {
    return on(face).components.size() == mesh.dimension();
  }

  /**
   * The prescribed components of an outer face's velocity. Empty if the fluid is free to cross it.
   */
  Optional<Vec> prescribedNormalVelocity(int face) {
    PrescribedVelocity prescribed = on(face);
    Vec components =
        Vec.of(mesh.dimension(), axis -> prescribed.components.getOrDefault(axis, ZERO));
    boolean across =
        prescribed.components.size() == mesh.dimension()
            || isOnAxis(face)
            || IntStream.range(0, mesh.dimension())
                .noneMatch(
                    axis ->
                        !prescribed.components.containsKey(axis)
                            && Math.abs(normals.ofFace(face)[axis]) > ClosedFluidBodies.LEAK);
    return (across
            ? Optional.of(components)
            : prescribed.inflow.map(
                inflow -> equations.calculus().normal().times(inflow.negated())))
        .filter(given -> !prescribed.mayOpen);
  }

  /** The mean pressure of the first entry that gives one. */
  Optional<Expression> firstPressure() {
    return named.entrySet().stream()
        .flatMap(
            entry ->
                entry
                    .getKey()
                    .find(PRESSURE)
                    .or(() -> entry.getKey().find(OUTFLOW))
                    .map(
                        value ->
                            DomainMean.of(
                                "ambient pressure",
                                value,
                                Cells.faces(Arrays.stream(entry.getValue())),
                                equations))
                    .stream())
        .findFirst();
  }

  private void repeat(Periodic pair) {
    pair.join(velocity);
    Field pressure = equations.fields().get(StandardFields.PRESSURE);
    if (pressure.space().isNodal()) {
      pair.constrain(pressure);
    }
    load(pair.first(), equations.calculus().normal().times(pair.drop().negated()));
    Arrays.stream(pair.faces()).forEach(face -> on(face).inflow = Optional.of(ZERO));
    Arrays.stream(pair.faces()).forEach(face -> on(face).periodic = true);
  }

  private void apply(Section entry, int[] faces) {
    BoundaryKeys.requireArea(
        entry, faces, FLOW_RATE, SLIP, INFLOW, TRACTION, PRESSURE, SHEAR_STRESS, OUTFLOW);
    if (turbulence.isEmpty() || !FlowBoundaryKeys.mayBeOpen(entry)) {
      entry.refuse(
          "is for an opening of a flow with turbulence: sst",
          TurbulentInflow.INTENSITY,
          TurbulentInflow.LENGTH);
    }
    if (turbulence.isPresent()
        && Arrays.stream(faces)
            .anyMatch(face -> !Faces.isNode(face) && !equations.domain().isOuter(face))) {
      entry.refuse(
          "has faces within the fluid, where turbulence: sst has no wall law; give the obstacle a"
              + " thickness",
          BoundaryKeys.WHERE);
    }
    if (entry.has(FLOW_RATE)) {
      entry.refuse(
          "does not go with flow_rate, which prescribes the velocity",
          VELOCITY,
          SLIP,
          INFLOW,
          TRACTION,
          PRESSURE,
          SHEAR_STRESS,
          OUTFLOW,
          UnilateralWalls.KEY);
      int[] area = Arrays.stream(faces).filter(face -> !Faces.isNode(face)).toArray();
      prescribeAll(
          area,
          DevelopedProfile.velocity(
              equations, flow, entry, area, turbulence.map(Turbulence::wallDistance)));
      return;
    }
    UnilateralWalls.Direction direction = entry.get(UnilateralWalls.KEY);
    if (direction.side() != 0) {
      if (turbulence.isPresent()) {
        entry.refuse("does not go with turbulence: sst", UnilateralWalls.KEY);
      }
      if (!entry.has(VELOCITY)
          && (direction.axis() >= 0 || !(entry.get(SLIP) || entry.has(INFLOW)))) {
        throw entry
            .place(UnilateralWalls.KEY)
            .error("needs a velocity to let go of; or write true, beside slip or inflow");
      }
      release.enable();
      Arrays.stream(faces).forEach(face -> on(face).mayOpen = true);
    }
    if (entry.get(SLIP) || entry.has(INFLOW)) {
      entry.refuse(
          "does not go with "
              + (entry.has(INFLOW) ? "inflow" : "slip")
              + ", which prescribes the normal velocity",
          VELOCITY,
          OUTFLOW);
      if (direction.side() == 0) {
        entry.refuse("has no effect where the normal velocity is prescribed", PRESSURE);
      }
      prescribeNormal(
          Arrays.stream(faces).filter(face -> !Faces.isNode(face)).toArray(),
          entry.find(INFLOW).orElse(ZERO),
          direction.side() != 0);
    } else if (entry.has(VELOCITY)) {
      prescribeComponents(entry, faces, direction);
    } else if (Stream.of(TRACTION, PRESSURE, SHEAR_STRESS, OUTFLOW).noneMatch(entry::has)) {
      // This entry only asks for a no-slip wall.
      prescribeAll(faces, Vec.zero(mesh.dimension()));
    } else if (entry.has(OUTFLOW) || entry.has(PRESSURE)) {
      entry
          .get(BoundaryKeys.WHERE)
          .forEach(
              name ->
                  outlets.add(
                      Arrays.stream(NamedParts.faces(equations.domain(), List.of(name)))
                          .filter(face -> !Faces.isNode(face))
                          .toArray()));
    }
    load(faces, traction(entry));
  }

  private void prescribeComponents(
      Section entry, int[] faces, UnilateralWalls.Direction direction) {
    List<Optional<Expression>> components =
        equations.input().perAxis(entry.get(VELOCITY), entry.place(VELOCITY));
    List<Integer> axes =
        IntStream.range(0, components.size())
            .filter(axis -> components.get(axis).isPresent())
            .boxed()
            .toList();
    if (axes.size() == components.size() && direction.side() == 0) {
      entry.refuse(
          "has no effect where every component of velocity is prescribed",
          TRACTION,
          PRESSURE,
          SHEAR_STRESS,
          OUTFLOW);
    }
    Vec value = Vec.of(components.size(), axis -> components.get(axis).orElse(ZERO));
    hold(withoutModelledWalls(faces, value), axes, value, direction.side() != 0);
    for (int face : direction.side() == 0 ? new int[0] : faces) {
      double[] outward =
          direction.axis() < 0 && !Faces.isNode(face)
              ? normals.ofFace(face)
              : IntStream.range(0, components.size())
                  .mapToDouble(axis -> axis == direction.axis() ? direction.side() : 0)
                  .toArray();
      int across =
          axes.stream()
              .filter(axis -> Math.abs(outward[axis]) > 0.1)
              .max(Comparator.comparingDouble(axis -> Math.abs(outward[axis])))
              .orElseThrow(
                  () ->
                      entry
                          .place(UnilateralWalls.KEY)
                          .error(
                              "cannot tell which way the wall pushes; give the direction of a"
                                  + " component that is prescribed, such as +y for a wall above"));
      release.add(face, axes, across, outward[across] > 0 ? 1 : -1);
    }
  }

  private Vec traction(Section entry) {
    Calculus calculus = equations.calculus();
    Vec normal = calculus.normal();
    Vec traction =
        equations
            .input()
            .vector(entry, TRACTION)
            .minus(normal.times(entry.find(PRESSURE).orElse(ZERO)));
    if (mesh.dimension() == 2
        && entry.find(SHEAR_STRESS).filter(given -> given.size() == 1).isPresent()) {
      traction =
          traction.plus(
              new Vec(List.of(normal.get(1).negated(), normal.get(0)))
                  .times(entry.get(SHEAR_STRESS).get(0)));
    } else {
      Vec shear = equations.input().vector(entry, SHEAR_STRESS);
      traction = traction.plus(shear.minus(normal.times(shear.dot(normal))));
    }
    if (!entry.has(OUTFLOW)) {
      return traction;
    }
    entry.refuse("does not go with outflow, which gives the pressure itself", PRESSURE);
    // Adding the transposed part of the viscous stress gives the do-nothing condition, on μ du/dn -
    // p n.
    return traction
        .plus(calculus.grad(velocity.vector()).transposed().dot(normal).times(viscosity))
        .minus(normal.times(entry.get(OUTFLOW)));
  }

  private void prescribeNormal(int[] faces, Expression inflow, boolean releases) {
    hold(
        Arrays.stream(faces).filter(this::isOnAxis).toArray(),
        List.of(0),
        Vec.zero(mesh.dimension()),
        false);
    // Groups the faces by axis and side, with 0 for the rest. On a moving mesh, material may slide
    // from a flat wall on to a curved one.
    boolean fixed =
        !normals.isCurved() || equations.geometry().kinematics().displacementField().isEmpty();
    Map<Integer, IntList> groups = new TreeMap<>();
    Arrays.stream(faces)
        .filter(face -> !isOnAxis(face))
        .forEach(
            face -> {
              on(face).inflow = Optional.of(inflow);
              int key =
                  normals.axisOf(face).stream()
                      .filter(axis -> fixed)
                      .map(axis -> normals.ofFace(face)[axis] > 0 ? axis + 1 : -axis - 1)
                      .sum();
              groups.computeIfAbsent(key, each -> new IntList()).add(face);
            });
    groups.forEach(
        (key, group) -> {
          if (key == 0) {
            Vec across = equations.calculus().normal().times(inflow.negated());
            slip.add(
                group.toArray(),
                inflow.times(inlets.add(group.toArray(), across, List.of(), releases)),
                releases);
            return;
          }
          int axis = Math.abs(key) - 1;
          hold(
              group.toArray(),
              List.of(axis),
              Vec.of(mesh.dimension(), i -> i == axis ? inflow.times(-Integer.signum(key)) : ZERO),
              releases);
          Arrays.stream(group.toArray())
              .filter(face -> releases)
              .forEach(face -> release.add(face, List.of(axis), axis, Integer.signum(key)));
        });
  }

  private void load(int[] faces, Vec traction) {
    for (int axis = 0; axis < velocity.components(); axis++) {
      equations.boundaries().balance(velocity.component(axis)).addFlux(faces, traction.get(axis));
    }
  }

  private void prescribeAll(int[] faces, Vec value) {
    hold(
        withoutModelledWalls(faces, value),
        IntStream.range(0, value.size()).boxed().toList(),
        value,
        false);
  }

  /** Applies the wall law to those of some faces that have one, and returns the others. */
  private int[] withoutModelledWalls(int[] faces, Vec wallVelocity) {
    int[] walls = Arrays.stream(faces).filter(modelled::contains).toArray();
    if (walls.length > 0) {
      prescribeNormal(walls, ZERO, false);
      turbulence.orElseThrow().setWallVelocity(walls, wallVelocity);
    }
    return Arrays.stream(faces).filter(face -> !modelled.contains(face)).toArray();
  }

  private void hold(int[] faces, List<Integer> axes, Vec value, boolean releases) {
    Vec scaled = value.times(inlets.add(faces, value, axes, releases));
    for (int axis : axes) {
      Balance balance = equations.boundaries().balance(velocity.component(axis));
      if (releases) {
        balance.addReleasableDirichlet(faces, scaled.get(axis));
      } else {
        balance.addDirichlet(faces, scaled.get(axis));
        release.keep(faces, axis);
      }
      Arrays.stream(faces).forEach(face -> on(face).components.put(axis, value.get(axis)));
    }
  }

  private PrescribedVelocity on(int face) {
    return listed.computeIfAbsent(face, key -> new PrescribedVelocity());
  }

  private boolean isOnAxis(int face) {
    return equations.calculus().axisymmetric()
        && !Faces.isNode(face)
        && SymmetryAxis.contains(mesh, face);
  }
}
