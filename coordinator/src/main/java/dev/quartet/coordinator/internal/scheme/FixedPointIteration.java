package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.acceleration.Accelerator;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The iterated scheme: repeats coupling iterations, with acceleration, until the lagging fields no
 * longer change.
 */
final class FixedPointIteration implements Scheme {
  /** An attempt fails after this many iterations without a smaller residual. */
  private static final int STALL_LIMIT = 25;

  private static final int QUICK_STALL_LIMIT = 8;

  /**
   * Each partitioned solve has a tighter tolerance by this factor. Otherwise its error would look
   * like a change.
   */
  private static final double INNER_TOLERANCE = 0.1;

  /**
   * If a move is this many times its effect on the residual, the coupling has no fixed point
   * nearby. An accelerator then jumps so far that the residual is lost in the roundoff of the
   * iterate.
   */
  private static final double SINGULAR = 1e8;

  /** A move of this share of a field's scale is too large to be roundoff. */
  private static final double FAR = 0.1;

  private final CoupledSystem system;
  private final CouplingIteration couplingIteration;
  private final Queue<PartitionedSolve> initialSolves;

  private final List<Segment> sources;

  /** The lagging fields, one after another in one vector. */
  private final List<Segment> packed = new ArrayList<>();

  private final Stage.CouplingOptions options;
  private Accelerator accelerator;
  private double lastDuration;

  FixedPointIteration(
      CoupledSystem system,
      CouplingIteration couplingIteration,
      Stage.CouplingOptions options,
      List<PartitionedSolve> initialSolves) {
    this.initialSolves = new ArrayDeque<>(initialSolves);
    this.system = system;
    this.couplingIteration = couplingIteration;
    this.options = options;
    sources = couplingIteration.lagging().stream().map(system::source).distinct().toList();
    for (Segment source : sources) {
      packed.add(source.movedTo(packed.stream().mapToInt(Segment::size).sum()));
    }
    accelerator = Accelerator.of(options.acceleration(), options);
  }

  @Override
  public void solve(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    while (!initialSolves.isEmpty()) {
      initialSolves.remove().begin(interval, solution, settings).run();
    }
    double duration = interval.passesTime() ? interval.duration() : 0;
    accelerator.begin(isAlike(lastDuration, duration));
    lastDuration = duration;
    try {
      iterate(interval, solution, settings, observer);
    } catch (SolveFailure failure) {
      accelerator = Accelerator.of(options.afterFailure(), options);
      throw failure;
    }
  }

  @Override
  public List<AcceleratorState> acceleratorStates() {
    return List.of(new AcceleratorState(fields(), lastDuration, accelerator.history()));
  }

  @Override
  public void restore(AcceleratorState acceleratorState) {
    Stage.Acceleration method = acceleratorState.history().method();
    if (acceleratorState.fields().equals(fields())
        && (method == options.acceleration() || method == options.afterFailure())) {
      lastDuration = acceleratorState.lastDuration();
      accelerator = Accelerator.of(method, options);
      accelerator.restore(acceleratorState.history());
    }
  }

  private List<String> fields() {
    return packed.stream().map(Segment::label).toList();
  }

  private void iterate(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    double[] start = pack(solution);
    double[] guess = start;
    // Earlier guesses with their residuals. One iteration alone may show only the modes that
    // converge quickly.
    Deque<double[][]> earlierIterates = new ArrayDeque<>();
    double best = Double.POSITIVE_INFINITY;
    for (int count = 1, bestAt = 0; ; count++) {
      couplingIteration.run(interval, solution, settings.tightened(INNER_TOLERANCE));
      double[] result = pack(solution);
      double[] step = Vectors.minus(result, guess);
      double[] noise =
          sources.stream()
              .mapToDouble(source -> 10 * solution.noise()[system.segments().indexOf(source)])
              .toArray();
      RelativeChange change = RelativeChange.of(packed, start, guess, step, noise);
      observer.accept(change);
      double[] weights = weights(start, guess, step, noise);
      double errorToChange = 1;
      for (double[][] earlier : earlierIterates) {
        errorToChange =
            Math.max(
                errorToChange,
                errorToChangeRatio(
                    Vectors.minus(guess, earlier[0]), Vectors.minus(step, earlier[1]), weights));
      }
      RelativeChange significant =
          count > bestAt + 2
              ? RelativeChange.of(
                  packed, start, guess, step, Vectors.times(RelativeChange.STALLED_NOISE, noise))
              : change;
      if (significant.relative() * errorToChange <= settings.tolerance()) {
        accelerator.end(guess, result);
        return;
      }
      if (change.relative() < best) {
        best = change.relative();
        bestAt = count;
      }
      if (count >= options.limit()
          || count - bestAt >= (settings.patient() ? STALL_LIMIT : QUICK_STALL_LIMIT)) {
        throw new SolveFailure("after " + count + " sweeps " + change.describe());
      }
      if (Integer.bitCount(count) == 1) {
        earlierIterates.addLast(new double[][] {guess, step});
      }
      if (earlierIterates.size() > 2) {
        earlierIterates.removeFirst();
      }
      guess = accelerator.next(guess, result, weights);
      unpack(guess, solution);
    }
  }

  /**
   * Estimates the ratio of the error to the change in one iteration. It is large if convergence is
   * slow.
   */
  private double errorToChangeRatio(double[] moved, double[] response, double[] weights) {
    double distance = Math.sqrt(Vectors.dot(moved, moved, weights));
    double ratio = distance / Math.sqrt(Vectors.dot(response, response, weights));
    if (distance > FAR && ratio > SINGULAR) {
      throw new SolveFailure(
          "the coupling iteration diverged: its separate solves do not determine "
              + String.join(" and ", fields()));
    }
    return ratio > 1 ? Math.min(ratio, 1e4) : 1;
  }

  /** Whether two steps are so similar in length that the accelerator's history still applies. */
  private static boolean isAlike(double a, double b) {
    return a > 0 && Math.max(a, b) <= 1.5 * Math.min(a, b);
  }

  /** The weights of the residual norm. A field whose change is within its roundoff gets none. */
  private double[] weights(double[] start, double[] guess, double[] step, double[] noise) {
    double[] scales = new double[packed.size()];
    Arrays.setAll(
        scales,
        i ->
            Math.max(
                RelativeChange.FieldStep.of(packed.get(i), start, guess, step).largest(),
                RelativeChange.STALLED_NOISE * noise[i]));
    return Segment.weights(packed, scales);
  }

  private double[] pack(Solution solution) {
    double[] values = new double[packed.get(packed.size() - 1).end()];
    for (int i = 0; i < packed.size(); i++) {
      System.arraycopy(
          solution.values(),
          sources.get(i).offset(),
          values,
          packed.get(i).offset(),
          packed.get(i).size());
    }
    return values;
  }

  private void unpack(double[] values, Solution solution) {
    for (int i = 0; i < packed.size(); i++) {
      System.arraycopy(
          values,
          packed.get(i).offset(),
          solution.values(),
          sources.get(i).offset(),
          packed.get(i).size());
    }
  }
}
