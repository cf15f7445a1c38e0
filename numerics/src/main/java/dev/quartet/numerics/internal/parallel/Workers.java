package dev.quartet.numerics.internal.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveAction;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The thread pool of one run. Callers split work by its size and never by the number of threads, so
 * that every sum keeps its order and results do not depend on the machine.
 */
public final class Workers implements AutoCloseable {
  /** Runs everything on the calling thread. */
  public static final Workers SERIAL = new Workers(1);

  /** Work on the indices from {@code from} up to but excluding {@code to}. */
  public interface RangeTask {
    void run(int from, int to);
  }

  /** Some sums over such a range, in a new array. */
  public interface RangeSums {
    double[] of(int from, int to);
  }

  private final @Nullable ForkJoinPool pool;
  private volatile boolean closed;

  public Workers(int threads) {
    pool = threads > 1 ? new ForkJoinPool(threads) : null;
  }

  /** Runs the task for each index below {@code count}, and returns when all are done. May nest. */
  public void forEach(int count, IntConsumer task) {
    if (closed) {
      throw new CancellationException("the run is over");
    }
    if (pool == null || count <= 1) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
    } else if (ForkJoinTask.getPool() == pool) {
      new Halves(0, count, task).invoke();
    } else {
      pool.invoke(new Halves(0, count, task));
    }
  }

  /** Covers the indices below {@code size} with ranges that are {@code grain} long. */
  public void forRanges(int size, int grain, RangeTask task) {
    int count = (int) (((long) size + grain - 1) / grain);
    IntConsumer range = i -> task.run(i * grain, (int) Math.min(size, (i + 1L) * grain));
    if (closed || pool == null || count <= 1 || ForkJoinTask.getPool() == pool) {
      forEach(count, range);
      return;
    }
    ParallelLoop loop = new ParallelLoop(count, range);
    for (int helper = 1; helper < Math.min(count, pool.getParallelism()); helper++) {
      pool.execute(loop);
    }
    loop.finish();
  }

  /**
   * A parallel reduction: adds the sums of all ranges in their order. The size must be positive.
   */
  public double[] sums(int size, int grain, RangeSums task) {
    double[][] parts = new double[(size + grain - 1) / grain][];
    forRanges(size, grain, (from, to) -> parts[from / grain] = task.of(from, to));
    for (int part = 1; part < parts.length; part++) {
      for (int k = 0; k < parts[0].length; k++) {
        parts[0][k] += parts[part][k];
      }
    }
    return parts[0];
  }

  /** Stops the threads. Work that is under way fails soon after. */
  @Override
  public void close() {
    closed = true;
    if (pool != null) {
      pool.shutdownNow();
    }
  }

  @SuppressWarnings("serial")
  private static final class Halves extends RecursiveAction {
    private final int from;
    private final int to;
    private final IntConsumer task;

    Halves(int from, int to, IntConsumer task) {
      this.from = from;
      this.to = to;
      this.task = task;
    }

    @Override
    protected void compute() {
      if (to - from == 1) {
        task.accept(from);
      } else {
        int middle = (from + to) >>> 1;
        invokeAll(new Halves(from, middle, task), new Halves(middle, to, task));
      }
    }
  }
}
