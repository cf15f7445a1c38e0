package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.advection.AdvectingVelocity;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.StorageTerm;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Embedding;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Poiseuille flow in a network of bars, with the species that it carries:
 *
 * <pre>dA/dt = d/ds(A d²/(32 μ) dp/ds) - what leaks</pre>
 */
public final class Pipes implements Physics {
  private static final String PRESSURE = "pipe_pressure";
  private static final String FLOW_RATE = "flow_rate";
  private static final String SWOLLEN = "pipe_diameter";

  private static final Key<Expression> DIAMETER =
      Key.required("diameter", Values.SECTION, "inside, and unstretched");
  private static final Key<Expression> VISCOSITY =
      Key.required("viscosity", Values.POSITIVE, "of the fluid");
  private static final Key<Expression> INITIAL =
      Key.optional(
          "initial",
          Values.INITIAL,
          "the pressure at the start, if the walls are elastic; by default 0");
  private static final Key<Expression> MODULUS =
      Key.required("youngs_modulus", Values.POSITIVE, "E");
  private static final Key<Expression> THICKNESS = Key.required("thickness", Values.POSITIVE, "h");
  private static final Key<Section> WALL =
      Key.optional(
          "wall",
          Types.section(MODULUS, THICKNESS),
          "makes the walls elastic: they stretch by (p - the pressure outside) d/(2 E h)");
  private static final Key<Name> TISSUE =
      Key.optional(
          "tissue",
          Types.NAME,
          "the pressure outside, as a field of another subsystem that takes up what leaks, such as"
              + " extracellular_pressure");
  private static final Key<Expression> OUTSIDE =
      Key.withDefault("outside_pressure", Values.ANY, "0", "that where there is no such field");

  @Override
  public String name() {
    return "pipes";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        DIAMETER,
        VISCOSITY,
        WALL,
        INITIAL,
        Perfusion.FILTRATION,
        Perfusion.OSMOTIC,
        TISSUE,
        OUTSIDE,
        Perfusion.BOUNDARIES,
        Species.IN_PIPES,
        AdvectionDiffusion.LUMPED);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return Mixture.declareFields(entry.all(Species.IN_PIPES), Stream.of(PRESSURE), entry.place());
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return List.of(FLOW_RATE, SWOLLEN);
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    Calculus calculus = equations.calculus();
    if (calculus.axisymmetric()
        || equations
            .domain()
            .elements()
            .anyMatch(element -> equations.domain().mesh().type(element).dimension() != 1)) {
      throw entry
          .place()
          .error(
              "is solved in bars, in planar or 3d geometry; give it a mesh of lines, or regions"
                  + " that contain only bars");
    }
    if (!entry.has(WALL)) {
      entry.refuse("has no effect unless the walls are elastic", INITIAL);
    }
    Expression diameter = entry.get(DIAMETER);
    Expression area = diameter.squared().times(Math.PI / 4);
    equations.geometry().setSection(area);
    Component pressure = equations.fields().get(PRESSURE).scalar();
    entry.find(INITIAL).ifPresent(value -> equations.fields().setInitial(pressure, value));
    Optional<Embedding> tissue =
        entry.find(TISSUE).map(field -> equations.boundaries().embedIn(field));
    Expression within = tissue.map(Embedding::presence).orElse(ONE);
    Expression across =
        pressure
            .value()
            .minus(
                tissue
                    .map(around -> select(within, around.value(), entry.get(OUTSIDE)))
                    .orElse(entry.get(OUTSIDE)));
    Expression stretch =
        entry
            .find(WALL)
            .map(
                wall ->
                    stretch(
                        across
                            .times(diameter)
                            .over(wall.get(MODULUS).times(wall.get(THICKNESS)).times(2)),
                        wall))
            .orElse(ONE);
    Expression wall = stretch.times(4).over(diameter);
    Expression filtration =
        within
            .times(wall)
            .times(entry.get(Perfusion.FILTRATION))
            .times(across.minus(entry.get(Perfusion.OSMOTIC)));
    Tensor identity = Tensor.identity(calculus.dimension());

    Vec flux =
        Perfusion.solve(
            pressure,
            entry.has(WALL)
                ? StorageTerm.ofVolume(stretch.squared(), calculus)
                : StorageTerm.none(calculus),
            identity.times(
                stretch.squared().times(diameter).squared().over(entry.get(VISCOSITY).times(32))),
            filtration,
            entry,
            equations);
    tissue.ifPresent(around -> around.supply(filtration));
    equations.variables().define(FLOW_RATE, flux.length().times(area));
    equations.variables().define(SWOLLEN, diameter.times(stretch));
    equations.outputs().addField(FLOW_RATE, flux.times(area));
    equations.outputs().addField(SWOLLEN, diameter.times(stretch));
    carry(
        entry,
        equations,
        new Compartment(
            name(),
            Optional.empty(),
            stretch.squared(),
            identity,
            AdvectingVelocity.none(calculus.dimension()).with(pressure, flux),
            filtration,
            wall,
            filtration,
            stretch.squared().minus(Calculus.previous(stretch.squared()))));
  }

  private static Expression stretch(Expression strain, Section wall) {
    Limit open = Limit.positive(value -> "collapses under the pressure outside; stiffen it");
    return new Checked(open, wall.place()).of(ONE.plus(strain));
  }

  private static void carry(Section entry, Equations equations, Compartment lumen) {
    List<Species> all = entry.all(Species.IN_PIPES);
    Mixture mixture = new Mixture(all, species -> lumen, equations);
    equations
        .input()
        .forEach(
            all,
            species ->
                species
                    .keys()
                    .all(Membrane.KEY)
                    .forEach(
                        membrane -> {
                          if (mixture.has(membrane.other())) {
                            mixture.exchange(species, membrane, Optional.empty());
                          } else {
                            mixture.add(
                                species,
                                leak(species, membrane, lumen, entry.has(TISSUE), equations)
                                    .negated());
                          }
                        }));
    // The volume that a stretching wall takes up is part of the flow's divergence, which cancels
    // that part of d(φ c)/dt.
    mixture.addTo(
        species ->
            new Species.Common(
                equations,
                (concentration, capacity, fraction) ->
                    StorageTerm.ofAmount(concentration, capacity.times(fraction), ONE, equations),
                Optional.empty(),
                Mixing.NONE,
                entry.get(AdvectionDiffusion.LUMPED),
                List.of()));
  }

  /** Adds a species' loss through the wall as a source of the tissue, and returns it. */
  private static Expression leak(
      Species species,
      Membrane membrane,
      Compartment lumen,
      boolean tissueFlows,
      Equations equations) {
    Embedding around = equations.boundaries().embedIn(membrane.other());
    Expression loss =
        around
            .presence()
            .times(
                membrane.loss(
                    species.concentration(equations),
                    around.value(),
                    lumen.wall(),
                    lumen.filtration()));
    // If the tissue has a flow of its own, its advective term already carries the filtrate at the
    // tissue's concentration.
    Expression spread =
        tissueFlows ? around.presence().times(lumen.filtration()).times(around.value()) : ZERO;
    around.supply(loss.minus(spread));
    return loss;
  }
}
