package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.meshing.Parts;
import dev.quartet.model.internal.physics.Advection;
import dev.quartet.model.internal.physics.Outside;
import dev.quartet.model.internal.physics.Provision;
import java.util.List;
import java.util.Optional;

/**
 * A subsystem once it has a place on a mesh, and fields there.
 *
 * @param surface the faces that it is confined to, if it is
 * @param outline its own mesh, if it lives on another's
 * @param partner the subsystem that those were named by, if any
 */
record Resident(
    Entry entry,
    Site site,
    Domain domain,
    Optional<Space> surface,
    Optional<String> partner,
    Optional<Domain> outline,
    List<Provision> provisions,
    List<Field> fields) {
  static Resident of(Entry entry, Site site, Optional<Site> own, List<Entry> entries) {
    Optional<Entry> partner = entry.partner(entries).filter(other -> !entry.keys().has(Entry.MESH));
    Domain domain =
        partner
            .filter(other -> !entry.keys().has(Entry.REGIONS))
            .orElse(entry)
            .domain(site.mesh(), site.materials());
    List<Name> where =
        entry.outside().map(Outside::where).orElse(List.of()).stream()
            .map(name -> partner.flatMap(other -> other.boundaryIn(name)).orElse(name))
            .toList();
    Optional<Space> surface =
        where.isEmpty()
            ? Optional.empty()
            : Optional.of(Space.onFaces(domain, Parts.faces(domain, where)));
    List<Provision> provisions = entry.provisions();
    List<Field> fields =
        provisions.stream()
            .map(
                provision ->
                    new Field(
                        provision.name(),
                        surface.orElseGet(() -> provision.space().apply(domain)),
                        provision.vector() ? site.mesh().dimension() : 1))
            .toList();
    return new Resident(
        entry,
        site,
        domain,
        surface,
        partner.map(Entry::name),
        own.map(other -> entry.outline(other.mesh(), other.materials())),
        provisions,
        fields);
  }

  String name() {
    return entry.name();
  }

  Calculus calculus() {
    return site.calculus();
  }

  Optional<Field> field(String name) {
    return fields.stream().filter(field -> field.name().equals(name)).findFirst();
  }

  static Resident named(Name name, List<Resident> residents) {
    return residents.stream()
        .filter(resident -> resident.name().equals(name.text()))
        .findFirst()
        .orElseThrow(
            () ->
                name.place()
                    .error(
                        "there is no subsystem "
                            + Spelling.quote(name.text())
                            + "; "
                            + Spelling.advice(
                                name.text(), residents.stream().map(Resident::name).toList())));
  }

  /** Present if one of its fields is a velocity that it solves for. */
  Optional<Advection> advection(String field) {
    return provisions.stream()
        .filter(provision -> provision.name().equals(field))
        .flatMap(provision -> provision.advection().stream())
        .findFirst();
  }
}
