package dev.quartet.physics.transport.internal;

import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.BoundaryConditions;
import dev.quartet.model.internal.advection.StorageTerm;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Anisotropy;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Steady electric conduction, and the heat that it makes:
 *
 * <pre>div(σ grad V) + source = 0, joule_heating = grad V · σ grad V</pre>
 */
public final class Electric implements Physics {
  private static final Key<List<Expression>> CONDUCTIVITY =
      Key.optional(
          "electrical_conductivity",
          Anisotropy.of(Values.POSITIVE),
          "electric is solved where it is set");
  private static final BoundaryConditions CONDITIONS =
      new BoundaryConditions(
          Key.optional("potential", Values.ANY, "prescribes the potential"),
          Key.optional("current_flux", Values.ANY, "current per area, positive inward"),
          Key.optional(
              "leakage", BoundaryConditions.EXCHANGE, "an inflow of coefficient (ambient - V)"),
          entry -> Optional.empty());
  private static final Key<List<Section>> BOUNDARIES =
      BoundaryKeys.key(
          "faces without an entry are insulated",
          CONDITIONS.value(),
          CONDITIONS.flux(),
          CONDITIONS.exchange());
  private static final Key<Expression> SOURCE =
      Key.withDefault(
          "source",
          Values.ANY,
          "0",
          "current per volume; or, with a permittivity as the conductivity, charge");
  private static final Key<Expression> INITIAL =
      Key.optional("initial", Values.INITIAL, "a first guess of the potential");
  private static final String FIELD_STRENGTH = "field_strength";

  @Override
  public String name() {
    return "electric";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(BOUNDARIES, SOURCE, INITIAL, Periodic.KEY);
  }

  @Override
  public List<Key<?>> materialKeys() {
    return List.of(CONDUCTIVITY, Anisotropy.AXES);
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(CONDUCTIVITY);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return List.of(
        FieldDeclaration.scalar(StandardFields.POTENTIAL),
        new FieldDeclaration(
            StandardFields.JOULE_HEATING,
            false,
            Segment.Kind.MAGNITUDE,
            Space::broken,
            Expression.ZERO));
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return List.of(FIELD_STRENGTH);
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    equations.geometry().followMaterial();
    Component potential = equations.fields().get(StandardFields.POTENTIAL).scalar();
    entry.find(INITIAL).ifPresent(value -> equations.fields().setInitial(potential, value));
    AdvectionDiffusion equation =
        AdvectionDiffusion.withoutAdvection(
            potential,
            StorageTerm.none(equations.calculus()),
            Anisotropy.ofMaterials(CONDUCTIVITY, "electric", equations),
            entry.get(SOURCE));
    equation.addTo(equations, false);
    CONDITIONS.addTo(equations, equation, entry.place(), entry.all(BOUNDARIES));
    Periodic.in(entry, equations).forEach(pair -> pair.join(potential.field()));

    // The Joule heating is an unknown, so that any mesh or code receives it conservatively, and it
    // is part of the Jacobian.
    Component heating = equations.fields().get(StandardFields.JOULE_HEATING).scalar();
    Vec slope = equations.calculus().grad(potential.value());
    Vec conduction = equations.boundaries().balance(potential).conduction();
    Expression power =
        Expression.select(
            equations.geometry().kinematics().presence(), slope.dot(conduction), Expression.ZERO);
    equations
        .form()
        .addInAllElements(
            new WeakForm.Term(
                equations.elements(), heating.value().minus(power).times(heating.test())));
    equations.variables().define(FIELD_STRENGTH, slope.length());
    equations.outputs().addField("current_density", conduction.map(Expression::negated));
  }
}
