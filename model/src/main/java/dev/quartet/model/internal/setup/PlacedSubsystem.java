package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.Advection;
import dev.quartet.model.internal.physics.ExternalCoupling;
import dev.quartet.model.internal.physics.FieldDeclaration;
import java.util.List;
import java.util.Optional;

/**
 * A subsystem that has been given its mesh, domain and fields, but no equations yet.
 *
 * @param surface the faces that it is confined to, if any
 * @param outline its own mesh, if it acts on another's
 * @param partner the subsystem whose boundaries those faces are, if it names one
 */
record PlacedSubsystem(
    SubsystemEntry entry,
    MeshContext meshContext,
    Domain domain,
    Optional<Space> surface,
    Optional<String> partner,
    Optional<Domain> outline,
    List<FieldDeclaration> declarations,
    List<Field> fields) {
  static PlacedSubsystem of(
      SubsystemEntry entry,
      MeshContext meshContext,
      Optional<MeshContext> own,
      List<SubsystemEntry> entries) {
    Optional<SubsystemEntry> partner =
        entry.partner(entries).filter(other -> !entry.keys().has(SubsystemEntry.MESH));
    Domain domain =
        partner
            .filter(other -> !entry.keys().has(SubsystemEntry.REGIONS))
            .orElse(entry)
            .domain(meshContext.mesh(), meshContext.materials());
    List<Name> where =
        entry.externalCoupling().map(ExternalCoupling::where).orElse(List.of()).stream()
            .map(name -> partner.flatMap(other -> other.boundaryIn(name)).orElse(name))
            .toList();
    Optional<Space> surface =
        where.isEmpty()
            ? Optional.empty()
            : Optional.of(Space.onFaces(domain, NamedParts.faces(domain, where)));
    List<FieldDeclaration> declarations = entry.declarations();
    List<Field> fields =
        declarations.stream()
            .map(
                declaration ->
                    new Field(
                        declaration.name(),
                        surface.orElseGet(() -> declaration.space().apply(domain)),
                        declaration.vector() ? meshContext.mesh().dimension() : 1))
            .toList();
    return new PlacedSubsystem(
        entry,
        meshContext,
        domain,
        surface,
        partner.map(SubsystemEntry::name),
        own.map(other -> entry.outline(other.mesh(), other.materials())),
        declarations,
        fields);
  }

  String name() {
    return entry.name();
  }

  Calculus calculus() {
    return meshContext.calculus();
  }

  Optional<Field> field(String name) {
    return fields.stream().filter(field -> field.name().equals(name)).findFirst();
  }

  static PlacedSubsystem named(Name name, List<PlacedSubsystem> subsystems) {
    return subsystems.stream()
        .filter(subsystem -> subsystem.name().equals(name.text()))
        .findFirst()
        .orElseThrow(
            () ->
                name.place()
                    .error(
                        "there is no subsystem "
                            + Spelling.quote(name.text())
                            + "; "
                            + Spelling.advice(
                                name.text(),
                                subsystems.stream().map(PlacedSubsystem::name).toList())));
  }

  /** Present if one of its fields is a velocity that it solves for. */
  Optional<Advection> advection(String field) {
    return declarations.stream()
        .filter(declaration -> declaration.name().equals(field))
        .flatMap(declaration -> declaration.advection().stream())
        .findFirst();
  }
}
