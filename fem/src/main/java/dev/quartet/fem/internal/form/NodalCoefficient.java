package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/** A coefficient that is constant in time, given at the nodes of each element. */
public interface NodalCoefficient extends Symbol {
  double at(int element, int node);
}
