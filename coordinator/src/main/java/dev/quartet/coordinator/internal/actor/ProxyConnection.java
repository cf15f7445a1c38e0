package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.cluster.NodeConnection;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The stepping code's view of a {@link RemoteSubsystemActor}. */
record ProxyConnection(ActorRef<RemoteSubsystemActor.Message> actor, BlockingAsk asking)
    implements NodeConnection {
  @Override
  public Optional<Placement> connect(Duration wait) {
    Supplier<Optional<Placement>> pending =
        asking.ask(actor, replyTo -> new RemoteSubsystemActor.Connect(wait, replyTo));
    return pending.get();
  }

  @Override
  public Supplier<List<ByteString>> call(List<ByteString> request) {
    Supplier<Reply<List<ByteString>>> pending =
        asking.ask(actor, replyTo -> new RemoteSubsystemActor.Call(request, replyTo));
    return () -> pending.get().get();
  }
}
