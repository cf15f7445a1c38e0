package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.SupervisorStrategy;
import akka.actor.typed.javadsl.Behaviors;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.RollbackException;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.numerics.internal.algebra.SolveFailure;

/**
 * Owns one subsystem, and carries out commands on it in order, on a thread of its own.
 *
 * <p>An expected failure, such as a solve that does not converge, is a reply. Any other exception
 * is a bug and leaves the state in doubt, so the actor fails, and its parent ends the run.
 */
final class SubsystemActor {
  /** The protocol. */
  sealed interface Message {}

  record Execute<A>(Command<A> command, ActorRef<? super Reply<A>> replyTo) implements Message {}

  static final DispatcherSelector DISPATCHER =
      DispatcherSelector.fromConfig("quartet.pinned-dispatcher");

  private SubsystemActor() {}

  static Behavior<Message> create(CommandHandler handler) {
    Behavior<Message> executing =
        Behaviors.receive(Message.class)
            .onMessage(Execute.class, message -> execute(message, handler))
            .build();
    return Behaviors.supervise(executing).onFailure(SupervisorStrategy.stop());
  }

  private static Behavior<Message> execute(Execute<?> message, CommandHandler handler) {
    reply(message, handler);
    return Behaviors.same();
  }

  private static <A> void reply(Execute<A> message, CommandHandler handler) {
    long start = System.nanoTime();
    Reply<A> reply;
    try {
      reply = new Reply.Success<>(message.command.on(handler), secondsSince(start));
    } catch (SolveFailure | BadInput | RunFailure | RollbackException | Error expected) {
      // Akka would stop the whole actor system on an Error, such as running out of memory.
      reply = new Reply.Failure<>(Fault.of(expected), secondsSince(start));
    }
    message.replyTo.tell(reply);
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) * 1e-9;
  }
}
