package dev.quartet.formats.internal.deck.coyote;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.Keys;
import dev.quartet.model.internal.input.Spelling;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The POST block: results under COYOTE's names, and their times. */
record CoyotePost(CoyoteBlock block, CoyoteProblem problem, CaseDraft draft) {
  static final String KEYWORDS =
      "NODAL DATA, ELEMENT DATA, CHEMISTRY DATA, GLOBAL DATA, OUTPUT FREQUENCY, OUTPUT TIMES,"
          + " OUTPUT TIME STEP";

  void write() {
    Keys results = draft.subsystem("heat").in("results").set("TEMP", "T");
    eachName("NODAL DATA", card -> nodal(card, results));
    eachName(
        "ELEMENT DATA",
        card ->
            results.set(
                card,
                CoyoteBlock.choice(card, 0, "STATUS"),
                problem.losesElements() ? "1 - element_status" : 0));
    eachName(
        "CHEMISTRY DATA",
        card -> {
          if (CoyoteBlock.says(card, 0, "GASFRAC") && card.word(0).length() > 3) {
            results.set(
                card,
                "GASFRAC",
                Keys.byRegion(
                    card.place(),
                    problem.regions,
                    material -> material.hasGases() ? "gas_fraction" : 0));
          } else if (problem.regions.values().stream()
              .flatMap(material -> material.block().all("SPECIES").stream())
              .flatMap(names -> names.fields().stream())
              .noneMatch(card.text(0)::equalsIgnoreCase)) {
            throw card.error(
                "no material has the species " + Spelling.quote(card.text(0)) + "; remove it");
          }
        });
    eachName(
        "GLOBAL DATA",
        card -> {
          if (card.word(0).matches("TIMESTEP|CGITER")) {
            draft.noEffect(
                card,
                card.word(0) + "; monitors.csv has the times, and summary.json the iterations");
          } else if (!draft.root().in("monitors").has(card.word(0))) {
            throw card.error(
                "there is no "
                    + Spelling.quote(card.text(0))
                    + "; TP1 and on come from SPECIAL OUTPUT, and QN1 and on from HEAT FLUX");
          }
        });
    block
        .number("OUTPUT FREQUENCY")
        .ifPresent(every -> block.copy("OUTPUT FREQUENCY", draft.output(), "every"));
    block
        .number("OUTPUT TIME STEP")
        .ifPresent(interval -> block.copy("OUTPUT TIME STEP", draft.output(), "interval"));
    block
        .one("OUTPUT TIMES")
        .ifPresent(card -> draft.output().set(card, "times", card.reals(0, card.size())));
  }

  private void nodal(Card card, Keys results) {
    if (card.word(0).matches("DISPL[XYZ]")) {
      results.set(
          card,
          card.word(0),
          problem.moves()
              ? "displacement_" + card.word(0).substring(5).toLowerCase(Locale.ROOT)
              : 0);
      return;
    }
    String name =
        CoyoteBlock.choice(
            card, 0, "TEMPERATURE", "TDOT", "QXFLUX", "QYFLUX", "QZFLUX", "HFUNCTION");
    if (name.startsWith("Q")) {
      results.set(card, name, "heat_flux_" + name.substring(1, 2).toLowerCase(Locale.ROOT));
    } else if (name.equals("TDOT")) {
      results.set(card, name, "T_rate");
    } else if (name.equals("HFUNCTION") && !results.has("HFUN")) {
      results.set(card, "HFUN", "heat_function");
    }
  }

  private void eachName(String keyword, Consumer<Card> action) {
    block.each(
        keyword, card -> IntStream.range(0, card.size()).mapToObj(card::from).forEach(action));
  }
}
