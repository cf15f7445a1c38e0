package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.model.internal.physics.StandardFields;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Translates the chemical kinetics of a reactive COYOTE material. */
final class CoyoteReactions {
  private static final int MOST = 1000;

  private final CoyoteBlock block;
  private final Card mixture;
  private final CaseDraft draft;
  private final List<String> species;
  private final int count;

  CoyoteReactions(CoyoteBlock block, Card mixture, CaseDraft draft) {
    this.block = block;
    this.mixture = mixture;
    this.draft = draft;
    int speciesCount = mixture.whole(0, "the number of species", 1, MOST);
    count = mixture.whole(1, "the number of reactions", 1, MOST);
    Card names = counted(block.needed("SPECIES"), speciesCount);
    species = IntStream.range(0, speciesCount).mapToObj(i -> variable(names.word(i))).toList();
    if (Set.copyOf(species).size() < speciesCount) {
      throw names.error("two species have one name; rename one");
    }
  }

  /** The name of a species in expressions and results. */
  static String variable(String name) {
    String plain = CaseDraft.identifier(name);
    return StandardFields.isFree(plain) ? plain : "N_" + plain;
  }

  void write(CaseMap keys) {
    Optional<Card> start =
        block.one("INITIAL CONCENTRATION").map(card -> card.endingBefore(species.size()));
    IntStream.range(0, species.size())
        .forEach(
            i ->
                keys.in("species")
                    .set(species.get(i), start.map(card -> card.real(i)).orElse(0.0)));
    block
        .number("CHEMISTRY ACTIVATION TEMPERATURE")
        .ifPresent(value -> keys.setUnlessZero("activation_temperature", value));
    block
        .one("SPECIES PHASE")
        .map(card -> counted(card, species.size()))
        .ifPresent(
            card -> {
              List<String> gases =
                  IntStream.range(0, species.size())
                      .filter(i -> CoyoteBlock.choice(card, i, "GAS", "CONDENSED").equals("GAS"))
                      .mapToObj(species::get)
                      .toList();
              if (gases.isEmpty()) {
                draft.noEffect(card, "SPECIES PHASE, since no species is a GAS");
                return;
              }
              keys.set(card, "gases", gases);
              block.copy("FRACTION CONDENSED", keys, "condensed_fraction");
            });
    double[][] coefficients = bySpecies("STOICHIOMETRIC COEFFICIENTS");
    for (int reaction = 0; reaction < count; reaction++) {
      CaseMap step = keys.add(mixture, "steps");
      for (int i = 0; i < species.size(); i++) {
        if (coefficients[i][reaction] != 0) {
          step.in(coefficients[i][reaction] < 0 ? "from" : "to")
              .set(species.get(i), Math.abs(coefficients[i][reaction]));
        }
      }
      if (mixture.has(2)) {
        CoyoteBlock.choice(mixture, 2, "USER");
        step.set(
            "rate",
            draft.subroutine(
                mixture,
                "USRRR" + (reaction + 1),
                block.opener.word(1),
                "the rate of reaction " + (reaction + 1) + ", by T and the species"));
      } else {
        arrhenius(step, reaction, coefficients);
      }
      step.setUnlessZero("heat", byReaction("ENERGY RELEASE", reaction));
    }
  }

  private void arrhenius(CaseMap step, int reaction, double[][] coefficients) {
    boolean logarithmic =
        block.all("PREEXPONENTIAL FACTOR").isEmpty()
            && !block.all("LPREEXPONENTIAL FACTOR").isEmpty();
    double factor =
        counted(
                block.needed(logarithmic ? "LPREEXPONENTIAL FACTOR" : "PREEXPONENTIAL FACTOR"),
                count)
            .real(reaction);
    step.set("pre_exponential", logarithmic ? "exp(" + CaseMap.text(factor) + ")" : factor)
        .setUnlessZero("activation_energy", byReaction("ACTIVATION ENERGY", reaction))
        .setUnlessZero("temperature_exponent", byReaction("STERIC COEFFICIENTS", reaction));
    if (step.has("activation_energy") && !draft.root().in("constants").has("gas_constant")) {
      throw mixture.error("COYOTE has no units, so the problem needs a GAS CONSTANT card; add it");
    }
    double[][] orders = bySpecies("CONCENTRATION EXPONENTS");
    IntStream.range(0, species.size())
        .filter(i -> orders[i][reaction] != Math.max(0, -coefficients[i][reaction]))
        .forEach(i -> step.in("orders").set(species.get(i), orders[i][reaction]));
  }

  private double byReaction(String keyword, int reaction) {
    return block.one(keyword).map(card -> card.endingBefore(count).real(reaction)).orElse(0.0);
  }

  private double[][] bySpecies(String keyword) {
    double[][] rows = new double[species.size()][count];
    Set<Integer> given = new HashSet<>();
    for (Card card : block.all(keyword)) {
      int number = card.whole(0, "the species", 1, rows.length);
      if (!given.add(number)) {
        throw card.error(
            "another " + keyword + " card is for species " + number + "; keep one of the two");
      }
      rows[number - 1] = card.endingBefore(1 + count).reals(1, count);
    }
    return rows;
  }

  private static Card counted(Card card, int count) {
    if (card.size() != count) {
      throw card.error(
          "REACTIVE MIXTURE calls for " + count + " entries here, but there are " + card.size());
    }
    return card;
  }
}
