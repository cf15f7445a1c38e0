package dev.quartet.formats.internal.deck.nachos;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.Cards;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.OutsideMesh;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.List;

/** Translates the commands of a NACHOS II deck. */
public final class NachosDeck {
  private static final String[] COMMANDS = {
    "MATERIALS",
    "MESH",
    "ELEMENTS",
    "FORMKF",
    "OUTPUT",
    "SOLVE",
    "STREAM",
    "FLUX",
    "PLOT",
    "PLOTSET",
    "POST",
    "STOP"
  };

  private record Command(Card card, List<Card> body) {}

  private final CaseDraft draft;
  private final List<Command> commands = new ArrayList<>();

  private NachosDeck(CaseDraft draft) {
    this.draft = draft;
  }

  public static void translate(String text, CaseDraft draft) {
    text.lines()
        .findFirst()
        .filter(line -> line.startsWith("$"))
        .ifPresent(line -> draft.title(line.substring(1)));
    NachosDeck deck = new NachosDeck(draft);
    deck.read(Cards.freeField(text, draft.options().deck()));
    deck.write();
  }

  /** One of some words, of which NACHOS compares ten letters. */
  static String word(Card card, int index, String... words) {
    String given = card.word(index).substring(0, Math.min(10, card.word(index).length()));
    if (!List.of(words).contains(given)) {
      throw card.error(
          "NACHOS has no "
              + Spelling.quote(card.text(index))
              + " here; "
              + Spelling.advice(given, List.of(words)));
    }
    return given;
  }

  /** Whether a field that is either left out or one word has that word. */
  static boolean says(Card card, int index, String word) {
    return card.has(index) && word(card, index, word).equals(word);
  }

  private void read(Cards all) {
    Cards cards =
        all.where(
            card -> {
              if (!card.has(0)) {
                draft.noEffect(
                    card, "a line whose first field is empty, which NACHOS drops; write 0 there");
              }
              return card.has(0);
            });
    for (String name = ""; !name.equals("STOP"); ) {
      Card card = cards.next("its STOP card");
      name = word(card, 0, COMMANDS);
      boolean alone =
          name.matches("FORMKF|STREAM|PLOTSET|STOP")
              || (name.equals("PLOT")
                  && word(
                          card,
                          1,
                          "POINTS",
                          "ELEMENTS",
                          "OUTLINE",
                          "CONTOUR",
                          "VECTOR",
                          "HISTORY",
                          "PROFILE")
                      .matches("POINTS|ELEMENTS|OUTLINE"));
      commands.add(
          new Command(
              card, alone ? List.of() : cards.until(next -> next.word(0).equals("END"), card)));
    }
    cards.peek().ifPresent(card -> draft.noEffect(card, "the cards after STOP"));
  }

  private List<Command> all(String pattern) {
    return commands.stream().filter(command -> command.card.word(0).matches(pattern)).toList();
  }

  private Command one(String name) {
    if (all(name).size() != 1) {
      throw (all(name).isEmpty() ? all("STOP").get(0) : all(name).get(1))
          .card.error("a deck needs one " + name + " command, and this has " + all(name).size());
    }
    return all(name).get(0);
  }

  private void write() {
    Command mesh = one("MESH");
    Command listed = one("ELEMENTS");
    NachosElements elements =
        new NachosElements(listed.card, NachosMaterial.read(one("MATERIALS").body, draft), draft);
    if (word(mesh.card, 1, "INTERNAL", "EXTERNAL").equals("INTERNAL")) {
      elements.build(
          listed.card,
          listed.body,
          new NachosGrid(mesh.card, new Cards(mesh.body, listed.card.place()), draft),
          draft.problems());
    } else {
      mesh.body.forEach(card -> word(card, 0, "GENESIS", "EXODUS"));
      elements.adopt(
          listed.body, OutsideMesh.of(mesh.card, draft.options(), false), draft.problems());
    }
    NachosProblem problem = new NachosProblem(one("FORMKF").card.endingBefore(8), elements, draft);
    problem.write();
    NachosOutput output = new NachosOutput(problem, new NachosConditions(problem).write());
    NachosSolve solve = new NachosSolve(problem);
    all("SOLVE")
        .forEach(command -> draft.problems().attempt(() -> solve.add(command.card, command.body)));
    if (all("SOLVE").stream().allMatch(command -> command.body.isEmpty())) {
      throw one("STOP")
          .card
          .error("the deck solves nothing; add SOLVE with a STEADY or TRANSIENT card");
    }
    all("OUTPUT|STREAM|FLUX|PLOT|PLOTSET|POST")
        .forEach(
            command -> draft.problems().attempt(() -> output.take(command.card, command.body)));
    elements.mesh.finish(draft.root());
  }
}
