package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import akka.cluster.typed.Subscribe;
import dev.quartet.coordinator.internal.cluster.NodeAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Joins the cluster, and tells its subscriber which other members have joined or been lost.
 *
 * <p>A member is lost only if this machine's own failure detector says so. The run downs the nodes
 * that it has lost, and a node that has lost the run stops. So the run's side survives any network
 * partition. Akka's split brain resolver would down the run too if only one link had failed.
 */
final class MemberWatcher extends AbstractBehavior<MemberWatcher.Message> {
  /** The protocol. */
  sealed interface Message {}

  /** Removes a member from the cluster. */
  record Down(Node node) implements Message {}

  private record ClusterChanged(ClusterEvent.ClusterDomainEvent event) implements Message {}

  /** Asks the local failure detector again about a member that another machine cannot reach. */
  private record Recheck(Node node) implements Message {}

  /** What the subscriber is told. */
  sealed interface Event {}

  record Joined(Node node) implements Event {}

  record Lost(Node node) implements Event {}

  /** Makes a watcher for a subscriber. Tests give a probe in its place. */
  interface Factory {
    Behavior<Message> create(ActorRef<Event> subscriber);
  }

  private static final Duration RECHECK_DELAY = Duration.ofMillis(500);

  /** A member that is still joining can work already, and waiting for gossip would take seconds. */
  private static final Set<MemberStatus> USABLE =
      Set.of(MemberStatus.joining(), MemberStatus.weaklyUp(), MemberStatus.up());

  private final TimerScheduler<Message> timers;
  private final ActorRef<Event> subscriber;
  private final Cluster cluster;
  private final Set<Node> present = new HashSet<>();
  private final Set<Node> lost = new HashSet<>();

  private MemberWatcher(
      ActorContext<Message> context,
      TimerScheduler<Message> timers,
      NodeAddress run,
      ActorRef<Event> subscriber) {
    super(context);
    this.timers = timers;
    this.subscriber = subscriber;
    cluster = Cluster.get(context.getSystem());
    ActorRef<ClusterEvent.ClusterDomainEvent> events =
        context.messageAdapter(ClusterEvent.ClusterDomainEvent.class, ClusterChanged::new);
    cluster.subscriptions().tell(Subscribe.create(events.narrow(), ClusterEvent.MemberEvent.class));
    cluster
        .subscriptions()
        .tell(Subscribe.create(events.narrow(), ClusterEvent.ReachabilityEvent.class));
    cluster.manager().tell(new JoinSeedNodes(List.of(ClusterSystem.address(run))));
  }

  /** The run is the only seed node, and joins itself. */
  static Factory joining(NodeAddress run) {
    return subscriber ->
        Behaviors.setup(
            context ->
                Behaviors.withTimers(
                    timers -> new MemberWatcher(context, timers, run, subscriber)));
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(ClusterChanged.class, changed -> onClusterEvent(changed.event))
        .onMessage(Recheck.class, recheck -> onUnreachable(recheck.node))
        .onMessage(Down.class, this::onDown)
        .build();
  }

  private Behavior<Message> onClusterEvent(ClusterEvent.ClusterDomainEvent event) {
    if (event instanceof ClusterEvent.MemberEvent change) {
      onMember(change.member());
    } else if (event instanceof ClusterEvent.UnreachableMember unreachable) {
      return onUnreachable(nodeOf(unreachable.member()));
    } else if (event instanceof ClusterEvent.ReachableMember reachable) {
      timers.cancel(new Recheck(nodeOf(reachable.member())));
    }
    return this;
  }

  private void onMember(Member member) {
    Node node = nodeOf(member);
    boolean usable = USABLE.contains(member.status());
    if (member.uniqueAddress().equals(cluster.selfMember().uniqueAddress())) {
      if (!usable) {
        List.copyOf(present).forEach(this::lose);
      }
    } else if (!usable) {
      lose(node);
    } else if (!lost.contains(node) && present.add(node)) {
      subscriber.tell(new Joined(node));
    }
  }

  private Behavior<Message> onUnreachable(Node node) {
    if (!present.contains(node)) {
      return this;
    } else if (akka.cluster.Cluster.get(getContext().getSystem())
        .failureDetector()
        .isAvailable(node.address())) {
      timers.startSingleTimer(new Recheck(node), RECHECK_DELAY);
    } else {
      lose(node);
    }
    return this;
  }

  private Behavior<Message> onDown(Down down) {
    // Akka downs by address, which a later incarnation may have by now.
    for (Member member : cluster.state().getMembers()) {
      if (nodeOf(member).equals(down.node)) {
        cluster.manager().tell(new akka.cluster.typed.Down(member.address()));
      }
    }
    lose(down.node);
    return this;
  }

  private void lose(Node node) {
    lost.add(node);
    if (present.remove(node)) {
      subscriber.tell(new Lost(node));
    }
  }

  private static Node nodeOf(Member member) {
    return new Node(
        member.address(), member.uniqueAddress().longUid(), ClusterSystem.rolesOf(member));
  }
}
