package dev.quartet.formats.internal.deck.pak;

import dev.quartet.formats.internal.deck.Cards;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.FixedCards;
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
                Cards.lines(text, draft.options().deck())
                    .where(card -> !COMMENT.matcher(card.line()).matches()),
                draft.problems()),
            draft);
    List<PakModel.Element> pipes =
        model.elements.stream().filter(element -> element.dimension() == 1).toList();
    List<PakModel.Element> tissue =
        model.elements.stream().filter(element -> element.dimension() > 1).toList();
    if (model.elements.isEmpty()
        || tissue.stream().anyMatch(element -> element.dimension() != dimension(model))) {
      throw model.controls.basic.error(
          "the deck needs pipes, or tissue that is all plane or all solid");
    }
    draft
        .root()
        .set(
            "geometry",
            dimension(model) == 3 ? "3d" : model.axisymmetric ? "axisymmetric" : "planar");
    if (!tissue.isEmpty()) {
      new PakTissue(model, tissue, draft).write();
    }
    if (!pipes.isEmpty()) {
      new PakPipes(model, pipes, tissue.isEmpty() ? "" : "-pipes", draft).write(!tissue.isEmpty());
    }
    draft
        .output()
        .set("legacy", model.controls.composite ? "pak-ktm" : "pak-ktm-single")
        .set("every", Math.max(1, model.controls.basic.whole(6)));
  }

  static int dimension(PakModel model) {
    int most = model.elements.stream().mapToInt(PakModel.Element::dimension).max().orElse(1);
    return most > 1
        ? most
        : model.points.stream().anyMatch(point -> point.position().get(2) != 0) ? 3 : 2;
  }
}
