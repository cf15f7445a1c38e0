package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.Progress;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressState;

/** Shows a run's progress: a bar on a terminal, and a plain line now and then elsewhere. */
abstract sealed class ProgressDisplay implements RunObserver, AutoCloseable {
  /** The seconds since the display began. */
  private final DoubleSupplier clock;

  private volatile String activity = "reading the case";

  private boolean begun;

  /** The time before the first step, which is left out of the estimate of the remaining time. */
  private double waited = Double.POSITIVE_INFINITY;

  /** The fraction of the run that was already done at a restart. */
  private double doneBefore;

  private ProgressDisplay(DoubleSupplier clock) {
    this.clock = clock;
  }

  private static DoubleSupplier stopwatch() {
    long start = System.nanoTime();
    return () -> (System.nanoTime() - start) * 1e-9;
  }

  /** {@code columns} is the width of the terminal, or 0 if there is none. */
  static ProgressDisplay on(PrintWriter err, int columns) {
    return columns > 0 ? new Bar(err, columns) : lines(err::println);
  }

  static ProgressDisplay lines(Consumer<String> out) {
    return lines(out, stopwatch());
  }

  /** {@code clock} gives the seconds since the run began. */
  static ProgressDisplay lines(Consumer<String> out, DoubleSupplier clock) {
    return new Lines(out, clock);
  }

  static ProgressDisplay quiet(PrintWriter err) {
    return new Quiet(err);
  }

  @Override
  public void alerted(String notice) {
    noted("note: " + notice);
  }

  @Override
  public void resumed(long steps, double time, Map<String, Double> monitors) {
    doneBefore = steps > 0 && !begun ? 1 : doneBefore;
    begun = true;
  }

  @Override
  public void working(String now) {
    activity = now;
  }

  /**
   * Shows what the run is doing, if nothing else has been shown for long. Any thread may call it.
   */
  void tick() {}

  @Override
  public void close() {}

  final double elapsed() {
    return clock.getAsDouble();
  }

  final String describeActivity() {
    return Spelling.printable(clockTime(Math.round(elapsed())) + " elapsed, " + activity);
  }

  private static String clockTime(long seconds) {
    return String.format(
        Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  final String describe(Progress progress) {
    String iterations =
        progress.iterations() + (progress.iterations() == 1 ? " iteration" : " iterations");
    if (progress.step() == 0) {
      return "steady, " + iterations + ", change " + Numbers.rounded(progress.change(), 2);
    }
    doneBefore = Math.min(doneBefore, progress.done());
    waited = Math.min(waited, elapsed());
    long left =
        Math.round((elapsed() - waited) * (1 - progress.done()) / (progress.done() - doneBefore));
    return "t = "
        + Numbers.rounded(progress.time(), 5)
        + ", step "
        + (progress.steps() + 1)
        + " of length "
        + Numbers.rounded(progress.step(), 3)
        + ", "
        + iterations
        + (progress.done() - doneBefore > 1e-4 ? ", " + clockTime(left) + " left" : "");
  }

  private static final class Quiet extends ProgressDisplay {
    private final PrintWriter err;

    Quiet(PrintWriter err) {
      super(stopwatch());
      this.err = err;
    }

    @Override
    public void alerted(String notice) {
      err.println("note: " + Spelling.printable(notice));
    }
  }

  private static final class Lines extends ProgressDisplay {
    /** The longest time without a line, in seconds. */
    private static final double SILENCE = 8;

    private final Consumer<String> out;
    private double nextLine;
    private double lastLine;

    Lines(Consumer<String> out, DoubleSupplier clock) {
      super(clock);
      this.out = out;
    }

    @Override
    public void progressed(Progress progress) {
      if (elapsed() >= nextLine) {
        print(describe(progress));
        // The interval between lines grows, so that a long run's log stays short. It stays below
        // the longest silence, so that a run of quick steps prints only these lines.
        nextLine = elapsed() + Math.min(SILENCE - 1, 1 + elapsed() / 10);
      }
    }

    @Override
    public void noted(String remark) {
      print(Spelling.printable(remark));
    }

    @Override
    synchronized void tick() {
      if (elapsed() - lastLine >= SILENCE) {
        print(describeActivity());
      }
    }

    private synchronized void print(String line) {
      lastLine = elapsed();
      out.accept(line);
    }
  }

  private static final class Bar extends ProgressDisplay {
    private static final int TICKS = 1000;
    private static final String ERASE = "\r\u001b[K";

    /** The seconds after an iteration at which the bar shows the activity in its place. */
    private static final double STALE = 3;

    private final PrintWriter err;
    private final ProgressBar bar;
    private volatile double lastProgress;

    Bar(PrintWriter err, int columns) {
      super(stopwatch());
      this.err = err;
      bar =
          new ProgressBarBuilder()
              .setInitialMax(TICKS)
              .setUpdateIntervalMillis(100)
              .continuousUpdate()
              .setRenderer(Bar::render)
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, columns - 1))
              .build();
    }

    private static String render(ProgressState state, int width) {
      int length = Math.max(10, Math.min(30, width - 75));
      int filled = (int) (length * state.getNormalizedProgress());
      String line =
          "[" + "=".repeat(filled) + " ".repeat(length - filled) + "] " + state.getExtraMessage();
      return line.substring(0, Math.min(line.length(), width));
    }

    private void draw(String line) {
      err.print(ERASE + line);
      err.flush();
    }

    @Override
    public void progressed(Progress progress) {
      lastProgress = elapsed();
      bar.setExtraMessage(describe(progress)).stepTo((long) (TICKS * progress.done()));
    }

    @Override
    void tick() {
      if (elapsed() - lastProgress >= STALE) {
        bar.setExtraMessage(describeActivity());
      }
    }

    @Override
    public void noted(String remark) {
      err.println(ERASE + Spelling.printable(remark));
    }

    @Override
    public void close() {
      bar.close();
      draw("");
    }
  }
}
