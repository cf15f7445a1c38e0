package dev.quartet.coordinator.internal.actor;

import dev.quartet.coordinator.internal.peer.Fault;

/** The answer to a request: a value, or a failure that the coordinator may recover from. */
sealed interface Reply<A> {
  /** How long the work took. */
  double seconds();

  /** The value. Throws the exception of a failure. */
  A get();

  record Success<A>(A value, double seconds) implements Reply<A> {
    @Override
    public A get() {
      return value;
    }
  }

  record Failure<A>(Fault fault, double seconds) implements Reply<A> {
    @Override
    public A get() {
      throw fault.raise();
    }
  }
}
