package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.Blueprint;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A subsystem as the coordinator sees it, wherever it runs. It works through commands in order. */
public interface Peer {
  Blueprint blueprint();

  /**
   * Finds it a machine, if it needs one and has none. The runnable waits until it can take
   * commands; after a {@link Setback} it may have forgotten all that went before.
   */
  default Runnable attend() {
    return () -> {};
  }

  /** Sends a command. The supplier waits for the answer, and throws what the work threw. */
  <A> Supplier<A> ask(Command<A> command);

  /** The time that it has spent working. */
  double seconds();

  /** What it has to report of its setting up. */
  default Map<String, Double> figures() {
    return blueprint().figures();
  }

  /** The address of the node that it was last placed on. */
  default Optional<String> node() {
    return Optional.empty();
  }
}
