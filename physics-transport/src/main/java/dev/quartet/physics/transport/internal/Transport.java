package dev.quartet.physics.transport.internal;

import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.AdvectionDiffusion;
import dev.quartet.model.internal.physics.Boundaries;
import dev.quartet.model.internal.physics.BoundaryConditions;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Periodic;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.Provision;
import dev.quartet.model.internal.physics.Stirring;
import dev.quartet.model.internal.physics.Store;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.value.Values;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Any number of species, each with
 *
 * <pre>capacity dc/dt + u · grad c = div(diffusivity grad c) + source</pre>
 */
public final class Transport implements Physics {
  private static final BoundaryConditions CONDITIONS =
      new BoundaryConditions(
          Key.optional("value", Values.ANY, "holds the concentration"),
          Key.optional("flux", Values.ANY, "the amount that diffuses in, per area and time"),
          Key.optional(
              "transfer", BoundaryConditions.EXCHANGE, "an inflow of coefficient (ambient - c)"),
          entry -> Optional.empty());

  private static final Key<Expression> DIFFUSIVITY =
      Key.required("diffusivity", Values.NOT_NEGATIVE, "the diffusion coefficient");
  private static final Key<Expression> CAPACITY =
      Key.withDefault(
          "capacity",
          Values.POSITIVE,
          "1",
          "multiplies dc/dt, as a porosity or a retardation does");
  private static final Key<Expression> SOURCE =
      Key.withDefault("source", Values.ANY, "0", "the amount made per volume and time");
  private static final Key<Expression> INITIAL =
      Key.optional(
          "initial", Values.INITIAL, "the concentration at the start; by default the subsystem's");
  private static final Key<Expression> EXPANSION =
      Key.withDefault(
          "expansion",
          Values.ANY,
          "0",
          "the share by which each unit above reference makes a fluid lighter");
  private static final Key<Expression> REFERENCE =
      Key.withDefault("reference", Values.ANY, "0", "the concentration that gives no buoyancy");
  private static final Key<List<Section>> BOUNDARIES =
      Boundaries.key(
          "nothing diffuses through faces without an entry",
          CONDITIONS.value(),
          CONDITIONS.flux(),
          CONDITIONS.exchange());

  private static final Key<Map<String, Section>> SPECIES =
      Key.required(
          "species",
          Types.section(DIFFUSIVITY, CAPACITY, SOURCE, INITIAL, EXPANSION, REFERENCE, BOUNDARIES)
              .byName(),
          "the species, by the names that expressions know them by");
  private static final Key<Expression> ALL_INITIAL =
      Key.optional(
          "initial",
          Values.INITIAL,
          "the start of each species that has none of its own; by default 0, and in a steady solve"
              + " of one that does not react, midway between the boundaries' values");
  private static final Key<Vec> VELOCITY =
      Key.optional(
          "velocity",
          Values.VECTOR,
          "carries the species, in place of a velocity that a subsystem provides");

  @Override
  public String name() {
    return "transport";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(SPECIES, ALL_INITIAL, VELOCITY, Periodic.KEY, AdvectionDiffusion.LUMPED);
  }

  @Override
  public List<Provision> provisions(Section entry) {
    if (entry.get(SPECIES).isEmpty()) {
      throw entry
          .place(SPECIES)
          .error("there are no species; add one, as in {c: {diffusivity: 1}}");
    }
    return entry.get(SPECIES).entrySet().stream()
        .map(species -> provision(species.getKey(), species.getValue()))
        .toList();
  }

  private static Provision provision(String name, Section species) {
    if (!Vocabulary.isFree(name)) {
      throw species
          .place()
          .error(
              "expressions could not tell this species by its name; use letters, digits and _, and"
                  + " no name of a variable such as x, t, T, u or p");
    }
    Expression excess = new Variable(name, species.place()).of().minus(species.get(REFERENCE));
    return Provision.scalar(name).expanding(species.get(EXPANSION).times(excess));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    equations.prescribe(Vocabulary.VELOCITY, entry, VELOCITY);
    equations.followMaterial();
    Vec velocity = Stirring.carrier(equations);
    Expression eddies = Stirring.of(equations, Stirring::eddyDiffusivity);
    List<Periodic> pairs = Periodic.in(entry, equations);
    equations.forEach(
        entry.get(SPECIES).entrySet(),
        named -> {
          Section species = named.getValue();
          Component concentration = equations.unknown(named.getKey()).scalar();
          species
              .find(INITIAL)
              .or(() -> entry.find(ALL_INITIAL))
              .ifPresent(value -> equations.start(concentration, value));
          AdvectionDiffusion equation =
              new AdvectionDiffusion(
                  concentration,
                  Store.ofAmount(concentration, species.get(CAPACITY), equations.calculus()),
                  velocity,
                  Expression.ONE,
                  Tensor.identity(velocity.size()).times(species.get(DIFFUSIVITY).plus(eddies)),
                  species.get(SOURCE));
          equation.addTo(equations, entry.get(AdvectionDiffusion.LUMPED));
          CONDITIONS.addTo(equations, equation, species.place(), species.all(BOUNDARIES));
          equations.level(concentration).markAsAmount();
          pairs.forEach(pair -> pair.join(concentration.field()));
        });
  }
}
