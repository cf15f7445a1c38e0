package dev.quartet.decks.internal.coyote;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
    Cards cards = draft.freeField(text);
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
        cards.useRest();
        deck.write(opener);
        return;
      }
      List<Card> body = cards.until(card -> ends(card, kind), opener);
      draft.problems().attempt(() -> deck.take(kind, opener, body));
    }
  }

  /** Any words may follow END, but in a title only the block's name. */
  private static boolean ends(Card card, String kind) {
    boolean ends =
        card.peek(0).startsWith("END")
            && (!kind.equals("TITLE") || "ENDTITLE".startsWith(card.peek(0) + card.peek(1)));
    if (ends || kind.equals("TITLE")) {
      card.use();
    }
    return ends;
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
        block.each("USER REAL", card -> defineConstant(card, "RCONST"));
        block.each("USER INTEGER", card -> defineConstant(card, "ICONST"));
      }
      default -> {
        if (kind.equals("PROBLEM DEFINITION") && opener.has(2)) {
          CoyoteBlock.choice(opener, 2, "EXODUS");
        }
        openers.putIfAbsent(kind, opener);
        merged.computeIfAbsent(kind, key -> new ArrayList<>()).addAll(body);
      }
    }
  }

  private void defineConstant(Card card, String vector) {
    String name = vector + card.whole(0, "the index", 1, Integer.MAX_VALUE);
    if (draft.root().in("parameters").has(name)) {
      throw card.error("another card gives " + name + "; keep one of the two");
    }
    draft.root().in("parameters").set(card, name, card.endingBefore(2).needed(1, "the value"));
  }

  private void write(Card stop) {
    if (!openers.containsKey("PROBLEM DEFINITION") || solutions.isEmpty()) {
      throw stop.error(
          "the deck needs a PROBLEM DEFINITION block and a SOLUTION block; add what is missing");
    }
    CoyoteProblem problem =
        new CoyoteProblem(
            block("PROBLEM DEFINITION", CoyoteProblem.KEYWORDS, stop), materials, values, draft);
    problem.block.reportUnread();
    CoyoteSolution stages = new CoyoteSolution(draft, problem);
    solutions
        .values()
        .forEach(
            block ->
                draft
                    .problems()
                    .attempt(
                        () ->
                            stages.add(block, block.equals(solutions.values().iterator().next()))));
    stages.finish();
    solutions.forEach(
        (number, block) -> {
          if (number != 1 && !solutions.containsKey(number - 1)) {
            draft.warn(
                block.opener,
                "SOLUTION blocks are numbered from 1 without gaps, but none comes just before this;"
                    + " they run in the order of their numbers");
          }
        });
    new CoyotePost(block("POST", CoyotePost.KEYWORDS, stop), problem, draft).write(stages);
    values.listUnused();
  }

  private CoyoteBlock block(String kind, String keywords, Card fallback) {
    return new CoyoteBlock(
        openers.getOrDefault(kind, fallback),
        merged.getOrDefault(kind, List.of()),
        keywords,
        draft);
  }
}
