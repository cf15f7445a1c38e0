package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.subsystem.Blueprint;
import java.util.function.Supplier;

/** The stepping code's view of a {@link SubsystemActor} in this process. */
final class LocalPeer implements Peer {
  private final Blueprint blueprint;
  private final ActorRef<SubsystemActor.Message> actor;
  private final BlockingAsk asking;
  private double seconds;

  LocalPeer(Blueprint blueprint, ActorRef<SubsystemActor.Message> actor, BlockingAsk asking) {
    this.blueprint = blueprint;
    this.actor = actor;
    this.asking = asking;
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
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
