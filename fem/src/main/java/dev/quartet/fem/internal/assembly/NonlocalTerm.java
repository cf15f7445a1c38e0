package dev.quartet.fem.internal.assembly;

import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A term that is no integral. Most join faces which share no element, and perhaps others from one
 * state to the next.
 */
public interface NonlocalTerm {
  /** Adds what it puts into the equations of those faces that count. */
  void addResidual(State state, IntPredicate faces, double[] residual);

  void addJacobian(State state, Triplets entries);

  /** The faces that it may join. */
  default IntStream faces() {
    return IntStream.empty();
  }

  /** Whether it joins only unknowns of one element, which the matrix has room for already. */
  default boolean isLocal() {
    return false;
  }

  /** Whether it adds anything at a state. */
  default boolean isActive(State state) {
    return true;
  }
}
