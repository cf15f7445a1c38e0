package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Peer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The root actor of a run. It spawns and watches the coordinator, one child for each subsystem and,
 * in a cluster, the node registry. If a child fails, it has the coordinator abort, which still
 * writes a checkpoint.
 */
final class RunGuardian extends AbstractBehavior<RunGuardian.Message> {
  /** The protocol. */
  sealed interface Message {}

  /** Runs an algorithm, which is given a peer for each subsystem in their order. */
  record Start(
      List<SubsystemSpec> subsystems,
      Consumer<List<Peer>> algorithm,
      ActorRef<CoordinatorActor.Outcome> replyTo)
      implements Message {}

  /** Ends the run with a fault. It may come before {@link Start}. */
  record Abort(Fault fault) implements Message {}

  private final Optional<ActorRef<NodeRegistry.Message>> registry;
  private Optional<ActorRef<CoordinatorActor.Message>> coordinator = Optional.empty();
  private Optional<ActorRef<CoordinatorActor.Outcome>> caller = Optional.empty();
  private Optional<Fault> fault = Optional.empty();

  private RunGuardian(
      ActorContext<Message> context, Optional<Behavior<NodeRegistry.Message>> nodes) {
    super(context);
    registry = nodes.map(behavior -> watched(context.spawn(behavior, NodeRegistry.NAME)));
  }

  /** {@code nodes} is empty for a run on one machine. */
  static Behavior<Message> create(Optional<Behavior<NodeRegistry.Message>> nodes) {
    return Behaviors.setup(context -> new RunGuardian(context, nodes));
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(Start.class, this::onStart)
        .onMessage(Abort.class, abort -> abort(abort.fault))
        .onSignal(ChildFailed.class, this::onChildFailed)
        .onSignal(Terminated.class, terminated -> this)
        .build();
  }

  private Behavior<Message> onStart(Start start) {
    BlockingAsk asking = new BlockingAsk(getContext().getSystem().scheduler());
    fault.ifPresent(asking::abort);
    List<Peer> peers =
        IntStream.range(0, start.subsystems.size())
            .mapToObj(i -> spawn(start.subsystems.get(i), "subsystem-" + i, asking))
            .toList();
    Behavior<CoordinatorActor.Message> behavior =
        CoordinatorActor.create(asking, () -> start.algorithm.accept(peers), start.replyTo);
    coordinator = Optional.of(watched(getContext().spawn(behavior, "coordinator")));
    caller = Optional.of(start.replyTo);
    return this;
  }

  private Peer spawn(SubsystemSpec spec, String name, BlockingAsk asking) {
    if (spec instanceof SubsystemSpec.Local local) {
      return new LocalPeer(
          local.descriptor(),
          watched(
              getContext()
                  .spawn(SubsystemActor.create(local.handler()), name, SubsystemActor.DISPATCHER)),
          asking);
    } else if (spec instanceof SubsystemSpec.Remote remote) {
      Behavior<RemoteSubsystemActor.Message> proxy =
          RemoteSubsystemActor.create(remote.role(), registry.orElseThrow());
      return remote
          .peer()
          .apply(new ProxyConnection(watched(getContext().spawn(proxy, name)), asking));
    }
    throw new IllegalArgumentException("no actor serves " + spec);
  }

  private <M> ActorRef<M> watched(ActorRef<M> child) {
    getContext().watch(child);
    return child;
  }

  private Behavior<Message> onChildFailed(ChildFailed failed) {
    if (coordinator.filter(actor -> actor.path().equals(failed.getRef().path())).isPresent()) {
      caller.orElseThrow().tell(new CoordinatorActor.Outcome(Optional.of(failed.getCause())));
      return this;
    }
    return abort(Fault.of(failed.getCause()));
  }

  private Behavior<Message> abort(Fault reason) {
    fault = fault.or(() -> Optional.of(reason));
    coordinator.ifPresent(actor -> actor.tell(new CoordinatorActor.Abort(reason)));
    return this;
  }
}
