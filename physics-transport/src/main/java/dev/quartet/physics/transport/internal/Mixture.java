package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The species of one subsystem, and the exchange between them. */
final class Mixture {
  static final Key<Expression> NODAL_VOLUME =
      Key.optional(
          "nodal_volume",
          Values.NOT_NEGATIVE,
          "lumps what diffuses or is pumped through walls at the nodes, each of which stands for"
              + " this volume");

  private final List<Species> all;
  private final Map<String, Expression> gains = new HashMap<>();
  private final Function<Species, Compartment> compartments;
  private final Equations equations;

  Mixture(List<Species> all, Function<Species, Compartment> compartments, Equations equations) {
    this.all = all;
    this.compartments = compartments;
    this.equations = equations;
    equations
        .input()
        .forEach(
            all,
            species ->
                add(
                    species,
                    species.gain(
                        compartments.apply(species),
                        equations,
                        (heir, dead) -> add(named(heir), dead))));
  }

  /** Declares the fields of some species and further scalars, whose names must all differ. */
  static List<FieldDeclaration> declareFields(
      List<Species> all, Stream<String> further, Place place) {
    List<FieldDeclaration> declarations =
        Stream.concat(
                all.stream().flatMap(Species::declarations), further.map(FieldDeclaration::scalar))
            .toList();
    Set<String> seen =
        all.stream()
            .filter(species -> !species.isSolved())
            .map(Species::name)
            .collect(Collectors.toCollection(HashSet::new));
    declarations.stream()
        .filter(declaration -> !seen.add(declaration.name()))
        .findFirst()
        .ifPresent(
            twice -> {
              throw place.error("has two fields called " + twice.name() + "; rename the species");
            });
    if (declarations.isEmpty()) {
      throw place.error(
          "there are no species to solve for; add one, as in species: {c: {diffusivity: 1}}");
    }
    return declarations;
  }

  void add(Species species, Expression gain) {
    gains.merge(species.name(), gain, Expression::plus);
  }

  boolean has(Name name) {
    return all.stream().anyMatch(species -> species.name().equals(name.text()));
  }

  /** Between two of these species. */
  void exchange(Species own, Membrane membrane, Optional<Expression> nodalVolume) {
    Species other = named(membrane.other());
    Compartment here = compartments.apply(own);
    Compartment there = compartments.apply(other);
    if (other.equals(own) || !(here.equals(there) || here.liesIn(there) || there.liesIn(here))) {
      throw membrane
          .other()
          .place()
          .error(
              "must be another species, in the same compartment or across one wall; but they are in"
                  + " "
                  + here.name()
                  + " and "
                  + there.name());
    }
    Expression area = here.fraction();
    Expression filtration = ZERO;
    if (!here.equals(there)) {
      area = here.liesIn(there) ? here.wall() : there.wall();
      filtration = here.liesIn(there) ? here.filtration() : there.filtration().negated();
    }
    Expression loss =
        membrane.loss(
            own.concentration(equations), other.concentration(equations), area, filtration);
    Expression lumped =
        nodalVolume.isEmpty()
            ? ZERO
            : membrane.loss(
                own.concentration(equations), other.concentration(equations), area, ZERO);
    Expression spread = loss.equals(lumped) ? ZERO : loss.minus(lumped);
    add(own, spread.negated());
    add(other, spread);
    nodalVolume.ifPresent(
        volume -> {
          drainAtNodes(own, lumped.times(volume));
          drainAtNodes(other, lumped.times(volume).negated());
        });
  }

  private void drainAtNodes(Species species, Expression amount) {
    if (species.isSolved()) {
      Component concentration = equations.fields().get(species.name()).scalar();
      WeakForm.Term loss =
          new WeakForm.Term(
              equations.elements().nodes(equations.domain().mesh()),
              amount,
              new IntegrationRule(PointSet.NODES, IntegrationRule.Weight.ONE, false));
      equations.add(loss.times(concentration.test()));
      equations
          .boundaries()
          .balance(concentration)
          .addToBudget(Budget.Item.GENERATED, loss.times(Expression.constant(-1)));
    }
  }

  void addTo(Function<Species, Species.Common> common) {
    equations
        .input()
        .forEach(
            all,
            species ->
                species.addTo(
                    common.apply(species),
                    compartments.apply(species),
                    requireNonNull(gains.get(species.name()))));
  }

  private Species named(Name name) {
    return all.stream()
        .filter(species -> species.name().equals(name.text()))
        .findFirst()
        .orElseThrow(
            () ->
                name.place()
                    .error(
                        "this subsystem has no species "
                            + Spelling.quote(name.text())
                            + "; "
                            + Spelling.advice(
                                name.text(), all.stream().map(Species::name).toList())));
  }
}
