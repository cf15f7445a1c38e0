package dev.quartet.cli.internal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a display show progress while the run itself is busy, from a thread of its own. */
final class Heartbeat implements AutoCloseable {
  private static final Duration PERIOD = Duration.ofMillis(500);

  private final CountDownLatch closed = new CountDownLatch(1);

  Heartbeat(ProgressDisplay display) {
    Thread thread = new Thread(() -> beat(display), "quartet-heartbeat");
    thread.setDaemon(true);
    thread.start();
  }

  private void beat(ProgressDisplay display) {
    try {
      while (!closed.await(PERIOD.toMillis(), TimeUnit.MILLISECONDS)) {
        display.tick();
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
