package dev.quartet.fem.internal.assembly;

import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A term that is not an integral over single cells. Most couple faces that share no element, and
 * which faces may depend on the state.
 */
public interface NonlocalTerm {
  /** Adds its contributions to the equations of the faces that pass the test. */
  void addResidual(State state, IntPredicate faces, double[] residual);

  void addJacobian(State state, Triplets entries);

  /** The faces that it may join. */
  default IntStream faces() {
    return IntStream.empty();
  }

  /** Whether it couples only unknowns of one element, so that it needs no new matrix entries. */
  default boolean isLocal() {
    return false;
  }

  /** Whether it adds anything at a state. */
  default boolean isActive(State state) {
    return true;
  }
}
