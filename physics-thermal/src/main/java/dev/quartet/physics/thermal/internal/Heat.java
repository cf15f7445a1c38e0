package dev.quartet.physics.thermal.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.advection.AdvectingVelocity;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.BoundaryConditions;
import dev.quartet.model.internal.advection.WallLayer;
import dev.quartet.model.internal.continuum.Porous;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.monitor.TransferCoefficient;
import dev.quartet.model.internal.monitor.TransportBudget;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Constants;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.terms.Anisotropy;
import dev.quartet.model.internal.terms.Collocation;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.model.internal.terms.PointLoads;
import dev.quartet.model.internal.terms.StreamFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.physics.thermal.internal.chemistry.Chemistry;
import dev.quartet.physics.thermal.internal.chemistry.Mechanism;
import dev.quartet.physics.thermal.internal.contact.Contact;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Conduction and advection of heat, with the enthalpy H for each unit of volume:
 *
 * <pre>dH/dt + u · grad H = div(k grad T) + Q + what reactions release</pre>
 */
public final class Heat implements Physics {
  private static final String HEAT_FUNCTION = "heat_function";

  static final Key<List<Expression>> CONDUCTIVITY =
      Key.optional(
          "conductivity",
          Anisotropy.of(Values.POSITIVE),
          "thermal conductivity; heat is solved where it is set");
  private static final Key<Expression> HEAT_SOURCE =
      Key.optional("heat_source", Values.ANY, "heat released per volume and time");
  private static final Key<Expression> TEMPERATURE =
      Key.optional("temperature", Values.ANY, "prescribes the temperature");
  private static final Key<Expression> INFLOW_TEMPERATURE =
      Key.optional(
          "inflow_temperature",
          Values.ANY,
          "of the fluid that enters; it does nothing where fluid leaves, or on a solid");
  private static final Key<Expression> HEAT_FLUX =
      Key.optional("heat_flux", Values.ANY, "heat per area and time, positive inward");
  private static final Key<Section> CONVECTION =
      Key.optional(
          "convection", BoundaryConditions.EXCHANGE, "an inflow of coefficient (ambient - T)");
  private static final Key<Expression> EMISSIVITY =
      Key.optional("emissivity", Values.SHARE, "by default the material's");
  private static final Key<Expression> AMBIENT =
      Key.required("ambient", Values.ANY, "the temperature of the black surroundings");
  private static final Key<Section> RADIATION =
      Key.optional(
          "radiation",
          Types.section(EMISSIVITY, AMBIENT),
          "an inflow of emissivity σ (ambient⁴ - T⁴)");
  private static final Key<Expression> INITIAL =
      Key.optional(
          "initial",
          Values.INITIAL,
          "the temperature at the start; by default 0, and in a steady solve midway between the"
              + " boundaries' values");
  private static final Key<Vec> VELOCITY =
      Key.optional(
          "velocity",
          Values.VECTOR,
          "carries the heat through the mesh, in place of a velocity that a subsystem provides");
  private static final Key<Expression> POWER =
      Key.required("power", Values.ANY, "heat per time; in axisymmetry for the whole ring");
  private static final Key<List<Section>> POINT_SOURCES =
      PointLoads.key("point_sources", POWER, "heat that enters at points");
  private static final Key<List<Section>> BOUNDARIES =
      BoundaryKeys.key(
          "faces without an entry are insulated",
          TEMPERATURE,
          INFLOW_TEMPERATURE,
          HEAT_FLUX,
          CONVECTION,
          RADIATION);

