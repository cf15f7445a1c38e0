package dev.quartet.coordinator.internal.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.quartet.coordinator.internal.cluster.Deployment;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Serves one subsystem on a node. It stores the files that the run sends, deploys the subsystem in
 * a {@link SubsystemActor}, and translates between that actor and the channel.
 */
final class RemoteWorkerActor extends AbstractBehavior<RemoteWorkerActor.Message> {
  /** The protocol. */
  sealed interface Message {}

  private record FromChannel(ChannelActor.Received received) implements Message {}

  private record FromSubsystem(Reply<?> reply) implements Message {}

  private final Deployment deployment;
  private final ActorRef<ChannelActor.Message> channel;
  private @Nullable ActorRef<SubsystemActor.Message> subsystem;

  /** Set once the subsystem's actor has failed. It is the answer to every command from then on. */
  private @Nullable Fault failure;

  private int unanswered;

  private RemoteWorkerActor(
      ActorContext<Message> context, Deployment deployment, ChannelActor.End runEnd) {
    super(context);
    this.deployment = deployment;
    channel =
        context.spawn(
            ChannelActor.accepting(
                runEnd, context.messageAdapter(ChannelActor.Received.class, FromChannel::new)),
            "channel");
    context.watch(channel);
  }

  /** Deploying reads the case, so this needs a thread of its own too. */
  static Behavior<Message> create(Deployment deployment, ChannelActor.End runEnd) {
    return Behaviors.setup(context -> new RemoteWorkerActor(context, deployment, runEnd));
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(
            FromChannel.class, message -> onRequest(deployment.decode(message.received.packet())))
        .onMessage(FromSubsystem.class, message -> onReply(message.reply))
        .onSignal(
            ChildFailed.class,
            failed -> !failed.getRef().path().equals(channel.path()),
            this::onSubsystemFailed)
        .onSignal(
            PostStop.class,
            signal -> {
              deployment.close();
              return this;
            })
        .build();
  }

  private Behavior<Message> onRequest(Deployment.Outcome request) {
    if (request instanceof Deployment.Commanded commanded) {
      execute(commanded.command());
    } else if (request instanceof Deployment.Deployed deployed) {
      subsystem =
          getContext()
              .spawn(
                  SubsystemActor.create(deployed.handler()),
                  "subsystem",
                  SubsystemActor.DISPATCHER);
      getContext().watch(subsystem);
      answer(new Command.Measurements(deployed.figures()), 0);
    } else if (request instanceof Deployment.Answered answered) {
      answer(answered.answer(), 0);
    }
    return this;
  }

  private <A> void execute(Command<A> command) {
    if (failure != null) {
      answer(failure, 0);
      return;
    }
    unanswered++;
    requireNonNull(subsystem)
        .tell(
            new SubsystemActor.Execute<>(
                command, getContext().messageAdapter(Reply.class, FromSubsystem::new)));
  }

  private Behavior<Message> onReply(Reply<?> reply) {
    unanswered--;
    answer(
        reply instanceof Reply.Failure<?> failed ? failed.fault() : reply.get(), reply.seconds());
    return this;
  }

  private Behavior<Message> onSubsystemFailed(ChildFailed failed) {
    Fault fault = Fault.of(failed.getCause());
    failure = fault;
    for (; unanswered > 0; unanswered--) {
      answer(fault, 0);
    }
    return this;
  }

  private void answer(Object answer, double seconds) {
    // Work that a stopping node has cut short is no answer. The run must see the node as lost.
    if (!deployment.isClosed()) {
      channel.tell(new ChannelActor.Send(deployment.encode(answer, seconds)));
    }
  }
}
