package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.physics.Materials;
import dev.quartet.numerics.internal.dense.DenseKernels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Builds the meshes of a case, and assigns each subsystem to a mesh and a domain. */
final class MeshAssignment {
  private final Section top;
  private final CaseKeys keys;
  private final CaseFiles files;
  private final NameCheck names;
  private final Problems problems;

  MeshAssignment(Section top, CaseKeys keys, CaseFiles files, NameCheck names, Problems problems) {
    this.top = top;
    this.keys = keys;
    this.files = files;
    this.names = names;
    this.problems = problems;
  }

  List<PlacedSubsystem> subsystems() {
    List<SubsystemEntry> entries =
        problems.attemptTo(() -> top.get(keys.subsystems)).orElse(List.of());
    Map<Object, List<SubsystemEntry>> users = new LinkedHashMap<>();
    if (entries.isEmpty()) {
      top.find(CaseKeys.MESH)
          .ifPresent(
              recipe -> recipe.build(files, CaseFiles.Needs.WHAT_THERE_IS, MeshSpec.Need.NONE));
      throw BadInput.reportedAlready();
    }
    problems.forEach(
        entries,
        entry ->
            Stream.concat(Stream.of(origin(entry, entries)), outline(entry).stream())
                .forEach(
                    origin -> users.computeIfAbsent(origin, key -> new ArrayList<>()).add(entry)));
    Map<Object, Mesh> meshes = new LinkedHashMap<>();
    problems.forEach(
        users.entrySet(),
        use ->
            meshes.put(
                use.getKey(),
                inGeometry(
                    use.getKey() instanceof MeshSpec recipe
                        ? recipe.build(
                            files,
                            needs(use.getValue()),
                            use.getValue().stream()
                                .map(entry -> entry.physics().meshNeed(entry.keys()))
                                .max(Comparator.naturalOrder())
                                .orElseThrow())
                        : (Mesh) use.getKey())));
    if (meshes.values().stream().map(Mesh::dimension).distinct().count() > 1) {
      throw top.place(keys.subsystems)
          .error("some meshes have two dimensions and some three; give all the same");
    }
    DenseKernels.warmUp(
        meshes.values().stream().mapToLong(AssemblyContext::effectiveSize).max().orElseThrow());
    Map<String, Section> materials = top.named(keys.materials);
    names.regions(materials, List.copyOf(meshes.values()));
    Map<Object, MeshContext> meshContexts = new HashMap<>();
    meshes.forEach(
        (recipe, mesh) ->
            meshContexts.put(
                recipe,
                new MeshContext(
                    mesh,
                    new Calculus(mesh.dimension(), isAxisymmetric()),
                    new Materials(mesh, materials, top.place(keys.materials)))));
    List<PlacedSubsystem> subsystems = new ArrayList<>();
    problems.forEach(
        entries,
        entry ->
            subsystems.add(
                PlacedSubsystem.of(
                    entry,
                    requireNonNull(meshContexts.get(origin(entry, entries))),
                    outline(entry).map(meshContexts::get),
                    entries)));
    return subsystems;
  }

  private CaseFiles.Needs needs(List<SubsystemEntry> users) {
    Map<String, Section> materials =
        problems.attemptTo(() -> top.named(keys.materials)).orElse(Map.of());
    Set<String> regions = new HashSet<>();
    materials.forEach(
        (name, material) ->
            problems.attempt(
                () ->
                    Materials.regionsOf(name, material)
                        .forEach(region -> regions.add(region.text()))));
    users.forEach(
        entry ->
            problems.attempt(
                () ->
                    entry
                        .keys()
                        .all(SubsystemEntry.REGIONS)
                        .forEach(region -> regions.add(region.text()))));
    Optional<Section> lone =
        materials.values().stream()
            .filter(material -> materials.size() == 1 && !material.has(Materials.REGIONS))
            .findFirst();
    boolean everywhere =
        users.stream()
            .anyMatch(
                entry ->
                    !entry.keys().has(SubsystemEntry.REGIONS)
                        && (lone.isPresent() || entry.physics().leadingProperty().isEmpty()));
    return new CaseFiles.Needs(
        regions,
        everywhere,
        lone.filter(material -> material.has(Materials.THICKNESS) || material.has(Materials.AREA))
            .isPresent(),
        top.find(CaseKeys.GEOMETRY).equals(Optional.of(CaseKeys.Geometry.SOLID)));
  }

