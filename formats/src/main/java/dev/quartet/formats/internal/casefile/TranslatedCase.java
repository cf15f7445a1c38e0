package dev.quartet.formats.internal.casefile;

import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Problem;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A case that was translated from the input of another program. Its error locations are the lines
 * of that input.
 */
public interface TranslatedCase extends AutoCloseable {
  Node tree();

  List<Problem> warnings();

  /** Where a file that the tree names lies, if the translation made it or chose it. */
  Optional<Path> find(String name);

  /** Whether the translation made that file itself. */
  boolean generates(String name);

  /** Removes the files that it made. */
  @Override
  void close();
}
