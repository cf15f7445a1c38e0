package dev.quartet.model.internal.input;

import dev.quartet.numerics.internal.symbolic.Expression;
import java.nio.file.Path;

/** What a {@link Type} needs while it reads a node. */
public interface ReadContext {
  Problems problems();

  /** Reads a number, an expression, a table or one value for each region. */
  Expression value(Node node);

  /** Where a file that the case names lies. */
  Path path(Name file);

  /** Opens a results file. */
  Recording recording(Name file);

  /** Reads a value that stays as it is for the whole run, such as a size of the mesh. */
  Expression fixedValue(Node node);
}
