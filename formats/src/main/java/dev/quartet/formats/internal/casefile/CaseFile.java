package dev.quartet.formats.internal.casefile;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.mesh.MeshFiles;
import dev.quartet.formats.internal.text.CsvTable;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.CaseKeys;
import dev.quartet.model.internal.setup.CaseReader;
import dev.quartet.numerics.internal.parallel.Workers;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Reads a case file and the files that it names. */
public final class CaseFile implements CaseFiles {
  private final Path path;

  private CaseFile(Path path) {
    this.path = path;
  }

  /**
   * Throws {@link BadInput} with every fault found.
   *
   * @param settings assignments such as {@code solve.scheme=staggered}, applied in order
   */
  public static Case read(Path path, List<String> settings, Workers workers) {
    Problems problems = new Problems();
    Optional<Node> root = problems.attemptTo(() -> tree(path, settings, problems));
    if (root.isEmpty()) {
      problems.throwIfAny();
    }
    return CaseReader.read(
        root.orElseThrow(), CaseKeys.installed(), new CaseFile(path), workers, problems);
  }

  /** The settings that put a mesh file in the place of the case's own file or box. */
  public static List<String> settingsForMesh(Path mesh) {
    return List.of(
        "mesh.box=null",
        "mesh.blocks=null",
        "mesh.file='" + mesh.toAbsolutePath().toString().replace("'", "''") + "'");
  }

  private static Node tree(Path path, List<String> settings, Problems problems) {
    Place place = Place.of(path.toString(), 1);
    Node root = YamlTree.parse(TextFile.read(path, place.at(0)), place, problems);
    if (!(root instanceof Node.Entries)) {
      throw root.expected("a case: a map with keys such as mesh, materials and subsystems");
    }
    for (String setting : settings) {
      root = Setter.parse(setting, problems).applyTo(root);
    }
    return root;
  }

  @Override
  public Mesh mesh(Name file, Needs needs) {
    return MeshFiles.read(resolve(file), file.place()).toMesh(needs);
  }

  @Override
  public Recording recording(Name file) {
    return MeshFiles.recording(resolve(file), file.place());
  }

  @Override
  public List<TableRow> table(Name file) {
    return CsvTable.read(resolve(file), file.place());
  }

  @Override
  public Path resolve(Name file) {
    try {
      Path named = path.resolveSibling(file.text());
      // A case written on Windows separates folders with backslashes.
      return Files.exists(named) ? named : path.resolveSibling(file.text().replace('\\', '/'));
    } catch (InvalidPathException invalid) {
      throw file.place()
          .error(Spelling.quote(file.text()) + " is not a path: " + invalid.getReason());
    }
  }
}
