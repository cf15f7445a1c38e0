package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A subsystem as the stepping code sees it, on this machine or another. It carries out commands in
 * order.
 */
public interface Peer {
  SubsystemDescriptor descriptor();

  /**
   * Places the subsystem on a node, if it needs one and has none. The runnable waits until it is
   * ready for commands. After a {@link RollbackException} it may have lost all its state.
   */
  default Runnable connect() {
    return () -> {};
  }

  /** Sends a command. The supplier waits for the answer, and throws what the work threw. */
  <A> Supplier<A> ask(Command<A> command);

  /** The time that it has spent working. */
  double seconds();

  /** The numbers that its set-up reported, for the summary. */
  default Map<String, Double> figures() {
    return descriptor().figures();
  }

  /** The address of the node that it was last placed on. */
  default Optional<String> node() {
    return Optional.empty();
  }
}
