package dev.quartet.model.internal.input;

import dev.quartet.fem.internal.mesh.Mesh;
import java.util.List;

/** Reads the files that a case names. Faults are thrown as {@link BadInput}. */
public interface CaseFiles {
  Mesh mesh(Name file);

  /** The rows of a table with two columns. */
  List<TableRow> table(Name file);

  /** One row of a table, and where it stands. */
  record TableRow(double argument, double value, Place place) {}
}
