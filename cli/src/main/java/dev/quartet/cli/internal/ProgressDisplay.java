package dev.quartet.cli.internal;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.Progress;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.numerics.internal.text.Numbers;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressState;

/** Shows a run's progress: a bar on a terminal, and a plain line now and then elsewhere. */
abstract sealed class ProgressDisplay implements RunObserver, AutoCloseable {
  final PrintWriter err;
  private final long start = System.nanoTime();

  private boolean begun;

  /** The time before the first step, which is left out of the estimate of the remaining time. */
  private double waited = Double.POSITIVE_INFINITY;

  /** The fraction of the run that was already done at a restart. */
  private double doneBefore;

  private ProgressDisplay(PrintWriter err) {
    this.err = err;
  }

  /** {@code columns} is the width of the terminal, or 0 if there is none. */
  static ProgressDisplay on(PrintWriter err, int columns) {
    return columns > 0 ? new Bar(err, columns) : new Lines(err);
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
  public void close() {}

  final double elapsed() {
    return (System.nanoTime() - start) * 1e-9;
  }

  final String describe(Progress progress) {
    String iterations = progress.iterations() + " iterations";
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
        + (progress.done() - doneBefore > 1e-4
            ? String.format(
                Locale.ROOT, ", %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60)
            : "");
  }

  private static final class Quiet extends ProgressDisplay {
    Quiet(PrintWriter err) {
      super(err);
    }

    @Override
    public void alerted(String notice) {
      err.println("note: " + Spelling.printable(notice));
    }
  }

  private static final class Lines extends ProgressDisplay {
    private double nextLine;

    Lines(PrintWriter err) {
      super(err);
    }

    @Override
    public void progressed(Progress progress) {
      if (elapsed() >= nextLine) {
        err.println(describe(progress));
        // The interval between lines grows, so that a long run's log stays short.
        nextLine = elapsed() + Math.min(60, 1 + elapsed() / 10);
      }
    }

    @Override
    public void noted(String remark) {
      err.println(Spelling.printable(remark));
    }
  }

  private static final class Bar extends ProgressDisplay {
    private static final int TICKS = 1000;
    private static final String ERASE = "\r\u001b[K";

    private final ProgressBar bar;

    Bar(PrintWriter err, int columns) {
      super(err);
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
      bar.setExtraMessage(describe(progress)).stepTo((long) (TICKS * progress.done()));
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
