package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.ReadContext;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.ExternalCoupling;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One entry of {@code subsystems}, as written. */
record SubsystemEntry(String name, Physics physics, Section keys) {
  /** The value in {@code inputs} that disconnects a field. */
  static final String NONE = "none";

  static final Key<Name> PHYSICS =
      Key.optional("physics", Types.NAME, "what it solves; by default its name");
  static final Key<MeshSpec> MESH =
      Key.optional("mesh", MeshSpec.TYPE, "a mesh of its own, written as the case's is");
  static final Key<List<Name>> REGIONS =
      Key.optional(
          "regions",
          Types.NAMES,
          "where it is solved; by default wherever its leading property is set");
  static final Key<Map<String, Name>> INPUTS =
      Key.optional(
          "inputs",
          Types.NAME.byName(),
          "for a field that it reads, the subsystem to take it from, or none");
  static final Key<Integer> SUBSTEPS =
      Key.withDefault(
          "substeps",
          Types.COUNT,
          "1",
          "divides each time step for this subsystem, with its inputs interpolated in time");

  static final Key<Integer> QUADRATURE =
      Key.optional(
          "quadrature",
          Types.COUNT.then(
              (degree, place) -> {
                if (degree > 12) {
                  throw place.error(
                      "is the degree of polynomial to be integrated exactly, and the limit is 12");
                }
                return degree;
              }),
          "the degree of polynomial that its Gauss rule integrates exactly; by default twice the"
              + " elements' order");
  static final Key<Map<String, Expression>> RESULTS =
      Key.optional(
          "results",
          Values.ANY.byName(),
          "more fields for the result files, as in {lines: heat_function, warming: T_rate}");
  static final List<Key<?>> COMMON_KEYS =
      List.of(PHYSICS, MESH, REGIONS, INPUTS, SUBSTEPS, QUADRATURE, RESULTS);

  /** Names go into file names and dotted paths. */
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\d_][\\p{L}\\d_-]{0,63}");

  static Type<List<SubsystemEntry>> type(List<Physics> known) {
    Map<String, List<Key<?>>> further = new LinkedHashMap<>();
    known.forEach(physics -> further.put(physics.name(), physics.keys()));
    return new Type<>(
        "map of map",
        new Syntax.Kinds(PHYSICS, COMMON_KEYS, further),
        (node, reading) -> {
          Map<String, Node> nodes =
              Types.entries(node, "a map from names to subsystems, such as {heat: {}}");
          if (nodes.isEmpty()) {
            throw node.place()
                .error(
                    "there is nothing to solve; add one of "
                        + Spelling.list(known.stream().map(Physics::name).toList()));
          }
          List<SubsystemEntry> entries = new ArrayList<>();
          reading
              .problems()
              .forEach(
                  nodes.entrySet(),
                  entry -> entries.add(read(entry.getKey(), entry.getValue(), known, reading)));
          return entries;
        });
  }

  boolean cuts(String field) {
    return Optional.ofNullable(keys.named(INPUTS).get(field))
        .filter(provider -> provider.text().equals(NONE))
        .isPresent();
  }

  private static SubsystemEntry read(
      String name, Node node, List<Physics> known, ReadContext reading) {
    if (!NAME.matcher(name).matches() || name.equals(NONE)) {
      throw node.place()
          .error("a subsystem's name is up to 64 letters, digits, _ and -, and not none");
    }
    Optional<Node> written = node.child(PHYSICS.name());
    List<String> names = known.stream().map(Physics::name).toList();
    if (written.isEmpty() && names.stream().noneMatch(name::equalsIgnoreCase)) {
      throw node.place()
          .error(
              "this is not the name of a physics, so the entry needs the key physics; "
                  + Spelling.advice(name, names));
    }
    Physics physics =
        Types.choice(known, Physics::name)
            .read(written.orElse(new Node.Text(node.place(), name)), reading);
    return new SubsystemEntry(
        name,
        physics,
        Types.section(Stream.concat(COMMON_KEYS.stream(), physics.keys().stream()).toList())
            .read(node, reading));
  }

  List<FieldDeclaration> declarations() {
    return physics.declareFields(keys);
  }

  /** Whether its fields come from outside the case's equations. */
  boolean isSupplier() {
    return physics.role() != SubsystemDescriptor.Role.SOLVED || physics.actsOn().isPresent();
  }

  Optional<ExternalCoupling> externalCoupling() {
    return physics.externalCoupling(keys);
  }

  /** The subsystem whose boundaries this one's {@code where} names, if there is one. */
  Optional<SubsystemEntry> partner(List<SubsystemEntry> entries) {
    return externalCoupling().stream()
        .flatMap(externalCoupling -> externalCoupling.where().stream())
        .flatMap(
            boundary -> entries.stream().filter(other -> other.boundaryIn(boundary).isPresent()))
        .findFirst();
  }

  /** The rest of a name that starts with this subsystem's and a dot. */
  Optional<Name> boundaryIn(Name qualified) {
    return qualified.text().startsWith(name + ".")
        ? Optional.of(new Name(qualified.text().substring(name.length() + 1), qualified.place()))
        : Optional.empty();
  }

  /**
   * The regions with material on a mesh that only gives shapes. If no material names its regions,
   * all of them.
   */
  Domain outline(Mesh mesh, Materials materials) {
    Domain filled = filled(mesh, materials);
    return filled.regions().findAny().isPresent() ? filled : Domain.whole(mesh);
  }

  Domain domain(Mesh mesh, Materials materials) {
    if (keys.has(REGIONS)) {
      return new Domain(mesh, NamedParts.regions(mesh, keys.get(REGIONS))::get);
    }
    Domain domain = filled(mesh, materials);
    if (domain.regions().findAny().isEmpty()) {
      throw keys.place()
          .error(
              physics.name()
                  + " is solved where a material has "
                  + physics.leadingProperty().orElseThrow().name()
                  + ", and none on its mesh has; add it under materials");
    }
    return domain;
  }

  private Domain filled(Mesh mesh, Materials materials) {
    return new Domain(
        mesh,
        region ->
            physics
                .leadingProperty()
                .map(property -> materials.has(property, region))
                .orElse(true));
  }
}
