package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.Blueprint;
import java.util.function.Supplier;

/** A subsystem as the coordinator sees it, wherever it runs. It works through commands in order. */
public interface Peer {
  Blueprint blueprint();

  /** Sends a command. The supplier waits for the answer, and throws what the work threw. */
  <A> Supplier<A> ask(Command<A> command);

  /** The time that it has spent working. */
  double seconds();
}
