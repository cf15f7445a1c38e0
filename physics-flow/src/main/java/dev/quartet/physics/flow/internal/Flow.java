package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.Provision;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Optional;

/**
 * The incompressible Navier-Stokes equations with Boussinesq buoyancy, on Taylor-Hood elements:
 *
 * <pre>ρ (du/dt + u · grad u) = div(2 μ D - p I) + f,   div u = 0</pre>
 */
public final class Flow implements Physics {
  private static final Key<Expression> VISCOSITY =
      Key.optional("viscosity", Values.POSITIVE, "dynamic viscosity; flow lives where it is set");
  private static final Key<Expression> EXPANSION =
      Key.optional(
          "expansion",
          Values.ANY,
          "the share by which each degree above reference_temperature makes a fluid lighter");
  private static final Key<Expression> REFERENCE_TEMPERATURE =
      Key.optional(
          "reference_temperature",
          Values.ANY,
          "the temperature that gives no buoyancy; by default 0");

  private static final Key<Vec> INITIAL =
      Key.optional("initial", Values.INITIAL_VECTOR, "the velocity at the start; by default rest");
  private static final Key<Vec> GRAVITY =
      Key.optional(
          "gravity",
          Values.VECTOR,
          "the acceleration. It acts through buoyancy alone, so p has no hydrostatic part");
  private static final Key<Vec> BODY_FORCE =
      Key.optional("body_force", Values.VECTOR, "a force per volume");
  private static final Key<Boolean> INERTIA =
      Key.withDefault("inertia", Types.BOOLEAN, "true", "false makes the flow creep");

  @Override
  public String name() {
    return "flow";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(INITIAL, GRAVITY, BODY_FORCE, INERTIA, FlowBoundaries.KEY);
  }

  @Override
  public List<Key<?>> materialKeys() {
    return List.of(Materials.DENSITY, VISCOSITY, EXPANSION, REFERENCE_TEMPERATURE);
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(VISCOSITY);
  }

  @Override
  public boolean needsQuadraticMesh() {
    return true;
  }

  @Override
  public List<Provision> provisions(Section entry) {
    return List.of(Provision.vector(Vocabulary.VELOCITY), Provision.reaction(Vocabulary.PRESSURE));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    Calculus calculus = equations.calculus();
    if (equations
        .domain()
        .elements()
        .anyMatch(
            element ->
                equations.domain().mesh().type(element).dimension() < calculus.dimension())) {
      throw entry
          .place()
          .error(
              "cannot be solved in bars or shells; leave their regions out of regions, or their"
                  + " material without a viscosity");
    }
    Field velocity = equations.unknown(Vocabulary.VELOCITY);
    Component pressure = equations.unknown(Vocabulary.PRESSURE).scalar();
    Vec u = velocity.vector();
    Vec v = velocity.testVector();
    Expression viscosity = equations.materials().get(VISCOSITY, "flow");
    Expression inertia =
        entry.get(INERTIA)
            ? equations.materials().get(Materials.DENSITY, "flow with inertia")
            : ZERO;

    Vec acceleration =
        Vec.of(u.size(), axis -> Calculus.rate(velocity.component(axis)))
            .plus(calculus.grad(u).dot(u));
    Tensor stress =
        calculus
            .symmetricGrad(u)
            .times(viscosity.times(2))
            .minus(calculus.identity().times(pressure.value()));
    Vec force = equations.vector(entry, BODY_FORCE).plus(buoyancy(entry, equations));
    equations.add(
        acceleration.times(inertia).minus(force).dot(v).plus(stress.contract(calculus.grad(v))));
    equations.add(calculus.div(u).times(pressure.test()).negated());

    for (int axis = 0; axis < u.size(); axis++) {
      int row = axis;
      equations
          .balance(velocity.component(axis))
          .conducts(Vec.of(u.size(), column -> stress.get(row, column)));
    }
    equations.start(velocity, entry, INITIAL);
    equations.offer("vorticity", calculus.curl(u));
    equations.offer(
        "shear_rate", Vec.of(1, i -> Vocabulary.meaning("shear_rate").value().apply(u, calculus)));
    for (String entries :
        calculus.dimension() == 3
            ? List.of("xx", "yy", "zz", "xy", "yz", "xz")
            : calculus.axisymmetric()
                ? List.of("xx", "yy", "zz", "xy")
                : List.of("xx", "yy", "xy")) {
      equations.offer(
          "stress_" + entries,
          Vec.of(1, i -> stress.get(entries.charAt(0) - 'x', entries.charAt(1) - 'x')));
    }
    FlowBoundaries boundaries = new FlowBoundaries(equations, velocity, viscosity);
    boundaries.apply(entry.all(FlowBoundaries.KEY));
    new Enclosures(equations, pressure, boundaries, entry.place(FlowBoundaries.KEY)).settle();
  }

  private static Vec buoyancy(Section entry, Equations equations) {
    Materials materials = equations.materials();
    Expression lightness =
        equations
            .wherever(
                Vocabulary.TEMPERATURE,
                temperature ->
                    materials
                        .orElse(EXPANSION, ZERO)
                        .times(
                            temperature
                                .get(0)
                                .minus(materials.orElse(REFERENCE_TEMPERATURE, ZERO))))
            .plus(equations.byRegion(equations.context().surroundings()::expansion));
    if (entry.has(GRAVITY) == lightness.is(0)) {
      equations.warn(
          entry.place(GRAVITY),
          entry.has(GRAVITY)
              ? "has no effect, since it acts through buoyancy and nothing here has an expansion;"
                  + " for weight itself use body_force"
              : "there is an expansion but no gravity, so there is no buoyancy");
    }
    return equations
        .vector(entry, GRAVITY)
        .times(materials.get(Materials.DENSITY, "buoyancy").times(lightness).negated());
  }
}
