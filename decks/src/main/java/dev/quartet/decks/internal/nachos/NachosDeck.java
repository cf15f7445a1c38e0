package dev.quartet.decks.internal.nachos;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.ExternalMesh;
import dev.quartet.decks.internal.common.MeshDraft;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
    deck.read(draft.freeField(text));
    deck.write();
  }

  /** Matches a field against some words. As in NACHOS, only ten letters are compared. */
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
      commands.add(new Command(card, alone ? List.of() : cards.until(NachosDeck::isEnd, card)));
    }
    cards.peek().ifPresent(card -> draft.noEffect(card, "the cards after STOP"));
    cards.useRest();
  }

  private static boolean isEnd(Card card) {
    return card.peek(0).equals("END") && card.use().has(0);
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
    boolean solves = all("SOLVE").stream().anyMatch(command -> !command.body.isEmpty());
    if (!solves && all("ELEMENTS").isEmpty() && isInternal(mesh)) {
      writeMeshOnly(grid(mesh).lines(mesh.card));
      return;
    }
    Command listed = one("ELEMENTS");
    listed.card.named(", the number of elements,, iprint");
    NachosElements elements =
        new NachosElements(
            listed.card,
            solves
                ? Optional.of(NachosMaterial.read(one("MATERIALS").body, draft))
                : Optional.empty(),
            draft);
    if (isInternal(mesh)) {
      elements.build(listed.card, listed.body, grid(mesh), draft.problems());
    } else {
      listed.card.named(",, iprint");
      mesh.body.forEach(card -> word(card, 0, "GENESIS", "EXODUS"));
      elements.adopt(listed.body, ExternalMesh.of(mesh.card, draft.options(), false), draft);
    }
    if (solves) {
      writeProblem(elements);
      return;
    }
    elements.conditions.forEach(condition -> condition.card().use());
    elements.sets.forEach(Card::use);
    draft.monitor(listed.card, "area").set("integral", 1);
    writeMeshOnly(elements.mesh);
  }

  private static boolean isInternal(Command mesh) {
    return word(mesh.card.named(",,,, iprint"), 1, "INTERNAL", "EXTERNAL").equals("INTERNAL");
  }

  private NachosGrid grid(Command mesh) {
    return new NachosGrid(mesh.card, new Cards(mesh.body, mesh.card.place()), draft);
  }

  /** A mesh that stays where it is makes a case whose results are that mesh. */
  private void writeMeshOnly(MeshDraft mesh) {
    for (Command command : all("(?!MESH$|ELEMENTS$|STOP$).*")) {
      command.body.forEach(Card::use);
      draft.noEffect(command.card, command.card.word(0) + ", in a deck that only makes a mesh");
    }
    draft.warn(
        one("STOP").card,
        "the deck has no STEADY or TRANSIENT card, so nothing is solved and its conditions are not"
            + " used; the results hold only the mesh");
    draft.subsystem("mesh").set("physics", "motion").set("displacement", List.of(0, 0));
    Stream.of("x", "y").forEach(axis -> draft.extremes(axis, axis));
    mesh.finish(draft.root());
  }

  private void writeProblem(NachosElements elements) {
    elements.listUnusedMaterials();
    NachosProblem problem =
        new NachosProblem(
            one("FORMKF")
                .card
                .endingBefore(8)
                .named(",,,, the penalty parameter, the pressure approximation"),
            elements,
            draft);
    problem.write();
    NachosOutput output = new NachosOutput(problem, new NachosConditions(problem).write());
    NachosSolve solve = new NachosSolve(problem);
    all("SOLVE")
        .forEach(command -> draft.problems().attempt(() -> solve.add(command.card, command.body)));

    Stream.concat(all("STREAM").stream(), all("OUTPUT|FLUX|PLOT|PLOTSET|POST").stream())
        .forEach(
            command -> draft.problems().attempt(() -> output.take(command.card, command.body)));
    elements.mesh.finish(draft.root());
  }
}
