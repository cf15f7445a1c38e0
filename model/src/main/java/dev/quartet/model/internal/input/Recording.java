package dev.quartet.model.internal.input;

import dev.quartet.fem.internal.mesh.Mesh;
import java.util.BitSet;
import java.util.List;

/** The results that some run, of Quartet or of another program, has left in a file. */
public interface Recording {
  Mesh mesh();

  /** The times of its steps, ascending; at least one. */
  double[] times();

  List<String> nodalVariables();

  List<String> elementVariables();

  /**
   * A variable at one step, for each node or each element of {@link #mesh}; NaN in the {@link
   * #elementsWithout} it. Throws {@link BadInput}.
   */
  double[] values(String variable, int step);

  /** The elements whose blocks have no values of an element variable. */
  BitSet elementsWithout(String variable);
}
