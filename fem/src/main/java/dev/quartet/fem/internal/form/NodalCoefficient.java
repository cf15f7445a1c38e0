package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/** A value that never changes, given at the nodes of each element. */
public interface NodalCoefficient extends Symbol {
  double at(int element, int node);
}
