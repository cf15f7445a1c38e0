package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.function.Supplier;

/** The stepping code's view of a {@link SubsystemActor} in this process. */
final class LocalPeer implements Peer {
  private final SubsystemDescriptor descriptor;
  private final ActorRef<SubsystemActor.Message> actor;
  private final BlockingAsk asking;
  private double seconds;

  LocalPeer(
      SubsystemDescriptor descriptor, ActorRef<SubsystemActor.Message> actor, BlockingAsk asking) {
    this.descriptor = descriptor;
    this.actor = actor;
    this.asking = asking;
  }

  @Override
  public SubsystemDescriptor descriptor() {
    return descriptor;
  }

  @Override
  public <A> Supplier<A> ask(Command<A> command) {
    Supplier<Reply<A>> pending =
        asking.ask(actor, replyTo -> new SubsystemActor.Execute<>(command, replyTo));
    return () -> {
      Reply<A> reply = pending.get();
      seconds += reply.seconds();
      return reply.get();
    };
  }

  @Override
  public double seconds() {
    return seconds;
  }
}
