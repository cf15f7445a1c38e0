package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mapping.Nature;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.monitor.BoundaryFlow;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.DiscreteEquations;
import dev.quartet.model.internal.physics.Outside;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.subsystem.Port;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Wires up what an external code reads. */
record Ports(Map<Resident, DiscreteEquations> formulations) {
  Port open(Draft draft, Outside outside, Problems problems) {
    Resident resident = draft.resident();
    if (resident.entry().keys().get(Entry.SUBSTEPS) > 1) {
      throw resident
          .entry()
          .keys()
          .place(Entry.SUBSTEPS)
          .error("an external code divides its steps itself; remove the key");
    }
    DiscreteEquations own = requireNonNull(formulations.get(resident));
    Space space = resident.surface().orElseGet(() -> Space.isoparametric(resident.domain()));
    List<Field> reads = new ArrayList<>();
    problems.forEach(outside.reads(), name -> reads.add(read(draft, name, space)));
    reads.forEach(own::couple);
    Function<Field, Port.Traded> traded =
        field ->
            new Port.Traded(
                field,
                own.setting().layout().offset(field),
                Vocabulary.fieldOfFlux(field.name()).isPresent() && field.components() > 1
                    ? Nature.CONFINED
                    : Vocabulary.nature(field.name()));
    return new Port(
        space,
        resident.calculus().axisymmetric(),
        reads.stream().map(traded).toList(),
        resident.fields().stream().map(traded).toList(),
        outside.patience());
  }

  private Field read(Draft draft, Name name, Space space) {
    Resident reader = draft.resident();
    List<Resident> offering =
        draft
            .wiring()
            .chosen(name.text())
            .filter(other -> offers(other).contains(name.text()))
            .toList();
    if (offering.isEmpty()) {
      throw name.place()
          .error(
              "no other subsystem provides "
                  + Spelling.quote(name.text())
                  + "; "
                  + Spelling.advice(
                      name.text(),
                      formulations.keySet().stream()
                          .filter(other -> !other.equals(reader))
                          .flatMap(other -> offers(other).stream())
                          .distinct()
                          .toList()));
    }
    List<Resident> providers =
        MonitorHosts.preferring(
            offering, other -> reader.partner().equals(Optional.of(other.name())));
    providers =
        MonitorHosts.preferring(
            providers,
            other ->
                other.site().equals(reader.site())
                    && other.surface().isEmpty()
                    && (!space.isOnFaces()
                        || other.domain().touching(space.cells()).findAny().isPresent()));
    if (providers.size() > 1) {
      throw name.place().error(draft.wiring().ambiguity(name.text(), providers));
    }
    Resident provider = providers.get(0);
    return draft
        .wiring()
        .mapped(
            provider,
            provider.field(name.text()).orElseGet(() -> derived(provider, name, space)),
            space);
  }

  /**
   * On a boundary, the heat flux is what enters there by the discrete balance, and not a vector.
   */
  private Field derived(Resident provider, Name name, Space space) {
    DiscreteEquations formulation = requireNonNull(formulations.get(provider));
    Optional<String> conserved = Vocabulary.fieldOfFlux(name.text());
    if (!space.isOnFaces() || conserved.isEmpty()) {
      return formulation.publish(name.text());
    }
    int[] faces = Wiring.facesAgainst(provider.domain(), space);
    if (faces.length == 0) {
      throw name.place()
          .error(
              provider.name() + " has no faces on the boundaries under where; name one of its own");
    }
    Balance balance = formulation.balance(provider.field(conserved.get()).orElseThrow().scalar());
    return formulation.publish(
        new BoundaryFlow(formulation, balance, faces, Optional.empty(), name.place())
            .density(name.text()));
  }

  private List<String> offers(Resident resident) {
    return Stream.concat(
            resident.fields().stream().map(Field::name),
            requireNonNull(formulations.get(resident)).derivedNames().stream())
        .toList();
  }
}
