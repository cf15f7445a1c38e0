package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.continuum.Momentum;
import dev.quartet.model.internal.continuum.Porous;
import dev.quartet.model.internal.continuum.Stresses;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.physics.UpwindTaper;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.model.internal.terms.StreamFunction;
import dev.quartet.model.internal.value.ByRegion;
import dev.quartet.model.internal.value.InitialFromFile;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Incompressible flow, free or through a porous solid, laminar or turbulent:
 *
 * <pre>mass du/dt + ρ u · grad u + drag u = div(2 μ D - p I) + f, div u = 0</pre>
 */
public final class Flow implements Physics {
  private enum Frame {
    EULERIAN,
    LAGRANGIAN
  }

  private static final String STREAM_FUNCTION = "stream_function";
  private static final Key<Vec> INITIAL =
      Key.optional("initial", Values.INITIAL_VECTOR, "the velocity at the start; by default rest");
  private static final Key<Vec> INITIAL_DISPLACEMENT =
      Key.optional(
          "initial_displacement",
          Values.INITIAL_VECTOR,
          "how far a lagrangian mesh has moved at the start; by default not at all");
  private static final Key<Boolean> INERTIA =
      Key.withDefault("inertia", Types.BOOLEAN, "true", "false makes the flow creep");
  private static final Key<Boolean> DISSIPATION =
      Key.withDefault("dissipation", Types.BOOLEAN, "false", "has friction heat the fluid");

  private static final Key<Frame> FRAME =
      Key.withDefault(
          "frame",
          Types.choice(Frame.class),
          "eulerian",
          "lagrangian moves the mesh with the material, and provides displacement");

  @Override
  public String name() {
    return "flow";
  }

