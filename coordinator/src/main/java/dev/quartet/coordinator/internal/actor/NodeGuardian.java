package dev.quartet.coordinator.internal.actor;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.quartet.coordinator.internal.cluster.Deployment;
import dev.quartet.coordinator.internal.cluster.NodeSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The root actor of a node during one run. It spawns a worker for each subsystem that the run
 * places here.
 */
final class NodeGuardian extends AbstractBehavior<NodeGuardian.Message> {
  /**
   * The protocol. Messages from the run name an incarnation, so that a restarted node ignores old
   * ones.
   */
  sealed interface Message {}

  /** Joins the run. The reply comes when this node's part is over, and says why. */
  record Serve(ActorRef<String> replyTo) implements Message {}

  /** The user has interrupted the node. */
  record Stop() implements Message {}

  /** From the run, perhaps more than once for the same channel. */
  record OpenChannel(long incarnation, ChannelActor.End runEnd) implements Message, RemoteMessage {}

  /** From the run, which is over. */
  record Dismiss(long incarnation) implements Message, RemoteMessage {}

  private record MembersChanged(MemberWatcher.Event event) implements Message {}

  private record JoinTimedOut() implements Message {}

  private static final Duration JOIN_TIMEOUT = Duration.ofSeconds(30);

  private final TimerScheduler<Message> timers;
  private final NodeSettings settings;
  private final long incarnation;
  private final MemberWatcher.Factory watcher;
  private final Address run;
  private final Map<ChannelActor.End, Deployment> deployments = new HashMap<>();
  private Optional<ActorRef<String>> caller = Optional.empty();

  private NodeGuardian(
      ActorContext<Message> context,
      TimerScheduler<Message> timers,
      NodeSettings settings,
      long incarnation,
      MemberWatcher.Factory watcher) {
    super(context);
    this.timers = timers;
    this.settings = settings;
    this.incarnation = incarnation;
    this.watcher = watcher;
    run = ClusterSystem.address(settings.run());
  }

  static Behavior<Message> create(
      NodeSettings settings, long incarnation, MemberWatcher.Factory watcher) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers -> new NodeGuardian(context, timers, settings, incarnation, watcher)));
  }

  /** The guardian of the node at an address. */
  static ActorRef<Message> at(Address node, ActorSystem<?> system) {
    return ActorRefResolver.get(system).resolveActorRef(node + "/user");
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(Serve.class, this::onServe)
        .onMessage(MembersChanged.class, changed -> onMemberEvent(changed.event))
        .onMessage(OpenChannel.class, open -> open.incarnation == incarnation, this::onOpenChannel)
        .onMessage(
            Dismiss.class,
            dismiss -> dismiss.incarnation == incarnation,
            dismiss -> finish("the run is over"))
        .onMessage(Stop.class, stop -> leave("stopped"))
        .onMessage(
            JoinTimedOut.class,
            timedOut ->
                finish(
                    "the run at "
                        + settings.run()
                        + " did not answer; --join must name the address that it has as --cluster,"
                        + " and it must be able to reach "
                        + settings.address()))
        .onSignal(
            ChildFailed.class,
            failed -> leave("left the run because of a bug in Quartet: " + failed.getCause()))
        .build();
  }

  private Behavior<Message> onServe(Serve serve) {
    caller = Optional.of(serve.replyTo);
    ActorRef<MemberWatcher.Event> events =
        getContext().messageAdapter(MemberWatcher.Event.class, MembersChanged::new);
    getContext().watch(getContext().spawn(watcher.create(events), "members"));
    timers.startSingleTimer(new JoinTimedOut(), JOIN_TIMEOUT);
    return this;
  }

  private Behavior<Message> onMemberEvent(MemberWatcher.Event event) {
    if (event instanceof MemberWatcher.Joined joined && joined.node().address().equals(run)) {
      timers.cancelAll();
      settings.log().accept("joined the run at " + settings.run());
    } else if (event instanceof MemberWatcher.Lost lost && lost.node().address().equals(run)) {
      return finish("lost the run");
    }
    return this;
  }

  private Behavior<Message> onOpenChannel(OpenChannel open) {
    if (!deployments.containsKey(open.runEnd)) {
      Deployment deployment = new Deployment(settings);
      deployments.put(open.runEnd, deployment);
      getContext()
          .watch(
              getContext()
                  .spawn(
                      RemoteWorkerActor.create(deployment, open.runEnd),
                      "worker-" + deployments.size(),
                      SubsystemActor.DISPATCHER));
    }
    return this;
  }

  private Behavior<Message> leave(String reason) {
    NodeRegistry.at(run, getContext().getSystem()).tell(new NodeRegistry.Leaving(incarnation));
    return finish(reason);
  }

  /**
   * Closing a deployment ends a solve that is under way, which stopping its actor would wait for.
   */
  private Behavior<Message> finish(String reason) {
    deployments.values().forEach(Deployment::close);
    caller.ifPresent(replyTo -> replyTo.tell(reason));
    return Behaviors.stopped();
  }
}
