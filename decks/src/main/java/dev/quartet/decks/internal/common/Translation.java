package dev.quartet.decks.internal.common;

import dev.quartet.formats.internal.casefile.TranslatedCase;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The case that a deck was translated to. Its error locations are the deck's lines. Its meshes are
 * written to a temporary folder on demand.
 */
public final class Translation implements TranslatedCase {
  private final Node tree;
  private final List<Problem> warnings;
  private final Map<String, byte[]> made;
  private final Map<String, Path> files;
  private @Nullable Path folder;

  Translation(
      Node tree, List<Problem> warnings, Map<String, byte[]> made, Map<String, Path> borrowed) {
    this.tree = tree;
    this.warnings = warnings;
    this.made = made;
    files = new HashMap<>(borrowed);
  }

  @Override
  public Node tree() {
    return tree;
  }

  @Override
  public List<Problem> warnings() {
    return warnings;
  }

  /** The names of the files that must lie beside the case. */
  public List<String> fileNames() {
    return Stream.concat(made.keySet().stream(), files.keySet().stream()).distinct().toList();
  }

  @Override
  public boolean generates(String name) {
    return made.containsKey(name);
  }

  @Override
  public Optional<Path> find(String name) {
    if (made.containsKey(name) && !files.containsKey(name)) {
      try {
        folder = folder != null ? folder : Files.createTempDirectory("quartet");
        files.put(name, Files.write(folder.resolve(name), made.get(name)));
      } catch (IOException problem) {
        throw FileFaults.unwritable(Path.of(System.getProperty("java.io.tmpdir")), problem);
      }
    }
    return Optional.ofNullable(files.get(name));
  }

  @Override
  public void close() {
    Path own = folder;
    if (own != null) {
      // Where an open file cannot be deleted, it is deleted when the process ends.
      own.toFile().deleteOnExit();
      made.keySet().stream()
          .map(name -> own.resolve(name).toFile())
          .filter(file -> !file.delete())
          .forEach(file -> file.deleteOnExit());
      folder = own.toFile().delete() ? null : own;
    }
  }
}
