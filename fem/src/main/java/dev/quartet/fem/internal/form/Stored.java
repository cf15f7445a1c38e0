package dev.quartet.fem.internal.form;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.symbolic.Symbol;

/**
 * A symbol for a value that is not an unknown, such as an internal variable. The state supplies it
 * by its key; it is zero if the state has none.
 */
public interface Stored extends Symbol {
  /** Where the values are stored. */
  enum Per {
    /** At each integration point of the form that contains it, element after element. */
    OWN_POINT,
    /** At each Gauss point, element after element. Any other point uses the nearest. */
    GAUSS_POINT,
    ELEMENT,
    /**
     * In each element, as an activation flag. A form that contains one must vanish where it is 0,
     * and is not assembled there.
     */
    ACTIVE_ELEMENT,
    /**
     * On each of the {@link #FACES} of each element. A form that contains one must vanish where it
     * is 0.
     */
    FACE,
    /** At each of the mesh's nodes. */
    NODE,
    /** Once for the whole mesh. */
    ALL
  }

  int FACES = ElementType.FIRST_NODE;

  /** The key under which checkpoints store it. It must stay the same from release to release. */
  String key();

  Per per();
}
