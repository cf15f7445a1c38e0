package dev.quartet.coordinator.internal.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.quartet.coordinator.internal.cluster.Nodes;
import dev.quartet.coordinator.internal.cluster.Placing;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Host;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.subsystem.Blueprint;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The actor system of one run. Its guardian is the coordinator's mailbox: it hands each reply to
 * whoever waits for it, so the coordinator's thread is the only one that ever blocks.
 */
public final class Actors implements AutoCloseable {
  private static final Duration FAREWELL = Duration.ofSeconds(3);

  private final Map<Long, CompletableFuture<Reply>> waiting = new ConcurrentHashMap<>();
  private final AtomicLong requests = new AtomicLong();
  private final CompletableFuture<ActorSystem<Reply>> system = new CompletableFuture<>();
  private final Optional<Placing> placing;
  private volatile @Nullable Roster roster;
  private volatile @Nullable Fault ending;

  /** Starts in the background, since that takes about as long as reading a case. */
  public Actors(Optional<Placing> placing) {
    this.placing = placing;
    Thread starter = new Thread(this::start, "quartet-start-actors");
    starter.setDaemon(true);
    starter.start();
  }

  private void start() {
    try {
      Behavior<Reply> mailbox =
          Behaviors.receiveMessage(
              reply -> {
                deliver(reply);
                return Behaviors.same();
              });
      ActorSystem<Reply> started =
          placing.isEmpty()
              ? LocalSystem.start(mailbox)
              : Membership.start(
                  mailbox, placing.get().locus(), placing.get().credentials(), List.of());
      placing.ifPresent(remote -> enrol(new Roster(started, remote.locus())));
      var unused =
          started
              .getWhenTerminated()
              .thenRun(() -> abort(new IllegalStateException("the actor system has stopped")));
      system.complete(started);
    } catch (RuntimeException | Error thrown) {
      system.completeExceptionally(thrown);
    }
  }

  private synchronized void enrol(Roster started) {
    roster = started;
    Optional.ofNullable(ending).ifPresent(started::abort);
  }

  /** Only of a run that has a placing. */
  public Nodes nodes() {
    system.join();
    return requireNonNull(roster);
  }

  /** Hands a subsystem over to an actor of its own. */
  public Peer spawn(Blueprint blueprint, Host host) {
    ActorSystem<Reply> started = system.join();
    return new ActorPeer(
        blueprint,
        started,
        started.systemActorOf(
            SubsystemActor.owning(host),
            "subsystem-" + requests.incrementAndGet(),
            SubsystemActor.OWN_THREAD));
  }

  /** Makes every wait, now and later, end with an exception. May be called from any thread. */
  public synchronized void abort(RuntimeException reason) {
    if (ending == null) {
      Fault fault = Fault.of(reason);
      ending = fault;
      waiting.keySet().forEach(request -> deliver(new Reply(request, fault, 0)));
      Optional.ofNullable(roster).ifPresent(nodes -> nodes.abort(fault));
    }
  }

  @Override
  public void close() {
    if (placing.isEmpty()) {
      var unused = system.thenAccept(ActorSystem::terminate);
    } else if (system.handle((started, failure) -> failure == null).join()) {
      requireNonNull(roster).dismiss();
      Membership.stop(system.join(), FAREWELL);
    }
  }

  private void deliver(Reply reply) {
    CompletableFuture<Reply> waiter = waiting.remove(reply.request());
    if (waiter != null) {
      waiter.complete(reply);
    }
  }

  private final class ActorPeer implements Peer {
    private final Blueprint blueprint;
    private final ActorRef<Reply> mailbox;
    private final ActorRef<SubsystemActor.Request> actor;
    private double seconds;

    ActorPeer(
        Blueprint blueprint, ActorRef<Reply> mailbox, ActorRef<SubsystemActor.Request> actor) {
      this.blueprint = blueprint;
      this.mailbox = mailbox;
      this.actor = actor;
    }

    @Override
    public Blueprint blueprint() {
      return blueprint;
    }

    @Override
    @SuppressWarnings("unchecked") // The actor answers with what the command returned.
    public <A> Supplier<A> ask(Command<A> command) {
      long id = requests.incrementAndGet();
      CompletableFuture<Reply> future = new CompletableFuture<>();
      waiting.put(id, future);
      Fault ended = ending;
      if (ended != null) {
        throw ended.raise();
      }
      actor.tell(new SubsystemActor.Request(id, command, mailbox));
      return () -> {
        Reply reply = future.join();
        seconds += reply.seconds();
        if (reply.answer() instanceof Fault fault) {
          throw fault.raise();
        }
        return (A) reply.answer();
      };
    }

    @Override
    public double seconds() {
      return seconds;
    }
  }
}
