package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.StageTimes;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Translates COYOTE's SOLUTION blocks into stages. */
final class CoyoteSolution {
  static final String KEYWORDS =
      """
      RESTART TIME, RESTART STEP, ITERATIVE METHOD, INTEGRATION METHOD, CAPACITANCE MATRIX, TIME STEP OPTION, INTEGRATION TOLERANCE,
      NORM TEMPERATURE, TIME STEP FACTOR, TIME STEP, INITIAL TIME, FINAL TIME, NUMBER TIME STEPS, ABSOLUTE TEMPERATURE LIMIT,
      MINIMUM TIME STEP, MAXIMUM TIME STEP, MAXIMUM TEMPERATURE STEP, CHEMISTRY STEP MULTIPLIER, CONVERGENCE TOLERANCE, RELAXATION FACTOR,
      MAXIMUM ITERATIONS, PRINTED OUTPUT, RADIATION SOLUTION, VIEWFACTOR UPDATE, MATRIX SOLVER, PRECONDITIONER TYPE, L2 NORM,
      RESIDUAL NORM, MAXIMUM MATRIX ITERATIONS, EPSILON MINIMUM, EPSILON MAXIMUM, MINIMUM CHEMISTRY TIMESTEP, PERCENTAGE ASYMPTOTICS,
      TOLERANCE ASYMPTOTICS
      """;

  private static final int USUAL_STEPS = 1000;

  final StageTimes times;
  private final CaseDraft draft;
  private final CoyoteProblem problem;
  private final Set<Boolean> lumpings = new HashSet<>();
  private Optional<Double> restartTime = Optional.empty();

  /** For each transient block, the time between updates of the view factors; 0 if it gives none. */
  private final Map<Card, Double> viewFactorIntervals = new LinkedHashMap<>();

  CoyoteSolution(CaseDraft draft, CoyoteProblem problem) {
    this.draft = draft;
    this.problem = problem;
    times = new StageTimes(draft);
  }

  void add(CoyoteBlock block, boolean first) {
    CaseMap stage = draft.root().add(block.opener, "solve");
    if (first) {
      restart(block);
    } else {
      block
          .one("RESTART TIME")
          .or(() -> block.one("RESTART STEP"))
          .ifPresent(
              card -> {
                throw card.unsupported(
                    "a RESTART after another SOLUTION block",
                    "put this block in a deck of its own");
              });
    }
    if (CoyoteBlock.choice(block.opener, 2, "TIME DEPENDENT", "TIME INDEPENDENT")
        .equals("TIME DEPENDENT")) {
      step(block, stage.in("time"));
      if (!problem.enclosures.all().isEmpty()) {
        noteRenewal(block);
      }
    }
    block.reportUnread();
  }

  private void noteRenewal(CoyoteBlock block) {
    Optional<Card> update = block.one("VIEWFACTOR UPDATE");
    Optional<Card> byTime =
        update.filter(card -> CoyoteBlock.choice(card, 0, "STEP", "TIME").equals("TIME"));
    viewFactorIntervals.put(
        byTime.orElse(block.opener), byTime.map(card -> card.real(1)).orElse(0.0));
    if (byTime.isEmpty()) {
      update.ifPresent(
          card ->
              draft.noEffect(
                  card,
                  "VIEWFACTOR UPDATE by STEP; they are renewed when the geometry has changed"));
    }
  }

  /** An enclosure has one update interval for the whole run, so the shortest is taken. */
  void finish() {
    double least =
        viewFactorIntervals.values().stream().mapToDouble(interval -> interval).min().orElse(0);
    viewFactorIntervals.forEach(
        (card, interval) -> {
          if (interval > least) {
            draft.noEffect(card, "VIEWFACTOR UPDATE, since another block renews them more often");
          } else if (interval != 0) {
            problem.enclosures.all().forEach(keys -> keys.set(card, "update_interval", interval));
          }
        });
  }

  private void restart(CoyoteBlock block) {
    block
        .one("RESTART TIME")
        .or(() -> block.one("RESTART STEP"))
        .ifPresent(
            card -> {
              Path file = draft.results(card, "restart", "the results to start from");
              if (problem.regions.values().stream().anyMatch(CoyoteMaterial::isReactive)) {
                draft.warn(
                    card,
                    "only the temperature is restarted; species begin at their INITIAL"
                        + " CONCENTRATION");
              }
              restartTime =
                  Optional.of(
                      block.all("RESTART TIME").isEmpty()
                          ? CaseDraft.timeOf(card, file, card.whole(0))
                          : card.real(0));
              draft
                  .subsystem("heat")
                  .set(
                      card,
                      "initial",
                      new CaseMap(card.place())
                          .set("file", file.toString())
                          .set("time", restartTime.get()));
            });
  }

