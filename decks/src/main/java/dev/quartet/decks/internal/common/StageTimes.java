package dev.quartet.decks.internal.common;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * Where the transient stages of a deck start and end, given its limits on time and on the number of
 * steps.
 */
public final class StageTimes {
  /** The share of a step by which rounding may make a span seem longer. */
  private static final double ROUNDING = 1e-6;

  private final CaseDraft draft;
  private Optional<Double> origin = Optional.empty();

  /** The final time that the last stage's card states. */
  private double stated;

  /** The bounds of the time that the stages so far reach. They differ if one may end early. */
  private double earliest;

  private double latest;

  public StageTimes(CaseDraft draft) {
    this.draft = draft;
  }

  /** The time at which the first transient stage starts. */
  public double origin() {
    return origin.orElse(0.0);
  }

  /** The latest time that the stages so far reach. */
  public double end() {
    return latest;
  }

  /** Whether a later stage that starts at this time neither repeats nor skips any time. */
  public boolean continuesAt(double start) {
    return origin.isEmpty() || start == stated || start == latest;
  }

  /** Whether the stages so far are certain to reach {@link #end}. */
  public boolean isEndKnown() {
    return earliest == latest;
  }

  /** Begins a stage, at the time that a card gives if it does. */
  public void start(CaseMap time, Card card, Optional<Double> given) {
    if (origin.isEmpty()) {
      earliest = given.orElse(0.0);
      latest = earliest;
      origin = Optional.of(earliest);
      time.setUnlessZero("start", earliest);
    } else if (given.filter(start -> !continuesAt(start)).isPresent()) {
      throw card.unsupported(
          "a jump in time between two solves, since a run has one continuous time",
          "leave this time out, to go on from " + CaseMap.text(latest));
    } else if (given.filter(start -> start != earliest).isPresent()) {
      draft.noEffect(
          card,
          "the initial time, if the solve before it has ended sooner; this one goes on from there");
    }
  }

  /**
   * Ends a stage with adaptive steps. They differ from the original program's, so its limit on
   * their number does not apply.
   */
  public void endAdaptive(CaseMap time, Card card, double end) {
    time.set(card, "end", end);
    stated = end;
    latest = end;
    earliest = time.has("until_steady") ? earliest : end;
  }

  /**
   * Ends a stage of fixed steps, of which the card {@code limit} allows {@code most}. If the start
   * is known, that limit becomes an end time, because extra steps at output times and at jumps in
   * the data must not count.
   */
  public void endFixed(CaseMap time, Card card, double end, double step, int most, String limit) {
    boolean cutShort = step > 0 && end - earliest > (most + ROUNDING) * step;
    if (cutShort && earliest == latest) {
      double reached =
          BigDecimal.valueOf(latest)
              .add(BigDecimal.valueOf(CaseMap.multiple(step, most)))
              .doubleValue();
      draft.warn(
          card,
          limit
              + " allows "
              + most
              + " steps, so this solve ends at t = "
              + CaseMap.text(reached)
              + " and not at "
              + CaseMap.text(end)
              + "; raise it to go further");
      endAdaptive(time, card, reached);
      stated = end;
    } else if (cutShort) {
      draft.warn(
          card,
          limit
              + " allows "
              + most
              + " steps, so this solve may end before t = "
              + CaseMap.text(end)
              + "; raise it to go further");
      time.set("max_steps", most).set(card, "end", end);
      stated = end;
      latest = end;
    } else {
      endAdaptive(time, card, end);
    }
  }
}
