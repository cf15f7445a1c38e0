package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * The fields that a subsystem can read, whichever subsystem provides them. Reading one connects it.
 */
public interface CoupledFields {
  /** A field that is provided on some of the reader's faces alone. */
  record OnFaces(Cells faces, Vec value) {}

  /** The components of a field in a region, if someone provides it there. */
  Optional<Vec> field(String name, int region);

  /** A field on the reader's whole domain, if someone provides it in any part. */
  Optional<Vec> throughout(String name);

  List<OnFaces> onFaces(String name);

  /**
   * Whether an external code or a results file provides a field, and {@code inputs} does not
   * disconnect it.
   */
  boolean isSupplied(String name);

  /** The sum of the {@link FieldDeclaration#expansion expansions} of the fields in a region. */
  Expression expansion(int region);

  /** Which of the outer faces of some of the reader's regions are walls of the flow there. */
  IntPredicate walls(String velocity, Domain part);

  /** The effects of the subsystem that provides a velocity in a region. */
  FlowEffects flowEffects(String velocity, int region);
}