  private void step(CoyoteBlock block, CaseMap time) {
    if (restartTime.isPresent()) {
      times.start(time, block.opener, restartTime);
      restartTime = Optional.empty();
    } else {
      times.start(
          time,
          block.one("INITIAL TIME").orElse(block.opener).slice(0, 1),
          block.number("INITIAL TIME"));
    }
    Stream.of("FINAL TIME", "TIME STEP").forEach(block::needed);
    block.copy("TIME STEP", time, "step");
    block.copy("CONVERGENCE TOLERANCE", time, "until_steady");
    Optional<Card> integration = block.one("INTEGRATION METHOD");
    String method =
        integration
            .map(card -> CoyoteBlock.choice(card, 0, "EULER", "TRAPEZOID", "EXPLICIT"))
            .orElse("TRAPEZOID");
    time.set("method", method.toLowerCase(Locale.ROOT));
    boolean explicit = method.equals("EXPLICIT");
    boolean adapts =
        block
                .one("TIME STEP OPTION")
                .filter(card -> CoyoteBlock.choice(card, 0, "FIXED", "AUTOSTEP").equals("FIXED"))
                .isEmpty()
            && integration
                .filter(
                    card ->
                        !explicit
                            && card.has(1)
                            && CoyoteBlock.choice(card, 1, "PREDICT", "NOPREDICT")
                                .equals("NOPREDICT"))
                .isEmpty();
    end(block, time, adapts);
    if (adapts) {
      adapt(block, time, explicit);
    }
    block
        .number("ABSOLUTE TEMPERATURE LIMIT")
        .ifPresent(
            limit -> time.set("stop_ends", "run").in("stop_above").set("temperature", limit));
    boolean lumped =
        explicit
            || block
                .one("CAPACITANCE MATRIX")
                .filter(
                    card -> CoyoteBlock.choice(card, 0, "CONSISTENT", "LUMPED").equals("LUMPED"))
                .isPresent();
    if (lumpings.add(lumped) && lumpings.size() > 1) {
      draft
          .problems()
          .warn(block.opener.place(), "the capacitance is lumped in one block, and so in all");
    }
    if (lumped) {
      draft.subsystem("heat").set("lumped", true);
    }
  }

  private void end(CoyoteBlock block, CaseMap time, boolean adapts) {
    Card card = block.needed("FINAL TIME");
    double end = block.number("FINAL TIME").orElseThrow();
    Optional<Card> limit = block.one("NUMBER TIME STEPS");
    if (adapts) {
      limit.ifPresent(
          given ->
              draft.noEffect(
                  given,
                  "NUMBER TIME STEPS, since the steps that adapt are Quartet's own; the block goes"
                      + " on to its FINAL TIME"));
      times.endAdaptive(time, card, end);
    } else {
      times.endFixed(
          time,
          card,
          end,
          block.number("TIME STEP").orElseThrow(),
          limit
              .map(
                  given ->
                      given.endingBefore(1).whole(0, "the number of steps", 1, Integer.MAX_VALUE))
              .orElse(USUAL_STEPS),
          limit.isPresent() ? "NUMBER TIME STEPS" : "the default of NUMBER TIME STEPS");
    }
  }

  private static void adapt(CoyoteBlock block, CaseMap time, boolean explicit) {
    if (explicit) {
      time.set(
          "step",
          block.number("MAXIMUM TIME STEP").orElse(1e4 * block.number("TIME STEP").orElseThrow()));
      block.copy("TIME STEP FACTOR", time, "safety");
    } else {
      time.set("tolerance", 1e-4);
      block.copy("INTEGRATION TOLERANCE", time, "tolerance");
      block.copy("MINIMUM TIME STEP", time, "min_step");
      block.copy("MAXIMUM TIME STEP", time, "max_step");
    }
    block
        .number("MAXIMUM TEMPERATURE STEP")
        .ifPresent(
            change ->
                time.in(block.needed("MAXIMUM TEMPERATURE STEP"), "max_change")
                    .set("temperature", change));
  }
}
