package dev.quartet.protocol;

import dev.quartet.protocol.v1.Failed;
import dev.quartet.protocol.v1.Solve;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One request to solve, from the state at the last accepted step. */
public final class Step {
  private final Solve solve;
  private final Map<String, double[]> given;
  final Map<String, double[]> provided = new LinkedHashMap<>();
  double longestNext;
  @Nullable Failed failure;

  Step(Solve solve, Map<String, double[]> given) {
    this.solve = solve;
    this.given = given;
  }

  /**
   * The step's number, which continues through all stages. Step 0 asks for the values at the start
   * of a transient.
   */
  public long number() {
    return solve.getStep();
  }

  /**
   * The attempt's number, from 1. At 1 the previous step has been accepted. Above 1, solve again
   * from that step's state.
   */
  public int attempt() {
    return solve.getAttempt();
  }

  public double start() {
    return solve.getTimeStart();
  }

  /** The time that the fields belong to; equal to the start in a steady stage. */
  public double end() {
    return solve.getTimeEnd();
  }

  /**
   * A field that the case lists under {@code reads}: point after point, components side by side.
   */
  public double[] read(String field) {
    double[] values = given.get(field);
    if (values == null) {
      throw new IllegalArgumentException(
          "the case does not list " + field + " under reads, but " + given.keySet());
    }
    return values;
  }

  /** Sets the values of a field that the case lists under {@code provides}, in the same layout. */
  public void provide(String field, double[] values) {
    provided.put(field, values.clone());
  }

  /** Keeps the next step from being longer than this. */
  public void limitNext(double length) {
    longestNext = length;
  }

  /** Asks for a shorter step instead of this one. */
  public void refuse(String reason) {
    failure = Failed.newBuilder().setReason(reason).setRetry(true).build();
  }

  /** Ends the run. */
  public void fail(String reason) {
    failure = Failed.newBuilder().setReason(reason).build();
  }
}
