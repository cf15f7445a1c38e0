package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Host;

/** The sole owner of one subsystem. It has a thread to itself, since its work takes long. */
final class SubsystemActor {
  /** A command, and where to answer it. */
  record Request(long id, Command<?> command, ActorRef<Reply> replyTo) {}

  static final DispatcherSelector OWN_THREAD =
      DispatcherSelector.fromConfig("quartet.subsystem-dispatcher");

  private SubsystemActor() {}

  static Behavior<Request> owning(Host host) {
    return Behaviors.receiveMessage(
        request -> {
          long start = System.nanoTime();
          Object answer = answer(request.command, host);
          request.replyTo.tell(new Reply(request.id, answer, (System.nanoTime() - start) * 1e-9));
          return Behaviors.same();
        });
  }

  /** Every request is answered, whatever happens, so that nobody waits for ever. */
  private static Object answer(Command<?> command, Host host) {
    try {
      return command.on(host);
    } catch (RuntimeException | Error thrown) {
      return Fault.of(thrown);
    }
  }
}
