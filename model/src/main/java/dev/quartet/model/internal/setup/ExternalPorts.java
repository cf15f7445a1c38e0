package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.discretisation.DiscreteEquations;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.monitor.BoundaryFlow;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.ExternalCoupling;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.ExternalPort;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Connects the fields that an external code reads, and makes its {@link ExternalPort}. */
record ExternalPorts(Map<PlacedSubsystem, DiscreteEquations> formulations) {
  ExternalPort open(SubsystemDraft draft, ExternalCoupling externalCoupling, Problems problems) {
    PlacedSubsystem subsystem = draft.subsystem();
    if (subsystem.entry().keys().get(SubsystemEntry.SUBSTEPS) > 1) {
      throw subsystem
          .entry()
          .keys()
          .place(SubsystemEntry.SUBSTEPS)
          .error("an external code divides its steps itself; remove the key");
    }
    DiscreteEquations own = requireNonNull(formulations.get(subsystem));
    Space space = subsystem.surface().orElseGet(() -> Space.isoparametric(subsystem.domain()));
    List<Field> reads = new ArrayList<>();
    problems.forEach(externalCoupling.reads(), name -> reads.add(read(draft, name, space)));
    reads.forEach(own::couple);
    Function<Field, ExternalPort.ExchangedField> traded =
        field ->
            new ExternalPort.ExchangedField(
                field,
                own.assemblyContext().layout().offset(field),
                StandardFields.fieldOfFlux(field.name()).isPresent() && field.components() > 1
                    ? MappingKind.CONFINED
                    : StandardFields.nature(field.name()));
    return new ExternalPort(
        space,
        subsystem.calculus().axisymmetric(),
        reads.stream().map(traded).toList(),
        subsystem.fields().stream().map(traded).toList(),
        externalCoupling.timeouts());
  }

  private Field read(SubsystemDraft draft, Name name, Space space) {
    PlacedSubsystem reader = draft.subsystem();
    List<PlacedSubsystem> offering =
        draft
            .connector()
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
    List<PlacedSubsystem> providers =
        MonitorPlacement.preferring(
            offering, other -> reader.partner().equals(Optional.of(other.name())));
    providers =
        MonitorPlacement.preferring(
            providers,
            other ->
                other.meshContext().equals(reader.meshContext())
                    && other.surface().isEmpty()
                    && (!space.isOnFaces()
                        || other.domain().touching(space.cells()).findAny().isPresent()));
    if (providers.size() > 1) {
      throw name.place().error(draft.connector().ambiguity(name.text(), providers));
    }
    PlacedSubsystem provider = providers.get(0);
    return draft
        .connector()
        .mapped(
            provider,
            provider.field(name.text()).orElseGet(() -> derived(provider, name, space)),
            space);
  }

  /** On a boundary, a flux is the scalar inflow from the discrete balance, and not a vector. */
  private Field derived(PlacedSubsystem provider, Name name, Space space) {
    DiscreteEquations formulation = requireNonNull(formulations.get(provider));
    Optional<String> conserved = StandardFields.fieldOfFlux(name.text());
    if (!space.isOnFaces() || conserved.isEmpty()) {
      return formulation.publish(name.text());
    }
    int[] faces = FieldConnector.facesAgainst(provider.domain(), space);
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

  private List<String> offers(PlacedSubsystem subsystem) {
    return Stream.concat(
            subsystem.fields().stream().map(Field::name),
            requireNonNull(formulations.get(subsystem)).derivedNames().stream())
        .toList();
  }
}
