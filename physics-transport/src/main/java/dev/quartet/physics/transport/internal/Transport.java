package dev.quartet.physics.transport.internal;

import dev.quartet.model.internal.advection.AdvectingVelocity;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.StorageTerm;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Mixing;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Any number of {@link Species}, in the whole volume or in the {@link Compartments} that share it.
 */
public final class Transport implements Physics {
  private static final Key<Expression> INITIAL =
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
  private static final Key<Expression> TEMPERATURE =
      Key.optional(
          "temperature",
          Values.ANY,
          "what T stands for here, as charged species need it where no heat is solved for");

  @Override
  public String name() {
    return "transport";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        Species.IN_VOLUME,
        Compartments.KEY,
        INITIAL,
        VELOCITY,
        TEMPERATURE,
        Mixture.NODAL_VOLUME,
        Periodic.KEY,
        AdvectionDiffusion.LUMPED);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return Mixture.declareFields(
        entry.all(Species.IN_VOLUME),
        Perfusion.pressures(entry, true),
        entry.place(Species.IN_VOLUME));
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return Stream.of(
            Compartments.variables(entry).stream(),
            Perfusion.pressures(entry, false),
            entry.all(Species.IN_VOLUME).stream()
                .filter(Species::isSolved)
                .flatMap(species -> StandardFields.components(species.flux()).stream()),
            entry.all(Species.IN_VOLUME).stream()
                .filter(species -> !species.isSolved())
                .map(Species::name))
        .flatMap(names -> names)
        .toList();
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    equations.variables().prescribe(StandardFields.VELOCITY, entry, VELOCITY);
    entry
        .find(TEMPERATURE)
        .ifPresent(value -> equations.variables().define(StandardFields.TEMPERATURE, value));
    equations.geometry().followMaterial();
    Map<String, Compartment> compartments = Compartments.of(entry, equations);
    compartments.computeIfPresent(
        Compartment.EXTRACELLULAR,
        (name, rest) ->
            rest.flowing(AdvectingVelocity.of(equations), rest.drain(), rest.filtration()));
    Perfusion.addTo(entry, equations, compartments);
    List<Periodic> pairs = Periodic.in(entry, equations);
    Perfusion.pressures(entry, true)
        .forEach(pressure -> pairs.forEach(pair -> pair.join(equations.fields().get(pressure))));

    List<Species> all = entry.all(Species.IN_VOLUME);
    Mixture mixture = new Mixture(all, species -> compartmentOf(species, compartments), equations);
    equations
        .input()
        .forEach(
            all,
            species ->
                species
                    .keys()
                    .all(Membrane.KEY)
                    .forEach(
                        membrane ->
                            mixture.exchange(species, membrane, entry.find(Mixture.NODAL_VOLUME))));
    if (all.stream().allMatch(species -> species.keys().all(Membrane.KEY).isEmpty())) {
      entry.refuse("has no effect without an exchange", Mixture.NODAL_VOLUME);
    }
    mixture.addTo(
        species ->
            new Species.Common(
                equations,
                (concentration, capacity, fraction) ->
                    StorageTerm.ofAmount(concentration, capacity, fraction, equations),
                entry.find(INITIAL),
                compartmentOf(species, compartments).surroundings().isEmpty()
                    ? Mixing.in(equations)
                    : Mixing.NONE,
                entry.get(AdvectionDiffusion.LUMPED),
                pairs));
  }

  private static Compartment compartmentOf(Species species, Map<String, Compartment> compartments) {
    Name name = species.compartment().orElseThrow();
    return Optional.ofNullable(compartments.get(name.text()))
        .orElseThrow(
            () ->
                name.place()
                    .error(
                        "there is no compartment "
                            + Spelling.quote(name.text())
                            + "; "
                            + Spelling.advice(name.text(), compartments.keySet())));
  }
}
