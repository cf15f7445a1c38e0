package dev.quartet.decks.internal.coupleflo;

import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.StageTimes;
import java.nio.file.Path;
import java.util.Optional;

/** Translates cards 11 to 17 of PLAST9: the restart and the time stepping. */
record CouplefloSteps(Plast9 deck, CaseDraft draft) {
  void write() {
    Optional<Double> start =
        deck.restart.whole(0, "the flag of a restart", 0, 1) == 1
            ? Optional.of(restart())
            : Optional.empty();
    if (!deck.isTransient()) {
      return;
    }
    CaseMap time =
        draft.root().in("solve").in(deck.limits, "time").set("step", deck.limits.real(2));
    StageTimes times = new StageTimes(draft);
    times.start(time, deck.restart, start);
    double end = deck.limits.real(0);
    int most = deck.controls.whole(4, "MNI", 0, Integer.MAX_VALUE);
    boolean limitsMotion = movesMesh() && deck.limits.real(1) > 0;
    if (limitsMotion) {
      time.in("max_change").set("displacement", deck.limits.real(1));
    }
    if (most == 0) {
      times.endAdaptive(time, deck.limits, end);
    } else if (!limitsMotion) {
      times.endFixed(time, deck.controls, end, deck.limits.real(2), most, "MNI");
    } else if (CaseMap.multiple(deck.limits.real(2), most) < end - times.origin()) {
      time.set("end", end).set("max_steps", most);
      draft.warn(
          deck.controls,
          "MNI allows "
              + most
              + " steps, so the run ends before t = "
              + CaseMap.text(end)
              + ", at a time that depends on DUMAX; raise it to go further");
    } else {
      times.endAdaptive(time, deck.limits, end);
      draft.noEffect(
          deck.controls.pick(4),
          "MNI, since the steps that DUMAX shortens are Quartet's own; the run goes on to its final"
              + " time");
    }
    draft.output().set("every", Math.max(1, deck.printing.whole(1)));
  }

  private boolean movesMesh() {
    return deck.flows() && deck.isLagrangian() && deck.isTransient();
  }

  /** Returns the time to go on from. A creeping flow needs no initial value. */
  private double restart() {
    if (movesMesh() && !deck.releases.isEmpty()) {
      throw deck.restart.unsupported(
          "a restart on a moving mesh with released nodes, since results do not hold their gaps",
          "set this to 0, and go on from Quartet's own checkpoint with --restart");
    }
    Path file = draft.results(deck.restart, "restart", "the results that TAPE8 would hold");
    int increments = deck.restart.whole(1, "NINCR", 0, Integer.MAX_VALUE);
    // The results of a transient begin with its initial state, which is no increment.
    double time =
        CaseDraft.timeOf(
            deck.restart, file, deck.isTransient() && increments > 0 ? increments + 1 : 0);
    CaseMap start =
        new CaseMap(deck.restart.place()).set("file", file.toString()).set("time", time);
    if (deck.conducts()) {
      draft.subsystem("heat").set("initial", start);
    }
    if (movesMesh()) {
      draft.subsystem("flow").set("initial_displacement", start);
    }
    return time;
  }
}
