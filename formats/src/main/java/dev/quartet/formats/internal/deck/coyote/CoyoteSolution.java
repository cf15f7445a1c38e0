package dev.quartet.formats.internal.deck.coyote;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.Keys;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The SOLUTION blocks, which become stages. */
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

  private final CaseDraft draft;
  private final List<Keys> enclosures;
  private final Set<Boolean> lumpings = new HashSet<>();
  private Optional<Double> restartTime = Optional.empty();
  private Optional<Double> end = Optional.empty();

  CoyoteSolution(CaseDraft draft, List<Keys> enclosures) {
    this.draft = draft;
    this.enclosures = enclosures;
  }

  void add(CoyoteBlock block, boolean first) {
    Keys stage = draft.root().add(block.opener, "solve");
    if (first) {
      restart(block);
    }
    block
        .one("VIEWFACTOR UPDATE")
        .filter(
            card ->
                !enclosures.isEmpty() && CoyoteBlock.choice(card, 0, "STEP", "TIME").equals("TIME"))
        .ifPresentOrElse(
            card -> enclosures.forEach(keys -> keys.set(card, "update_interval", card.real(1))),
            () ->
                block
                    .one("VIEWFACTOR UPDATE")
                    .ifPresent(
                        card ->
                            draft.noEffect(
                                card,
                                "VIEWFACTOR UPDATE; they are renewed when the geometry has"
                                    + " changed")));
    if (CoyoteBlock.choice(block.opener, 2, "TIME DEPENDENT", "TIME INDEPENDENT")
        .equals("TIME DEPENDENT")) {
      step(block, stage.in("time"));
    }
    block.listIdle();
  }

  private void restart(CoyoteBlock block) {
    block
        .one("RESTART TIME")
        .or(() -> block.one("RESTART STEP"))
        .ifPresent(
            card -> {
              Path file = draft.results(card, "restart", "the results to start from");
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
                      new Keys(card.place())
                          .set("file", file.toString())
                          .set("time", restartTime.get()));
            });
  }

  private void step(CoyoteBlock block, Keys time) {
    if (end.isEmpty()) {
      time.setUnlessZero("start", restartTime.or(() -> block.number("INITIAL TIME")).orElse(0.0));
    } else if (block.number("INITIAL TIME").filter(start -> !start.equals(end.get())).isPresent()) {
      throw block
          .needed("INITIAL TIME")
          .unsupported(
              "a jump in time between blocks",
              "remove the card, to go on from " + Keys.text(end.get()));
    }
    Stream.of("FINAL TIME", "TIME STEP").forEach(block::needed);
    block.copy("FINAL TIME", time, "end");
    block.copy("TIME STEP", time, "step");
    end = block.number("FINAL TIME");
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
    if (adapts) {
      adapt(block, time, explicit);
    }
    // Adapting steps are not COYOTE's, so its default for their number would end a run at another
    // time.
    if (!adapts
        && (block.number("FINAL TIME").orElseThrow() / block.number("TIME STEP").orElseThrow())
            > USUAL_STEPS * (1 + 1e-9)
        && block.all("NUMBER TIME STEPS").isEmpty()) {
      time.set("max_steps", USUAL_STEPS);
      draft
          .problems()
          .warn(
              block.opener.place(),
              "without NUMBER TIME STEPS the block ends after " + USUAL_STEPS + " steps");
    }
    block.copy("NUMBER TIME STEPS", time, "max_steps");
    block.copy("CONVERGENCE TOLERANCE", time, "until_steady");
    block
        .number("ABSOLUTE TEMPERATURE LIMIT")
        .ifPresent(limit -> time.in("stop_above").set("temperature", limit));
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

  private static void adapt(CoyoteBlock block, Keys time, boolean explicit) {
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