  /** The mesh that a subsystem brings with it, or else the specification of its mesh. */
  private Object origin(SubsystemEntry entry, List<SubsystemEntry> entries) {
    if (entry.physics().actsOn().isPresent()) {
      return hostOrigin(entry, entry.physics().actsOn().get(), entries);
    }
    Optional<Mesh> brought = entry.physics().mesh(entry.keys());
    if (brought.isPresent()) {
      entry.keys().refuse("has no effect, since the file has its own mesh", SubsystemEntry.MESH);
      return brought.get();
    }
    return specOf(entry, entries);
  }

  private Object hostOrigin(SubsystemEntry entry, String field, List<SubsystemEntry> entries) {
    Name choice = entry.keys().named(SubsystemEntry.INPUTS).get(field);
    List<Object> origins =
        entries.stream()
            .filter(
                other ->
                    !other.isSupplier()
                        && (choice == null || choice.text().equals(other.name()))
                        && other.declarations().stream()
                            .anyMatch(declaration -> declaration.name().equals(field)))
            .map(other -> origin(other, entries))
            .distinct()
            .toList();
    if (origins.size() != 1) {
      throw entry
          .keys()
          .place()
          .error(
              origins.isEmpty()
                  ? "needs a subsystem that solves for " + field + "; add one, such as heat: {}"
                  : "works on one mesh, and "
                      + field
                      + " is solved for on "
                      + origins.size()
                      + "; put those bodies in one mesh, or choose one with inputs: {"
                      + field
                      + ": NAME}");
    }
    return origins.get(0);
  }

  /**
   * The separate mesh of a subsystem that acts on another's mesh, such as coarse facets for
   * radiation.
   */
  private static Optional<MeshSpec> outline(SubsystemEntry entry) {
    return entry.physics().actsOn().flatMap(field -> entry.keys().find(SubsystemEntry.MESH));
  }

  /**
   * The subsystem's own mesh, or else that of the subsystem that its {@code where} names, or else
   * the case's.
   */
  private MeshSpec specOf(SubsystemEntry entry, List<SubsystemEntry> entries) {
    Optional<MeshSpec> shared = top.find(CaseKeys.MESH);
    Optional<MeshSpec> chosen =
        entry
            .keys()
            .find(SubsystemEntry.MESH)
            .or(
                () ->
                    entry
                        .partner(entries)
                        .flatMap(partner -> partner.keys().find(SubsystemEntry.MESH)))
            .or(() -> shared);
    return chosen
        .or(
            () ->
                entries.stream()
                    .filter(other -> entry.externalCoupling().isPresent())
                    .flatMap(other -> other.keys().find(SubsystemEntry.MESH).stream())
                    .findFirst())
        .orElseThrow(
            () ->
                entry
                    .keys()
                    .place()
                    .error(
                        "has no mesh; add the key mesh at the top of the case, or to this"
                            + " subsystem"));
  }

  private boolean isAxisymmetric() {
    return top.find(CaseKeys.GEOMETRY).equals(Optional.of(CaseKeys.Geometry.AXISYMMETRIC));
  }

  private Mesh inGeometry(Mesh mesh) {
    if (top.find(CaseKeys.GEOMETRY)
        .filter(geometry -> (geometry == CaseKeys.Geometry.SOLID) != (mesh.dimension() == 3))
        .isPresent()) {
      throw top.place(CaseKeys.GEOMETRY)
          .error(
              "does not suit a mesh in "
                  + mesh.dimension()
                  + " dimensions; remove the key, or change the mesh");
    }
    try {
      return isAxisymmetric() ? SymmetryAxis.snap(mesh) : mesh;
    } catch (BadMesh fault) {
      throw top.place(CaseKeys.GEOMETRY).error(fault.reason());
    }
  }
}
