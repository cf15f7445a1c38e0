package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.model.internal.input.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Translates COYOTE's POST block into output fields under COYOTE's names, and output times. */
final class CoyotePost {
  static final String KEYWORDS =
      "NODAL DATA, ELEMENT DATA, CHEMISTRY DATA, GLOBAL DATA, OUTPUT FREQUENCY, OUTPUT TIMES,"
          + " OUTPUT TIME STEP";
  private static final int MOST_TIMES = 10_000;

  private final CoyoteBlock block;
  private final CoyoteProblem problem;
  private final CaseDraft draft;
  private final Map<Double, Card> times = new TreeMap<>();

  CoyotePost(CoyoteBlock block, CoyoteProblem problem, CaseDraft draft) {
    this.block = block;
    this.problem = problem;
    this.draft = draft;
  }

  void write(CoyoteSolution stages) {
    CaseMap results = draft.subsystem("heat").in("results").set("TEMP", "T");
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
          if (card.word(0).length() > 3 && CoyoteBlock.says(card, 0, "GASFRAC")) {
            results.set(
                card,
                "GASFRAC",
                CaseMap.byRegion(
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
                card.pick(0),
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
    block.number("OUTPUT TIME STEP").ifPresent(interval -> writeEvery(interval, stages));
    block
        .all("OUTPUT TIMES")
        .forEach(
            card ->
                Arrays.stream(card.reals(0, card.size())).forEach(time -> times.put(time, card)));
    if (!times.isEmpty()) {
      draft.output().set(times.values().iterator().next(), "times", List.copyOf(times.keySet()));
    }
  }

  /**
   * COYOTE counts output times from the initial time, but {@code output.interval} counts them from
   * 0.
   */
  private void writeEvery(double interval, CoyoteSolution stages) {
    Card card = block.needed("OUTPUT TIME STEP");
    double start = stages.times.origin();
    double count = (stages.times.end() - start) / interval;
    if (interval <= 0 || Math.abs(Math.IEEEremainder(start, interval)) < 1e-9 * interval) {
      draft.output().set(card, "interval", interval);
    } else if (count > MOST_TIMES) {
      draft.output().set(card, "interval", interval);
      draft.warn(
          card,
          "fields are written at the multiples of this interval, counted from 0 and not from the"
              + " initial time");
    } else {
      IntStream.rangeClosed(1, (int) count + 1)
          .forEach(n -> times.put(start + CaseMap.multiple(interval, n), card));
    }
  }

  private void nodal(Card card, CaseMap results) {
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
