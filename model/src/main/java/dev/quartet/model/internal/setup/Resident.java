package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Provision;
import java.util.List;
import java.util.Optional;

/** A subsystem once it has a place on a mesh, and fields there. */
record Resident(
    Entry entry,
    Domain domain,
    Calculus calculus,
    Materials materials,
    List<Provision> provisions,
    List<Field> fields) {
  static Resident of(Entry entry, Mesh mesh, Calculus calculus, Materials materials) {
    Domain domain = entry.domain(mesh, materials);
    List<Provision> provisions = entry.provisions();
    List<Field> fields =
        provisions.stream()
            .map(
                provision ->
                    new Field(
                        provision.name(),
                        provision.space().apply(domain),
                        provision.vector() ? mesh.dimension() : 1))
            .toList();
    return new Resident(entry, domain, calculus, materials, provisions, fields);
  }

  String name() {
    return entry.name();
  }

  Optional<Field> field(String name) {
    return fields.stream().filter(field -> field.name().equals(name)).findFirst();
  }

  /** Where one of its fields lies among its unknowns. */
  int offset(Field field) {
    return fields.stream().takeWhile(other -> !other.equals(field)).mapToInt(Field::size).sum();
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
}
