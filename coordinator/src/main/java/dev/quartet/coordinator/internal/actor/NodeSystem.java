package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.javadsl.Behaviors;
import dev.quartet.coordinator.internal.cluster.NodeSettings;
import java.time.Duration;
import java.util.concurrent.CompletionException;

/**
 * The actor system of a node for one run. Each run needs a new one, since a system cannot join a
 * second cluster.
 */
public final class NodeSystem implements AutoCloseable {
  /** A factorisation cannot be stopped midway. */
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofMinutes(1);

  private final ActorSystem<NodeGuardian.Message> system;

  /** Starts to listen. */
  public NodeSystem(NodeSettings settings) {
    system =
        ClusterSystem.start(
            Behaviors.setup(
                context ->
                    NodeGuardian.create(
                        settings,
                        ClusterSystem.incarnation(context.getSystem()),
                        MemberWatcher.joining(settings.run()))),
            settings.address(),
            settings.credentials(),
            settings.roles());
  }

  /**
   * Joins the run and serves it until it is over or {@link #stop} is called. Returns how it ended.
   */
  public String serve() {
    try {
      return AskPattern.<NodeGuardian.Message, String>ask(
              system, NodeGuardian.Serve::new, BlockingAsk.NO_TIMEOUT, system.scheduler())
          .toCompletableFuture()
          .join();
    } catch (CompletionException | IllegalStateException terminated) {
      // Akka fails every ask when its system stops.
      return "stopped";
    }
  }

  /** May be called from any thread. */
  public void stop() {
    system.tell(new NodeGuardian.Stop());
  }

  /** Returns once the port is free again. */
  @Override
  public void close() {
    ClusterSystem.stop(system, SHUTDOWN_TIMEOUT);
  }
}
