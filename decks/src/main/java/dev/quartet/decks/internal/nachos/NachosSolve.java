package dev.quartet.decks.internal.nachos;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.StageTimes;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Translates the SOLVE commands of NACHOS. Consecutive steady cards become one stage. */
final class NachosSolve {
  private static final int USUAL_STEPS = 1000;

  private final NachosProblem problem;
  private final CaseDraft draft;
  private final List<Card> steady = new ArrayList<>();
  private final StageTimes times;
  private boolean begun;

  /** The run's time minus the deck's. It changes where a TRANSIENT card sets the clock anew. */
  private BigDecimal shift = BigDecimal.ZERO;

  NachosSolve(NachosProblem problem) {
    this.problem = problem;
    draft = problem.draft();
    times = new StageTimes(draft);
  }

  void add(Card command, List<Card> body) {
    if (NachosDeck.says(command, 1, "RESTART")) {
      restart(command);
    }
    command.named(",, timeplane, maxmem");
    begun = true;
    for (Card card : body) {
      if (NachosDeck.word(card, 0, "STEADY", "TRANSIENT").equals("STEADY")) {
        steady.add(card.endingBefore(9));
      } else {
        settle();
        step(card.endingBefore(10), draft.root().add(card, "solve").in("time"));
      }
    }
    settle();
  }

  private void restart(Card command) {
    if (begun) {
      throw command.unsupported("a RESTART after another SOLVE", "put it in a deck of its own");
    }
    Path file = draft.results(command, "restart", "the results to start from");
    CaseMap start =
        new CaseMap(command.place())
            .set("file", file.toString())
            .set("time", CaseDraft.timeOf(command, file, Math.max(1, command.whole(2))));
    Stream.of("flow", "heat")
        .filter(draft.root().in("subsystems")::has)
        .forEach(name -> draft.subsystem(name).set("initial", start));
    problem
        .species()
        .forEach(name -> draft.subsystem("transport").in("species").in(name).set("initial", start));
  }

  /**
   * Ends a steady stage with Newton's method after the cards' own iterations, since a result must
   * have converged.
   */
  private void settle() {
    if (steady.isEmpty()) {
      return;
    }
    CaseMap stage = draft.root().add(steady.get(0), "solve");
    for (Card card : steady) {
      String method = NachosDeck.word(card, 1, "PICARD", "NEWTON").toLowerCase(Locale.ROOT);
      if (card.size() > 4) {
        draft.noEffect(card.from(4), "printing and tolerances; the solve is taken to convergence");
      }
      card.named(",,, the number of Newton's iterations");
      if (method.equals("picard") || card.real(2) != 0) {
        stage
            .add(card, "nonlinear")
            .set("method", method)
            .set("max_iterations", card.whole(3) == 0 ? 10 : card.whole(3))
            .set("relaxation", 1 - card.real(2));
      }
    }
    if (stage.has("nonlinear")) {
      stage.add(steady.get(0), "nonlinear").set("method", "newton");
    }
    steady.clear();
  }

  /**
   * Shifts the deck's times so that a solve with another initial time follows the one before it.
   * The fields are the same if no data depend on time, which only a subroutine's expression can.
   */
  private void bridgeJump(Card card, double start) {
    if (times.continuesAt(shifted(start))
        || !times.isEndKnown()
        || draft.options().isMentioned("t")) {
      return;
    }
    shift = BigDecimal.valueOf(times.end()).subtract(BigDecimal.valueOf(start));
    draft.warn(
        card,
        "a run has one continuous time, so this solve starts at t = "
            + CaseMap.text(times.end())
            + " and not at "
            + CaseMap.text(start)
            + "; it lasts as long as the card says, and the times of its results are shifted");
  }

  private double shifted(double time) {
    return BigDecimal.valueOf(time).add(shift).doubleValue();
  }

  private void step(Card card, CaseMap time) {
    card.named(",,, the integration tolerance,,,,,, iprint");
    if (card.has(4)) {
      bridgeJump(card.pick(4), card.real(4));
    }
    times.start(
        time, card.pick(4), Optional.of(shifted(card.real(4))).filter(start -> card.has(4)));
    double end = shifted(card.needed(5, "the final time"));
    time.set("step", card.needed(6, "the time step"))
        .set("method", NachosDeck.word(card, 1, "EULER", "TRAPEZOID").toLowerCase(Locale.ROOT))
        .setUnlessZero("until_steady", card.real(8));
    int most = card.whole(7, "the number of steps", 0, Integer.MAX_VALUE);
    if (card.has(2) && NachosDeck.word(card, 2, "FIXSTEP", "AUTOSTEP").equals("AUTOSTEP")) {
      time.set("tolerance", card.real(3) == 0 ? 1e-3 : card.real(3));
      times.endAdaptive(time, card, end);
      if (most != 0) {
        draft.noEffect(
            card.pick(7),
            "the number of steps, since the steps that adapt are Quartet's own; the solve goes on"
                + " to its final time");
      }
    } else {
      times.endFixed(
          time,
          card,
          end,
          card.real(6),
          most == 0 ? USUAL_STEPS : most,
          most == 0 ? "the default of no.steps" : "no.steps");
    }
  }
}
