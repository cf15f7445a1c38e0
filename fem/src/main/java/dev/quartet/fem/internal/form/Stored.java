package dev.quartet.fem.internal.form;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.numerics.internal.symbolic.Symbol;

/** A value that is not an unknown, and that the state brings by name; zero where it brings none. */
public interface Stored extends Symbol {
  /** What there is one value for. */
  enum Per {
    /** Each point of the form that holds it: element after element. */
    OWN_POINT,
    /** Each Gauss point, likewise. Any other point sees the nearest. */
    GAUSS_POINT,
    ELEMENT,
    /** Each element. A form that holds one must vanish with it, and is not assembled there. */
    ACTIVE_ELEMENT,
    /** Each of the {@link #FACES} of each element. A form that holds one must vanish with it. */
    FACE,
    /** Each of the mesh's nodes. */
    NODE,
    /** The whole mesh. */
    ALL
  }

  int FACES = ElementType.FIRST_NODE;

  /** Checkpoints know it by this, so it must stay the same from release to release. */
  String key();

  Per per();
}
