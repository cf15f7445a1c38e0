package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Symbol;

/** A number that is the same everywhere, such as the time. The state supplies its value. */
public record Scalar(String name) implements Symbol {
  public static final Scalar TIME = new Scalar("<time>");
  public static final Scalar PREVIOUS_TIME = new Scalar("<previous time>");

  /** The time that passes in the step. */
  public static final Scalar DURATION = new Scalar("<duration>");

  /** 1 while Picard's matrix is assembled, 0 for Newton's, or a value between for a blend. */
  public static final Scalar PICARD = new Scalar("<picard>");

  /** The inverse of the Courant number of a local pseudo-time step; otherwise 0. */
  public static final Scalar INVERSE_COURANT = new Scalar("<inverse Courant number>");

  /** 1 while terms with an active set are left out; otherwise absent. */
  public static final Scalar SMOOTH = new Scalar("<smooth>");

  /** A rate is these weights times the change in this step, and the last step's two rates. */
  public static final Scalar CHANGE_WEIGHT = new Scalar("<weight of the change>");

  public static final Scalar END_RATE_WEIGHT =
      new Scalar("<weight of the rate at the last step's end>");
  public static final Scalar MEAN_RATE_WEIGHT = new Scalar("<weight of the last step's mean rate>");
}
