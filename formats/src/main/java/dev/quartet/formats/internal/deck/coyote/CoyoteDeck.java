package dev.quartet.formats.internal.deck.coyote;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.Cards;
import dev.quartet.formats.internal.deck.CaseDraft;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Translates the blocks of a COYOTE II deck, which may come in any order. */
public final class CoyoteDeck {
  private final CaseDraft draft;
  private final CoyoteValues values;
  private final Map<String, CoyoteMaterial> materials = new LinkedHashMap<>();
  private final Map<Integer, CoyoteBlock> solutions = new TreeMap<>();
  private final Map<String, List<Card>> merged = new HashMap<>();
  private final Map<String, Card> openers = new HashMap<>();

  private CoyoteDeck(CaseDraft draft) {
    this.draft = draft;
    values = new CoyoteValues(draft);
  }

  public static void translate(String text, CaseDraft draft) {
    Cards cards = Cards.freeField(text, draft.options().deck());
    CoyoteDeck deck = new CoyoteDeck(draft);
    while (true) {
      Card opener = cards.next("its STOP card");
      String kind =
          CoyoteBlock.choice(
              opener,
              0,
              "TITLE",
              "MATERIAL",
              "PROBLEM DEFINITION",
              "SOLUTION",
              "POST",
              "TIME FUNCTION",
              "VARIABLE FUNCTION",
              "USER CONSTANTS",
              "STOP",
              "EXIT");
      if (kind.equals("STOP") || kind.equals("EXIT")) {
        cards.peek().ifPresent(card -> draft.noEffect(card, "the cards after " + kind));
        deck.write(opener);
        return;
      }
      List<Card> body =
          cards.until(
              card ->
                  card.word(0).startsWith("END")
                      && (!kind.equals("TITLE")
                          || "ENDTITLE".startsWith(card.word(0) + card.word(1))),
              opener);
      draft.problems().attempt(() -> deck.take(kind, opener, body));
    }
  }

  private void take(String kind, Card opener, List<Card> body) {
    switch (kind) {
      case "TITLE" -> body.stream().limit(1).forEach(card -> draft.title(card.line()));
      case "MATERIAL" -> {
        if (materials.put(
                    opener.endingBefore(3).word(1),
                    new CoyoteMaterial(
                        new CoyoteBlock(opener, body, CoyoteMaterial.KEYWORDS, draft),
                        values,
                        draft))
                != null
            || !opener.has(1)) {
          throw opener.error("a material needs a name of its own; give it one");
        }
      }
      case "SOLUTION" -> {
        if (solutions.put(
                opener.whole(1), new CoyoteBlock(opener, body, CoyoteSolution.KEYWORDS, draft))
            != null) {
          throw opener.error("another solution block has this number; number them from 1");
        }
      }
      case "TIME FUNCTION", "VARIABLE FUNCTION" ->
          values.define(opener, kind.startsWith("TIME"), body);
      case "USER CONSTANTS" -> {
        CoyoteBlock block = new CoyoteBlock(opener, body, "USER REAL, USER INTEGER", draft);
        Stream.of("REAL", "INTEGER")
            .forEach(
                type ->
                    block.each(
                        "USER " + type,
                        card ->
                            draft
                                .root()
                                .in("parameters")
                                .set(
                                    card,
                                    type.charAt(0)
                                        + "CONST"
                                        + card.whole(0, "the index", 1, Integer.MAX_VALUE),
                                    card.endingBefore(2).needed(1, "the value"))));
      }
      default -> {
        openers.putIfAbsent(kind, opener);
        merged.computeIfAbsent(kind, key -> new ArrayList<>()).addAll(body);
      }
    }
  }

  private void write(Card stop) {
    if (!openers.containsKey("PROBLEM DEFINITION") || solutions.isEmpty()) {
      throw stop.error(
          "the deck needs a PROBLEM DEFINITION block and a SOLUTION block; add what is missing");
    }
    CoyoteProblem problem =
        new CoyoteProblem(
            block("PROBLEM DEFINITION", CoyoteProblem.KEYWORDS, stop), materials, values, draft);
    problem.block.listIdle();
    CoyoteSolution stages = new CoyoteSolution(draft, problem.enclosures);
    solutions
        .values()
        .forEach(
            block ->
                draft
                    .problems()
                    .attempt(
                        () ->
                            stages.add(block, block.equals(solutions.values().iterator().next()))));
    new CoyotePost(block("POST", CoyotePost.KEYWORDS, stop), problem, draft).write();
  }

  private CoyoteBlock block(String kind, String keywords, Card fallback) {
    return new CoyoteBlock(
        openers.getOrDefault(kind, fallback),
        merged.getOrDefault(kind, List.of()),
        keywords,
        draft);
  }
}
