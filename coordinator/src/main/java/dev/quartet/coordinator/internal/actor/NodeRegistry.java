package dev.quartet.coordinator.internal.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Knows the nodes that have joined a run, places subsystems on them, and reports their loss. */
final class NodeRegistry extends AbstractBehavior<NodeRegistry.Message> {
  static final String NAME = "nodes";

  /** The protocol. */
  sealed interface Message {}

  /** Asks for the node of a role that has the fewest subsystems. */
  record Acquire(String role, Duration timeout, ActorRef<Notice> replyTo) implements Message {}

  /** From a node that is stopping, so that the run need not wait for its heartbeats to fail. */
  record Leaving(long incarnation) implements Message, RemoteMessage {}

  private record MembersChanged(MemberWatcher.Event event) implements Message {}

  private record TimedOut(Acquire request) implements Message {}

  /** What the sender of an {@link Acquire} is told. */
  sealed interface Notice {}

  record Assigned(Node node, ActorRef<NodeGuardian.Message> guardian) implements Notice {}

  record NoneJoined() implements Notice {}

  /** The assigned node is gone. */
  record NodeLost() implements Notice {}

  private final TimerScheduler<Message> timers;
  private final ActorRef<MemberWatcher.Message> members;

  /** The subsystems on each node, in the order in which the nodes joined. */
  private final Map<Node, List<ActorRef<Notice>>> placed = new LinkedHashMap<>();

  private final List<Acquire> waiting = new ArrayList<>();

  private NodeRegistry(
      ActorContext<Message> context,
      TimerScheduler<Message> timers,
      MemberWatcher.Factory watcher) {
    super(context);
    this.timers = timers;
    members =
        context.spawn(
            watcher.create(context.messageAdapter(MemberWatcher.Event.class, MembersChanged::new)),
            "members");
    context.watch(members);
  }

  static Behavior<Message> create(MemberWatcher.Factory watcher) {
    return Behaviors.setup(
        context -> Behaviors.withTimers(timers -> new NodeRegistry(context, timers, watcher)));
  }

  /** The registry of the run at an address. */
  static ActorRef<Message> at(Address run, ActorSystem<?> system) {
    return ActorRefResolver.get(system).resolveActorRef(run + "/user/" + NAME);
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(Acquire.class, this::onAcquire)
        .onMessage(TimedOut.class, this::onTimedOut)
        .onMessage(MembersChanged.class, changed -> onMemberEvent(changed.event))
        .onMessage(Leaving.class, this::onLeaving)
        .onSignal(PostStop.class, signal -> dismissNodes())
        .build();
  }

  private Behavior<Message> onAcquire(Acquire request) {
    if (!assign(request)) {
      waiting.add(request);
      timers.startSingleTimer(new TimedOut(request), request.timeout);
    }
    return this;
  }

  private boolean assign(Acquire request) {
    Optional<Node> leastBusy =
        placed.entrySet().stream()
            .filter(entry -> entry.getKey().roles().contains(request.role))
            .min(Comparator.comparingInt(entry -> entry.getValue().size()))
            .map(Map.Entry::getKey);
    leastBusy.ifPresent(
        node -> {
          requireNonNull(placed.get(node)).add(request.replyTo);
          timers.cancel(new TimedOut(request));
          request.replyTo.tell(new Assigned(node, guardianOf(node)));
        });
    return leastBusy.isPresent();
  }

  private Behavior<Message> onTimedOut(TimedOut timedOut) {
    waiting.remove(timedOut.request);
    timedOut.request.replyTo.tell(new NoneJoined());
    return this;
  }

  private Behavior<Message> onMemberEvent(MemberWatcher.Event event) {
    if (event instanceof MemberWatcher.Joined joined) {
      placed.put(joined.node(), new ArrayList<>());
      waiting.removeIf(this::assign);
    } else if (event instanceof MemberWatcher.Lost lost) {
      remove(lost.node());
    }
    return this;
  }

  private Behavior<Message> onLeaving(Leaving leaving) {
    placed.keySet().stream()
        .filter(node -> node.incarnation() == leaving.incarnation)
        .findFirst()
        .ifPresent(this::remove);
    return this;
  }

  private void remove(Node node) {
    members.tell(new MemberWatcher.Down(node));
    Optional.ofNullable(placed.remove(node))
        .orElse(List.of())
        .forEach(subsystem -> subsystem.tell(new NodeLost()));
  }

  /** Frees the nodes for the next run at once. */
  private Behavior<Message> dismissNodes() {
    placed
        .keySet()
        .forEach(node -> guardianOf(node).tell(new NodeGuardian.Dismiss(node.incarnation())));
    return this;
  }

  private ActorRef<NodeGuardian.Message> guardianOf(Node node) {
    return NodeGuardian.at(node.address(), getContext().getSystem());
  }
}
