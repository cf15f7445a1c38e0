package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A subsystem as the coordinator sees it, wherever it runs. It works through commands in order. */
public interface Peer {
  SubsystemDescriptor descriptor();

  /**
   * Finds it a machine, if it needs one and has none. The runnable waits until it can take
   * commands; after a {@link RollbackException} it may have forgotten all that went before.
   */
  default Runnable connect() {
    return () -> {};
  }

  /** Sends a command. The supplier waits for the answer, and throws what the work threw. */
  <A> Supplier<A> ask(Command<A> command);

  /** The time that it has spent working. */
  double seconds();

  /** What it has to report of its setting up. */
  default Map<String, Double> figures() {
    return descriptor().figures();
  }

  /** The address of the node that it was last placed on. */
  default Optional<String> node() {
    return Optional.empty();
  }
}
