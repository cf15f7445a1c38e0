package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/** A value that is kept at each integration point from one step to the next; zero until it is. */
public interface Stored extends Symbol {
  /** Checkpoints know it by this, so it must stay the same from release to release. */
  String key();
}
