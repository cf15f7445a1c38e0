package dev.quartet.physics.mechanics.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.continuum.Momentum;
import dev.quartet.model.internal.continuum.Stresses;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Collocation;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Linear thermoelasticity at small strain:
 *
 * <pre>ρ a + damping v = div σ + f, σ = C : (ε - α (T - T₀))</pre>
 */
public final class Mechanics implements Physics {
  private enum Plane {
    STRAIN,
    STRESS
  }

  private static final String RATE = "displacement_rate";
  private static final Key<Expression> DAMPING =
      Key.optional("damping", Values.NOT_NEGATIVE, "a force per volume for each unit of velocity");
  private static final Key<Expression> RETARDATION =
      Key.optional(
          "stiffness_damping",
          Values.NOT_NEGATIVE,
          "a time: the stress gains that times its own elastic rate");
  private static final Key<Plane> PLANE =
      Key.withDefault(
          "plane", Types.choice(Plane.class), "strain", "what is zero across a planar mesh");
  private static final Key<Boolean> INERTIA =
      Key.withDefault("inertia", Types.BOOLEAN, "false", "true makes it dynamic");
  private static final Key<Vec> INITIAL =
      Key.optional(
          "initial", Values.INITIAL_VECTOR, "the displacement at the start; by default none");
  private static final Key<List<Optional<Expression>>> DISPLACEMENT =
      Key.optional(
          "displacement",
          Values.ANY.orNull().list().describedAs("vector"),
          "prescribes the displacement; a null component is free");
  private static final Key<Vec> TRACTION =
      Key.optional("traction", Values.VECTOR, "the force per area on the solid");
  private static final Key<Vec> PRESSURE =
      Key.optional(
          "pressure",
          Values.VECTOR.describedAs("value or vector"),
          "a normal stress, pushing; a vector gives each component of the force its own");
  private static final Key<List<Section>> BOUNDARIES =
      BoundaryKeys.key(
          "faces without an entry are free; the axis is a line of symmetry",
          DISPLACEMENT,
          TRACTION,
          PRESSURE);

