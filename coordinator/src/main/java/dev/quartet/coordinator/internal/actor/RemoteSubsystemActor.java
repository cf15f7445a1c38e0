package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.cluster.NodeConnection;
import dev.quartet.coordinator.internal.peer.Fault;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;

/**
 * The run's proxy for a subsystem on a node. It passes encoded requests over a channel, and answers
 * come back in the same order. If the node is lost, every call fails until the next {@link
 * Connect}.
 */
final class RemoteSubsystemActor extends AbstractBehavior<RemoteSubsystemActor.Message> {
  /** The protocol. */
  sealed interface Message {}

  /** See {@link NodeConnection#connect}. */
  record Connect(Duration timeout, ActorRef<Optional<NodeConnection.Placement>> replyTo)
      implements Message {}

  record Call(List<ByteString> request, ActorRef<Reply<List<ByteString>>> replyTo)
      implements Message {}

  private record FromRegistry(NodeRegistry.Notice notice) implements Message {}

  private record FromChannel(ChannelActor.Received received) implements Message {}

  private final String role;
  private final ActorRef<NodeRegistry.Message> registry;
  private final ActorRef<NodeRegistry.Notice> notices;
  private final ActorRef<ChannelActor.Received> packets;

  private RemoteSubsystemActor(
      ActorContext<Message> context, String role, ActorRef<NodeRegistry.Message> registry) {
    super(context);
    this.role = role;
    this.registry = registry;
    notices = context.messageAdapter(NodeRegistry.Notice.class, FromRegistry::new);
    packets = context.messageAdapter(ChannelActor.Received.class, FromChannel::new);
  }

  static Behavior<Message> create(String role, ActorRef<NodeRegistry.Message> registry) {
    return Behaviors.setup(context -> new RemoteSubsystemActor(context, role, registry));
  }

  @Override
  public Receive<Message> createReceive() {
    return disconnected(new Fault.Bug("a subsystem was called before it had a node"));
  }

  private Receive<Message> disconnected(Fault fault) {
    return newReceiveBuilder()
        .onMessage(
            Call.class,
            call -> {
              call.replyTo.tell(new Reply.Failure<>(fault, 0));
              return Behaviors.same();
            })
        .onMessage(
            Connect.class,
            connect -> {
              registry.tell(new NodeRegistry.Acquire(role, connect.timeout, notices));
              return acquiring(connect, fault);
            })
        .build();
  }

  private Receive<Message> acquiring(Connect connect, Fault fault) {
    return newReceiveBuilder()
        .onMessage(
            FromRegistry.class,
            message -> {
              if (message.notice instanceof NodeRegistry.Assigned assigned) {
                connect.replyTo.tell(
                    Optional.of(new NodeConnection.Placement(assigned.node().hostAndPort(), true)));
                return connected(assigned.node(), openChannel(assigned));
              }
              connect.replyTo.tell(Optional.empty());
              return disconnected(fault);
            })
        .build();
  }

  private ActorRef<ChannelActor.Message> openChannel(NodeRegistry.Assigned assigned) {
    ActorRef<ChannelActor.Message> channel =
        getContext()
            .spawnAnonymous(
                ChannelActor.offering(
                    end ->
                        assigned
                            .guardian()
                            .tell(new NodeGuardian.OpenChannel(assigned.node().incarnation(), end)),
                    packets));
    // The signal is left unhandled, so a channel that fails takes this actor with it.
    getContext().watch(channel);
    return channel;
  }

  private Receive<Message> connected(Node node, ActorRef<ChannelActor.Message> channel) {
    Queue<ActorRef<Reply<List<ByteString>>>> callers = new ArrayDeque<>();
    return newReceiveBuilder()
        .onMessage(
            Connect.class,
            connect -> {
              connect.replyTo.tell(
                  Optional.of(new NodeConnection.Placement(node.hostAndPort(), false)));
              return Behaviors.same();
            })
        .onMessage(
            Call.class,
            call -> {
              callers.add(call.replyTo);
              channel.tell(new ChannelActor.Send(call.request));
              return Behaviors.same();
            })
        .onMessage(
            FromChannel.class,
            message -> message.received.channel().equals(channel),
            message -> {
              callers.remove().tell(new Reply.Success<>(message.received.packet(), 0));
              return Behaviors.same();
            })
        .onMessage(
            FromRegistry.class,
            message -> {
              Fault lost = new Fault.Lost("the node " + node.hostAndPort() + " was lost", false);
              callers.forEach(caller -> caller.tell(new Reply.Failure<>(lost, 0)));
              getContext().unwatch(channel);
              getContext().stop(channel);
              return disconnected(lost);
            })
        .build();
  }
}
