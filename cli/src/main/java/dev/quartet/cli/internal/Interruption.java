package dev.quartet.cli.internal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns SIGINT and SIGTERM into an orderly end of the run, with status 130. */
final class Interruption implements AutoCloseable {
  /**
   * How long to wait for the run to stop. A factorisation cannot be interrupted, and the results so
   * far are safe without waiting for it.
   */
  private static final Duration GRACE = Duration.ofSeconds(10);

  private static final CountDownLatch EXITING = new CountDownLatch(1);

  private final Thread hook;

  Interruption(Runnable stop) {
    hook =
        new Thread(
            () -> {
              stop.run();
              try {
                EXITING.await(GRACE.toMillis(), TimeUnit.MILLISECONDS);
              } catch (InterruptedException hurried) {
                Thread.currentThread().interrupt();
              }
              Runtime.getRuntime().halt(ExitStatus.INTERRUPTED);
            },
            "quartet-interruption");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Ends the process, even if a signal has already started the shutdown. */
  static void exit(int status) {
    EXITING.countDown();
    System.exit(status);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException signalled) {
      // The hook is running, and waits for the message about the interruption to be printed.
    }
  }
}
