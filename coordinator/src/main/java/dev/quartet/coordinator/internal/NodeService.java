package dev.quartet.coordinator.internal;

import dev.quartet.coordinator.internal.actor.NodeSystem;
import dev.quartet.coordinator.internal.cluster.NodeSettings;
import dev.quartet.model.internal.value.PluginBuilds;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** The main loop of {@code quartet node}: waits for a run, serves it, and waits for the next. */
public final class NodeService {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration AFTER_REFUSAL = Duration.ofSeconds(2);
  private static final int CONNECTING_MILLISECONDS = 3000;

  private final NodeSettings settings;
  private final CountDownLatch stop = new CountDownLatch(1);
  private volatile @Nullable NodeSystem current;

  public NodeService(NodeSettings settings) {
    this.settings = settings;
  }

  /** Returns only once it has been stopped. */
  public void serve() {
    PluginBuilds.noteInstalled();
    while (!pause(Duration.ZERO)) {
      settings.address().free("--bind");
      try (NodeSystem system = new NodeSystem(settings)) {
        current = system;
        settings
            .log()
            .accept(
                "listening on "
                    + settings.address()
                    + " as "
                    + String.join(", ", settings.roles())
                    + ", and waiting for a run at "
                    + settings.run());
        if (awaitRun()) {
          settings.log().accept(system.serve());
        }
      }
    }
  }

  /** May be called from any thread. */
  public void stop() {
    stop.countDown();
    Optional.ofNullable(current).ifPresent(NodeSystem::stop);
  }

  /**
   * Waits until a run listens. Akka does not say why a join fails, so this tries a TLS handshake
   * first.
   */
  private boolean awaitRun() {
    boolean told = false;
    for (Duration wait = Duration.ZERO; !pause(wait); ) {
      try (SSLSocket socket =
          (SSLSocket) settings.credentials().context().getSocketFactory().createSocket()) {
        socket.setSoTimeout(CONNECTING_MILLISECONDS);
        socket.connect(settings.run().socket(), CONNECTING_MILLISECONDS);
        socket.startHandshake();
        return true;
      } catch (SSLException refused) {
        if (!told) {
          settings
              .log()
              .accept(
                  "what listens at "
                      + settings.run()
                      + " is no run with these credentials; give both the same folder");
        }
        told = true;
        wait = AFTER_REFUSAL;
      } catch (IOException absent) {
        told = false;
        wait = POLL;
      }
    }
    return false;
  }

  /** Sleeps, and returns whether the node has been stopped. */
  private boolean pause(Duration time) {
    try {
      return stop.await(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