  @Override
  public List<Key<?>> keys() {
    return Stream.of(
            List.of(
                INITIAL,
                Buoyancy.GRAVITY,
                Momentum.BODY_FORCE,
                Momentum.POINT_FORCES,
                INERTIA,
                DISSIPATION,
                Stabilisation.KEY,
                Turbulence.KEY,
                FRAME,
                INITIAL_DISPLACEMENT),
            Continuity.KEYS,
            List.of(ClosedFluidBodies.REFERENCES, FlowBoundaryKeys.KEY, Periodic.KEY))
        .<Key<?>>flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Key<?>> materialKeys() {
    return Stream.concat(
            Stream.of(Materials.DENSITY, Buoyancy.EXPANSION, Materials.REFERENCE_TEMPERATURE),
            MomentumCoefficients.KEYS.stream())
        .toList();
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(Rheology.KEY);
  }

  @Override
  public MeshSpec.Need meshNeed(Section entry) {
    return MeshSpec.Need.MID_SIDE_NODES_BY_DEFAULT;
  }

  @Override
  public PointSet quadrature(Section entry) {
    return Continuity.quadrature(entry);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return Stream.concat(
            Stream.of(
                FieldDeclaration.vector(StandardFields.VELOCITY)
                    .advecting(new FlowAdvection(entry, movesMesh(entry), entry.get(DISSIPATION))),
                Continuity.pressure(entry)),
            Stream.concat(
                Turbulence.fields(entry),
                Stream.of(FieldDeclaration.vector(StandardFields.DISPLACEMENT))
                    .filter(displacement -> movesMesh(entry))))
        .toList();
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return Stream.of(
            Stresses.VARIABLES,
            List.of(STREAM_FUNCTION),
            WallShear.VARIABLES,
            Turbulence.isChosen(entry) ? Turbulence.VARIABLES : List.<String>of())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    Calculus calculus = equations.calculus();
    MomentumCoefficients medium =
        new MomentumCoefficients(equations.materials(), calculus, entry.place());
    verify(entry, equations);
    boolean throughFlow =
        entry.get(INERTIA)
            && !movesMesh(entry)
            && FlowBoundaryKeys.isForced(
                entry.all(FlowBoundaryKeys.KEY), entry.has(Buoyancy.GRAVITY));
    if (throughFlow) {
      equations.solver().markAsThroughFlow();
    }
    Field velocity = equations.fields().get(StandardFields.VELOCITY);
    if (movesMesh(entry)) {
      MovingMesh.addTo(equations, velocity);
      equations
          .fields()
          .setInitial(
              equations.fields().get(StandardFields.DISPLACEMENT), entry, INITIAL_DISPLACEMENT);
    } else {
      entry.refuse("is for frame: lagrangian", INITIAL_DISPLACEMENT);
    }
    List<Field> parts =
        Stream.concat(Stream.of(velocity), Continuity.bubbles(entry, equations).stream()).toList();
    Vec u = sum(parts, Component::value);
    Vec v = sum(parts, Component::test);
    Tensor pressure =
        calculus.identity().times(equations.fields().get(StandardFields.PRESSURE).scalar().value());
    Optional<Turbulence> turbulence =
        Optional.of(entry)
            .filter(Turbulence::isChosen)
            .map(keys -> new Turbulence(equations, keys, medium));
    ViscousStress viscous =
        new ViscousStress(
            equations, u, medium, turbulence.map(Turbulence::addedViscosity).orElse(ZERO));
    Tensor stress = viscous.stress().minus(pressure);
    Expression drag = viscous.regularised(medium.drag());
    Expression inertia = entry.get(INERTIA) ? ONE : ZERO;
    Expression carried = movesMesh(entry) ? ZERO : inertia.times(medium.carried());
    Vec carrier = u.map(equations.form()::lagged);

    Vec unbalanced =
        sum(parts, Calculus::rate)
            .times(inertia.times(medium.mass()))
            .plus(calculus.grad(u).dot(carrier).times(carried))
            .plus(u.times(equations.form().lagged(drag)))
            .minus(
                equations
                    .input()
                    .vector(entry, Momentum.BODY_FORCE)
                    .plus(Buoyancy.force(entry, equations)));
    equations.add(
        unbalanced
            .dot(v)
            .plus(viscous.stressToSolveFor().minus(pressure).contract(calculus.grad(v))));

    if (turbulence.isPresent()
        || (throughFlow && equations.context().analysis().hasSteadyStage())) {
      LocalPseudoTime.addToMomentum(equations, carried);
    }
    UpwindTaper taper = new UpwindTaper();
    boolean linear = EqualOrderStabilisation.isNeeded(equations.domain());
    // A linear velocity has no second derivatives to give the viscous force.
    Vec viscousForce =
        linear
            ? Vec.zero(u.size())
            : viscous.laggedForce(turbulence.map(Turbulence::smoothViscosity));
    Vec residual = unbalanced.plus(calculus.grad(pressure.get(0, 0))).minus(viscousForce);
    Stabilisation.Equation momentum =
        new Stabilisation.Equation(
            u,
            v,
            carried,
            viscous.viscosity(),
            residual,
            taper.factor(equations.context().analysis()));
    if (linear) {
      EqualOrderStabilisation.addTo(equations, entry, momentum, inertia.times(medium.mass()), drag);
    } else {
      Stabilisation.addTo(equations, entry, momentum);
    }
    Momentum.addPointForces(entry, v, equations);

    List<Periodic> pairs = Periodic.in(entry, equations);
    FlowBoundaries boundaries =
        new FlowBoundaries(
            equations,
            entry,
            pairs,
            equations.form().lagged(viscous.viscosity()),
            medium::isDarcy,
            turbulence);
    turbulence.ifPresent(
        model ->
            model.addEquations(
                entry, pairs, Buoyancy.instability(entry, equations), initialSpeed(entry)));
    taper.add(
        equations.domain().mesh(),
        equations
            .domain()
            .outerFaces()
            .filter(face -> boundaries.prescribedNormalVelocity(face).isEmpty()));
    boundaries.outlets().forEach(faces -> Backflow.addTo(equations, faces, carried));
    if (entry.has(Buoyancy.GRAVITY) && !boundaries.outlets().isEmpty()) {
      ReferenceTemperatureCheck.addTo(equations);
    }
    ClosedFluidBodies enclosures = new ClosedFluidBodies(equations, boundaries, pairs, entry);
    Continuity.addTo(
        equations,
        entry,
        u,
        viscous.viscosity(),
        () -> boundaries.firstPressure().orElseGet(enclosures::firstReference));
    enclosures.settle();
    equations.fields().setInitial(velocity, entry, INITIAL);
    if (!entry.get(INERTIA)) {
      equations.solver().add(SolverHint.SOLVED_AT_START);
    }
    report(equations, velocity, stress, viscous);
    WallShear.define(
        equations,
        entry,
        medium,
        viscous,
        linear ? residual : Vec.zero(u.size()),
        turbulence,
        throughFlow);
    MassBalance.addTo(equations, boundaries.openings(), movesMesh(entry));
    if (!carried.is(0)) {
      DensityCheck.addTo(
          equations, Cells.faces(equations.domain().outerFaces().filter(boundaries::isOpen)));
    }
    if (!carried.is(0) && turbulence.isEmpty()) {
      equations
          .outputs()
          .addDiagnostic(
              formulation ->
                  new LaminarCheck(
                      formulation,
                      entry.place(),
                      medium.laminarReynoldsPerLength(viscous),
                      boundaries));
    }
  }

  /** Zero if the initial velocity comes from a file. */
  private static Expression initialSpeed(Section entry) {
    return entry
        .find(INITIAL)
        .filter(given -> given.sum().find(InitialFromFile.class).isEmpty())
        .map(Vec::length)
        .orElse(ZERO);
  }

  private static void verify(Section entry, Equations equations) {
    if (Turbulence.isChosen(entry)
        && (movesMesh(entry) || !entry.get(INERTIA) || entry.get(DISSIPATION))) {
      entry.refuse(
          "needs inertia and a fixed mesh, and does not go with dissipation", Turbulence.KEY);
    }
    Domain domain = equations.domain();
    Momentum.refuseBarsAndShells(entry, Rheology.KEY, domain);
    equations
        .materials()
        .within(equations.domain())
        .forEach(material -> MomentumCoefficients.verify(material, Turbulence.isChosen(entry)));
    requireOneThickness(entry, equations);
    if (entry.find(Stabilisation.KEY).orElse(false) && (movesMesh(entry) || !entry.get(INERTIA))) {
      entry.refuse(
          "has no effect where no momentum is carried through the mesh", Stabilisation.KEY);
    }
    if (movesMesh(entry) && !equations.context().analysis().hasTransientStage()) {
      throw entry
          .place(FRAME)
          .error("moves nothing where no time passes; add solve.time, or remove it");
    }
    if (movesMesh(entry)
        && equations
            .materials()
            .within(equations.domain())
            .anyMatch(material -> material.has(Porous.KEY))) {
      entry.refuse("would move a porous solid with its fluid", FRAME);
    }
    if (entry.get(DISSIPATION)
        && domain
            .regions()
            .allMatch(
                region ->
                    equations
                        .context()
                        .coupledFields()
                        .field(StandardFields.TEMPERATURE, region)
                        .isEmpty())) {
      equations
          .input()
          .warn(entry.place(DISSIPATION), "has no effect unless heat is solved for in the fluid");
    }
  }

  private static void requireOneThickness(Section entry, Equations equations) {
    Domain domain = equations.domain();
    Expression thickness = equations.materials().section();
    Set<Expression> thicknesses =
        domain
            .regions()
            .mapToObj(
                region ->
                    thickness.operation() instanceof ByRegion choice
                        ? choice.choose(
                            domain.mesh().regions().get(region),
                            thickness.operands().toArray(new Expression[0]))
                        : thickness)
            .collect(Collectors.toSet());
    if (thicknesses.size() > 1 || !thicknesses.iterator().next().isConstant()) {
      throw entry
          .place()
          .error(
              "needs the same thickness everywhere, or it would not conserve mass; give the fluids"
                  + " one number, or solve in 3d");
    }
  }

  private static void report(
      Equations equations, Field velocity, Tensor stress, ViscousStress viscous) {
    Calculus calculus = equations.calculus();
    Vec u = velocity.vector();
    IntStream.range(0, u.size())
        .forEach(
            row ->
                equations
                    .boundaries()
                    .balance(velocity.component(row))
                    .setConduction(Vec.of(u.size(), column -> stress.get(row, column))));
    equations.outputs().addField("vorticity", calculus.curl(u));
    equations
        .outputs()
        .addField(
            Rheology.SHEAR_RATE,
            StandardFields.meaning(Rheology.SHEAR_RATE).value().apply(u, calculus));
    Stresses.offer(
        equations,
        stress,
        equations.fields().get(StandardFields.PRESSURE).scalar().value().negated());
    Expression stream = StreamFunction.define(STREAM_FUNCTION, u, equations);
    if (calculus.dimension() == 2) {
      equations.outputs().addField(STREAM_FUNCTION, stream);
    }
    if (!viscous.isLinear()) {
      equations.outputs().addField(Rheology.KEY.name(), viscous.viscosity());
    }
  }

  private static Vec sum(List<Field> parts, Function<Component, Expression> value) {
    return parts.stream()
        .map(part -> Vec.of(part.components(), axis -> value.apply(part.component(axis))))
        .reduce(Vec::plus)
        .orElseThrow();
  }

  private static boolean movesMesh(Section entry) {
    return entry.get(FRAME) == Frame.LAGRANGIAN;
  }

  /** The order of the velocity. */
  static int order(Domain domain) {
    return domain.mesh().type(domain.elements().findFirst().orElseThrow()).order();
  }
}