  @Override
  public String name() {
    return "heat";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        INITIAL,
        VELOCITY,
        BOUNDARIES,
        Periodic.KEY,
        POINT_SOURCES,
        Contact.KEY,
        ElementActivation.BIRTHS,
        ElementActivation.DEATHS,
        AdvectionDiffusion.LUMPED,
        Collocation.KEY);
  }

  @Override
  public List<Key<?>> materialKeys() {
    return Stream.concat(
            Stream.of(CONDUCTIVITY, Anisotropy.AXES, HEAT_SOURCE, Mechanism.KEY, Porous.KEY),
            Enthalpy.KEYS.stream())
        .toList();
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(CONDUCTIVITY);
  }

  @Override
  public MeshSpec.Need meshNeed(Section entry) {
    return Collocation.need(entry);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    FieldDeclaration temperature = FieldDeclaration.scalar(StandardFields.TEMPERATURE);
    return ElementActivation.isAskedFor(entry)
        ? List.of(temperature, StandardFields.supplied(StandardFields.ELEMENT_STATUS))
        : List.of(temperature);
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return Stream.of(
            List.of(
                TemperatureRate.VARIABLE,
                Enthalpy.LIQUID_FRACTION,
                HEAT_FUNCTION,
                TransferCoefficient.NAME),
            entry.has(Contact.KEY) ? Contact.VARIABLES : List.<String>of(),
            StandardFields.components(StandardFields.HEAT_FLUX),
            Chemistry.variables(materials))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public Optional<Expression> variableForOthers(
      String variable, Section entry, Materials materials) {
    return Optional.of(variable)
        .filter(Enthalpy.LIQUID_FRACTION::equals)
        .map(name -> Enthalpy.liquidFraction(materials, entry.place()));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    Component temperature = equations.fields().get(StandardFields.TEMPERATURE).scalar();
    equations.variables().prescribe(StandardFields.VELOCITY, entry, VELOCITY);
    entry.find(INITIAL).ifPresent(value -> equations.fields().setInitial(temperature, value));
    Expression before = new ElementActivation(entry, equations).before(temperature);
    Collocation.choose(
        entry,
        equations,
        POINT_SOURCES,
        Contact.KEY,
        ElementActivation.BIRTHS,
        ElementActivation.DEATHS,
        AdvectionDiffusion.LUMPED);
    if (equations.form().isCollocated()) {
      equations
          .materials()
          .within(equations.domain())
          .forEach(
              material -> material.refuse("needs heat to have method: galerkin", Mechanism.KEY));
    }
    Enthalpy enthalpy = new Enthalpy(equations, temperature, before);
    Chemistry chemistry = new Chemistry(equations, temperature);
    if (entry.has(VELOCITY)
        && equations
            .domain()
            .regions()
            .anyMatch(
                region ->
                    !equations
                        .context()
                        .coupledFields()
                        .flowEffects(StandardFields.VELOCITY, region)
                        .dissipation()
                        .is(0))) {
      equations
          .input()
          .warn(
              entry.place(VELOCITY),
              "takes the place of the flow's, whose dissipation then heats nothing; remove this, or"
                  + " give that heat as a heat_source");
    }
    AdvectingVelocity advection = AdvectingVelocity.of(equations);
    Vec velocity = advection.provided();

    Expression source =
        equations
            .materials()
            .orElse(HEAT_SOURCE, ZERO)
            .plus(FlowEffects.of(equations, FlowEffects::dissipation))
            .plus(
                equations
                    .variables()
                    .whereProvided(StandardFields.JOULE_HEATING, heating -> heating.get(0)));
    Mixing mixing = Mixing.in(equations);
    Tensor conductivity = conductivity(equations);
    AdvectionDiffusion equation =
        new AdvectionDiffusion(
            temperature,
            enthalpy.store(chemistry.released(), advection::reaches),
            advection,
            enthalpy.carried(),
            mixing.effective(conductivity, enthalpy.carried(), Mixing.Kind.HEAT),
            WallLayer.addTo(
                equations,
                temperature,
                advection,
                mixing.wallTransfer(conductivity, enthalpy.carried(), Mixing.Kind.HEAT)),
            Vec.zero(velocity.size()),
            source);

    enthalpy.declare(!velocity.isZero());
    chemistry.declare(before, enthalpy.capacity(), velocity);
    equation.addTo(equations, entry.get(AdvectionDiffusion.LUMPED));
    equations
        .context()
        .coupledFields()
        .onFaces(StandardFields.HEAT_FLUX)
        .forEach(
            given ->
                equations
                    .boundaries()
                    .balance(temperature)
                    .addFlux(given.faces().faces().toArray(), given.value().get(0)));
    new BoundaryConditions(
            TEMPERATURE,
            HEAT_FLUX,
            CONVECTION,
            Optional.of(INFLOW_TEMPERATURE),
            boundary ->
                boundary.find(RADIATION).map(keys -> radiation(keys, temperature, equations)))
        .addTo(equations, equation, entry.place(), entry.all(BOUNDARIES));
    Periodic.in(entry, equations).forEach(equation::repeat);
    equations
        .input()
        .forEach(
            entry.all(POINT_SOURCES),
            keys ->
                PointLoads.terms(keys, keys.get(POWER), equations.domain())
                    .forEach(
                        term -> {
                          equations.add(term.times(temperature.test().negated()));
                          equations
                              .boundaries()
                              .balance(temperature)
                              .addToBudget(Budget.Item.GENERATED, term);
                        }));
    equations
        .input()
        .forEach(entry.all(Contact.KEY), keys -> Contact.addTo(equations, temperature, keys));
    equation.keepInRange(equations);
    report(equation, equations);
  }

  private static Tensor conductivity(Equations equations) {
    Tensor own = Anisotropy.ofMaterials(CONDUCTIVITY, "heat", equations);
    return Tensor.of(
        own.rows().size(),
        own.rows().size(),
        (i, j) ->
            equations
                .variables()
                .byRegion(
                    region ->
                        Porous.in(equations.materials(), region)
                            .flatMap(porous -> porous.find(Porous.CONDUCTIVITY))
                            .map(effective -> i == j ? effective : ZERO)
                            .orElse(own.get(i, j))));
  }

  private static BoundaryConditions.AmbientFlux radiation(
      Section keys, Component temperature, Equations equations) {
    Constants constants = equations.context().constants();
    Expression emissivity =
        keys.find(EMISSIVITY)
            .orElseGet(
                () ->
                    equations
                        .materials()
                        .get(Emission.OF_MATERIAL, "a radiation boundary with none of its own"));
    Expression net =
        Emission.blackBody(keys.get(AMBIENT), keys.place(AMBIENT), constants)
            .minus(Emission.blackBody(temperature.value(), keys.place(), constants));
    return new BoundaryConditions.AmbientFlux(RADIATION, emissivity.times(net), keys.get(AMBIENT));
  }

  private static void report(AdvectionDiffusion equation, Equations equations) {
    Component temperature = equation.unknown();
    Vec conducted =
        equations.boundaries().balance(temperature).conduction().map(Expression::negated);
    equations.outputs().addField(StandardFields.HEAT_FLUX, conducted);
    equations.variables().define(StandardFields.HEAT_FLUX, conducted);
    StreamFunction.define(
        HEAT_FUNCTION,
        conducted.plus(equation.velocity().times(equation.carried().times(temperature.value()))),
        equations);
    equations.variables().define(TemperatureRate.VARIABLE, TemperatureRate.RATE.of());
    equations.addInternalVariables(
        formulation -> new TemperatureRate(formulation, temperature.field()));
    TransferCoefficient.define(equations, equation);
    TransportBudget.addTo(equations, equation, Budget.Subject.ENERGY);
  }
}
