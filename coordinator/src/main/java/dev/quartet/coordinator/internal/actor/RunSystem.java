package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorSystem;
import dev.quartet.coordinator.internal.cluster.ClusterSettings;
import dev.quartet.coordinator.internal.cluster.NodeAddress;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Peer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The actor system of one run, for code that is not an actor. */
public final class RunSystem implements AutoCloseable {
  /** How long the last messages to the nodes may take. */
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(3);

  private final CompletableFuture<ActorSystem<RunGuardian.Message>> system;
  private final boolean clustered;
  private final CompletableFuture<Fault> abandoned = new CompletableFuture<>();

  /** Starts in the background, since that takes about as long as reading a case. */
  public RunSystem(Optional<ClusterSettings> cluster) {
    clustered = cluster.isPresent();
    system = CompletableFuture.supplyAsync(() -> start(cluster), RunSystem::onDaemonThread);
  }

  private static void onDaemonThread(Runnable task) {
    Thread thread = new Thread(task, "quartet-start-actors");
    thread.setDaemon(true);
    thread.start();
  }

  private static ActorSystem<RunGuardian.Message> start(Optional<ClusterSettings> cluster) {
    if (cluster.isEmpty()) {
      return LocalSystem.start(RunGuardian.create(Optional.empty()));
    }
    NodeAddress address = cluster.get().address();
    return ClusterSystem.start(
        RunGuardian.create(Optional.of(NodeRegistry.create(MemberWatcher.joining(address)))),
        address,
        cluster.get().credentials(),
        List.of());
  }

  /** Runs an algorithm over the subsystems' peers, waits for it, and throws what it threw. */
  public void run(List<SubsystemSpec> subsystems, Consumer<List<Peer>> algorithm) {
    ActorSystem<RunGuardian.Message> guardian = system.join();
    BlockingAsk asking = new BlockingAsk(guardian.scheduler());
    var unused =
        guardian
            .getWhenTerminated()
            .thenRun(() -> asking.abort(new Fault.Bug("the actor system has stopped")));
    var unusedToo = abandoned.thenAccept(asking::abort);
    Supplier<CoordinatorActor.Outcome> outcome =
        asking.ask(guardian, replyTo -> new RunGuardian.Start(subsystems, algorithm, replyTo));
    Optional<Throwable> failure = outcome.get().failure();
    if (failure.orElse(null) instanceof Error error) {
      throw error;
    } else if (failure.isPresent()) {
      throw failure.get() instanceof RuntimeException thrown
          ? thrown
          : new IllegalStateException(failure.get());
    }
  }

  /** Makes {@link #run} throw, also if it has not begun. May be called from any thread. */
  public void abort(RuntimeException reason) {
    var unused =
        system.thenAccept(guardian -> guardian.tell(new RunGuardian.Abort(Fault.of(reason))));
  }

  /**
   * After {@link #abort}, makes {@link #run} throw without waiting for the algorithm to end. May be
   * called from any thread.
   */
  public void abandon(RuntimeException reason) {
    abandoned.complete(Fault.of(reason));
  }

  @Override
  public void close() {
    if (!clustered) {
      var unused = system.thenAccept(ActorSystem::terminate);
    } else if (system.handle((started, failure) -> failure == null).join()) {
      ClusterSystem.stop(system.join(), SHUTDOWN_TIMEOUT);
    }
  }
}
