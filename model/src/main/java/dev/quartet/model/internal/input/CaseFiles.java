package dev.quartet.model.internal.input;

import dev.quartet.fem.internal.mesh.Mesh;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Reads the files that a case names. Errors are thrown as {@link BadInput}. */
public interface CaseFiles {
  /**
   * What a case needs of a mesh file.
   *
   * @param regions the names and numbers that materials and subsystems list
   * @param everywhere whether something is solved in every region, listed or not
   * @param thin whether that includes bars and shells that lie on faces, and might be mere
   *     boundaries
   * @param solid whether a flat mesh is to keep its third coordinate
   */
  record Needs(Set<String> regions, boolean everywhere, boolean thin, boolean solid) {
    /** Everything that can be solved on, without a refusal of the rest. */
    public static final Needs WHAT_THERE_IS = new Needs(Set.of(), false, false, false);
  }

  Mesh mesh(Name file, Needs needs);

  Recording recording(Name file);

  /** Where a file lies that the case may write as well as read. */
  Path resolve(Name file);

  /**
   * The rows of a table. {@code columns} names the argument's and the value's, or is empty if it
   * has only those.
   */
  List<TableRow> table(Name file, List<Name> columns);

  /** One row of a table, and where it stands. */
  record TableRow(double argument, double value, Place place) {}
}
