package dev.quartet.numerics.internal.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A parallel loop that the calling thread starts at once, and that pool threads join when they wake
 * up. Short loops would otherwise spend most of their time waiting for threads.
 */
final class ParallelLoop implements Runnable {
  private static final int SPINS = 4000;

  private final int count;
  private final IntConsumer task;
  private final AtomicInteger next = new AtomicInteger();
  private final CountDownLatch unfinished;
  private volatile @Nullable Throwable failure;

  ParallelLoop(int count, IntConsumer task) {
    this.count = count;
    this.task = task;
    unfinished = new CountDownLatch(count);
  }

  @Override
  public void run() {
    for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
      try {
        if (failure == null) {
          task.accept(index);
        }
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
      } finally {
        unfinished.countDown();
      }
    }
  }

  /** Runs iterations on this thread, waits for the other threads, and rethrows any failure. */
  void finish() {
    run();
    for (int spin = 0; spin < SPINS && unfinished.getCount() > 0; spin++) {
      Thread.onSpinWait();
    }
    try {
      unfinished.await();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the run is over");
    }
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
