package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.FixedCards;
import java.util.List;
import java.util.regex.Pattern;

/** Translates a deck of PAK-KTM. */
public final class PakDeck {
  private static final Pattern COMMENT = Pattern.compile("[Cc]([ *-].*)?");

  private PakDeck() {}

  public static void translate(String text, CaseDraft draft) {
    PakModel model =
        new PakModel(
            new FixedCards(
                draft
                    .lines(text, draft.options().deck())
                    .where(card -> !COMMENT.matcher(card.line()).matches()),
                draft.problems()),
            draft);
    List<PakGroups.Element> pipes =
        model.groups.elements.stream().filter(element -> element.dimension() == 1).toList();
    List<PakGroups.Element> tissue =
        model.groups.elements.stream().filter(element -> element.dimension() > 1).toList();
    if (model.groups.elements.isEmpty()
        || tissue.stream().anyMatch(element -> element.dimension() != dimension(model))) {
      throw model.controls.basic.error(
          "the deck needs pipes, or tissue that is all plane or all solid");
    }
    if (model.controls.smeared.peek(7).equals(String.valueOf(dimension(model)))) {
      model.controls.smeared.pick(7).use();
    }
    if (dimension(model) == 2
        && model.points.stream().map(point -> point.position().get(2) + 0.0).distinct().count()
            > 1) {
      throw model.controls.basic.error(
          "the elements are plane, but the nodes differ in z; give all the same");
    }
    draft
        .root()
        .set(
            "geometry",
            dimension(model) == 3
                ? "3d"
                : model.groups.isAxisymmetric() ? "axisymmetric" : "planar");
    if (!tissue.isEmpty()) {
      new PakTissue(model, tissue, draft).write();
    }
    if (!pipes.isEmpty()) {
      new PakPipes(model, pipes, tissue.isEmpty() ? "" : "-pipes", draft).write(!tissue.isEmpty());
    }
    draft.output().set("legacy", model.controls.composite ? "pak-ktm" : "pak-ktm-single");
    model.listUnused();
  }

  static int dimension(PakModel model) {
    int most =
        model.groups.elements.stream().mapToInt(PakGroups.Element::dimension).max().orElse(1);
    return most > 1
        ? most
        : model.points.stream().anyMatch(point -> point.position().get(2) != 0) ? 3 : 2;
  }
}