  @Override
  public String name() {
    return "mechanics";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        PLANE,
        Collocation.KEY,
        INERTIA,
        Newmark.KEY,
        INITIAL,
        Newmark.INITIAL_VELOCITY,
        Momentum.BODY_FORCE,
        Momentum.POINT_FORCES,
        BOUNDARIES);
  }

  @Override
  public List<Key<?>> materialKeys() {
    return Stream.concat(
            Elasticity.KEYS.stream(),
            Stream.of(Materials.DENSITY, DAMPING, RETARDATION, StressMeasures.FRICTION_ANGLE))
        .toList();
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(Elasticity.MODULUS);
  }

  @Override
  public MeshSpec.Need meshNeed(Section entry) {
    return Collocation.need(entry);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return List.of(FieldDeclaration.vector(StandardFields.DISPLACEMENT));
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return Stream.of(
            Stresses.VARIABLES,
            StressMeasures.VARIABLES,
            entry.get(INERTIA) ? StandardFields.components(RATE) : List.<String>of())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    verify(entry, equations);
    Calculus calculus = equations.calculus();
    Materials materials = equations.materials();
    Field displacement = equations.fields().get(StandardFields.DISPLACEMENT);
    Elasticity elasticity = new Elasticity(equations, entry.get(PLANE) == Plane.STRESS);
    Vec moving = Vec.zero(displacement.components());
    Vec load = equations.input().vector(entry, Momentum.BODY_FORCE);
    if (entry.get(INERTIA)) {
      Newmark newmark = new Newmark(entry, equations, displacement);
      moving =
          newmark.velocity.map(
              part ->
                  select(
                      Scalar.CHANGE_WEIGHT.of().plus(Scalar.END_RATE_WEIGHT.of().abs()),
                      part,
                      ZERO));
      load =
          load.minus(
                  newmark.acceleration.times(
                      materials.get(Materials.DENSITY, "mechanics with inertia")))
              .minus(moving.times(materials.orElse(DAMPING, ZERO)));

      equations.variables().define(RATE, newmark.velocity);
      equations.outputs().addField(RATE, newmark.velocity);
    }
    Collocation.choose(entry, equations, Momentum.POINT_FORCES);
    Tensor stress =
        elasticity.stress(displacement.vector(), moving, materials.orElse(RETARDATION, ZERO));
    balance(equations, displacement, stress, load);
    Momentum.addPointForces(entry, displacement.testVector(), equations);

    RigidBodyCheck supports = new RigidBodyCheck(equations, displacement.space());
    supports.load(equations.elements(), equations.input().vector(entry, Momentum.BODY_FORCE));
    equations
        .input()
        .forEachBoundary(
            entry.all(BOUNDARIES),
            (boundary, faces) -> apply(boundary, faces, equations, supports));
    int[] axis =
        equations
            .domain()
            .outerFaces()
            .filter(
                face ->
                    calculus.axisymmetric()
                        && SymmetryAxis.contains(equations.domain().mesh(), face))
            .toArray();
    equations.boundaries().balance(displacement.component(0)).addDirichlet(axis, ZERO);
    supports.hold(axis, 0);
    if (!entry.get(INERTIA) || equations.context().analysis().hasSteadyStage()) {
      supports.require(entry.place(BOUNDARIES));
    }
    equations.fields().setInitial(displacement, entry, INITIAL);
    Stresses.offer(equations, stress, ZERO);
    StressMeasures.offer(equations, stress);
    VolumetricLocking.check(equations, displacement, elasticity, entry.place());
    BendingLocking.check(equations, displacement, entry.place());
    SpuriousThermalStress.check(equations, elasticity, stress, entry.place());
    equations
        .outputs()
        .addDiagnostic(
            formulation ->
                new LargeDeformation(
                    formulation,
                    displacement,
                    stress,
                    elasticity.modulus(),
                    supports,
                    entry.place()));
  }

  private static void verify(Section entry, Equations equations) {

    Momentum.refuseBarsAndShells(entry, Elasticity.MODULUS, equations.domain());
    if (equations.calculus().dimension() == 3 || equations.calculus().axisymmetric()) {
      entry.refuse("is for planar geometry", PLANE);
    }
    if (!entry.get(INERTIA)) {
      entry.refuse("has no effect without inertia", Newmark.KEY, Newmark.INITIAL_VELOCITY);
      equations
          .materials()
          .within(equations.domain())
          .filter(material -> material.has(DAMPING) || material.has(RETARDATION))
          .findFirst()
          .ifPresent(
              material ->
                  equations
                      .input()
                      .warn(material.place(), "its damping has no effect without inertia"));
    }
  }

  private static void balance(Equations equations, Field displacement, Tensor stress, Vec load) {
    Calculus calculus = equations.calculus();
    Vec v = displacement.testVector();
    for (int axis = 0; axis < v.size(); axis++) {
      Vec row = Vec.of(v.size(), stress.rows().get(axis)::get);
      equations.boundaries().balance(displacement.component(axis)).setConduction(row);
      if (equations.form().isCollocated()) {
        Collocation.addTo(
            equations,
            displacement.component(axis),
            calculus.div(stress).get(axis).plus(load.get(axis)).negated(),
            row);
      }
    }
    if (!equations.form().isCollocated()) {
      equations.add(calculus.grad(v).contract(stress).minus(load.dot(v)));
    }
  }

  /** The outward normal, with each component multiplied by the pressure for that axis. */
  private static Vec pressureAlongNormal(Section boundary, Equations equations) {
    Vec normal = equations.calculus().normal();
    if (boundary.has(PRESSURE) && boundary.get(PRESSURE).size() == 1) {
      return normal.times(boundary.get(PRESSURE).get(0));
    }
    Vec pressures = equations.input().vector(boundary, PRESSURE);
    return Vec.of(normal.size(), axis -> normal.get(axis).times(pressures.get(axis)));
  }

  private static void apply(
      Section boundary, int[] faces, Equations equations, RigidBodyCheck supports) {
    Field displacement = equations.fields().get(StandardFields.DISPLACEMENT);
    BoundaryKeys.requireArea(boundary, faces, TRACTION, PRESSURE);
    List<Optional<Expression>> held =
        boundary
            .find(DISPLACEMENT)
            .map(given -> equations.input().perAxis(given, boundary.place(DISPLACEMENT)))
            .orElse(Collections.nCopies(displacement.components(), Optional.empty()));
    if (held.stream().allMatch(Optional::isPresent)) {
      boundary.refuse(
          "has no effect where every component of displacement is prescribed", TRACTION, PRESSURE);
    }
    Vec traction =
        equations
            .input()
            .vector(boundary, TRACTION)
            .minus(pressureAlongNormal(boundary, equations));
    supports.load(Cells.faces(Arrays.stream(faces)), traction);
    for (int axis = 0; axis < held.size(); axis++) {
      Balance balance = equations.boundaries().balance(displacement.component(axis));
      balance.addFlux(faces, traction.get(axis));
      if (held.get(axis).isPresent()) {
        balance.addDirichlet(faces, held.get(axis).get());
        supports.hold(faces, axis);
      }
    }
  }
}
