package dev.quartet.decks.internal.coupleflo;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.FixedCards;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** The cards of FRONT9: how many elements each of the two meshes has, and their materials. */
final class Front9 {
  private static final String SIZES = ", NUMNP, NUMVP, NUMPP, NNPE, NVPE, NPPE";

  final Card card;
  final int[] thermal;
  final int[] viscous;

  Front9(FixedCards cards, Mesh9 mesh, CaseDraft draft) {
    card = cards.next("i5", "card 1 of FRONT9");
    Card sizes = cards.next("7i5", "card 2 of FRONT9").named(SIZES);
    if (card.whole(0) == 5) {
      mesh.points.clear();
      mesh.elements.clear();
      mesh.read(cards, sizes);
    } else {
      card.whole(0, "NTAPE, unless it is 5,", 9, 9);
    }
    sizes.whole(
        2,
        "the number of velocity points, as MESH9 makes them,",
        mesh.points.size(),
        mesh.points.size());
    thermal =
        materials(cards, sizes.whole(0, "the number of elements", 1, mesh.elements.size()), draft);
    viscous =
        materials(
            cards,
            cards
                .next("7i5", "card 10 of FRONT9")
                .named(SIZES)
                .whole(0, "the number of viscous elements", 0, thermal.length),
            draft);
  }

  /** Reads cards of ranges until they have named as many things as the card before them says. */
  static void ranges(
      FixedCards cards, String format, String what, int most, ObjIntConsumer<Card> action) {
    Card count = cards.next("i10", "the number of " + what + "s that follow");
    for (int left = count.whole(0, "the number of " + what + "s", 0, 10 * most); left > 0; ) {
      Card card =
          cards.next(
              format,
              "all of the "
                  + count.text(0)
                  + " "
                  + what
                  + "s that line "
                  + count.place().line()
                  + " announces");
      for (int index : card.range(0, what, most).toArray()) {
        action.accept(card, index);
        left--;
      }
    }
  }

  private static int[] materials(FixedCards cards, int count, CaseDraft draft) {
    int[] materials = new int[count];
    Arrays.fill(materials, 1);
    ranges(
        cards,
        "4i5",
        "element",
        count,
        (card, element) ->
            materials[element] = card.whole(3, "the material", 1, Integer.MAX_VALUE));
    Card style = cards.next("i10", "the style of the frontal order");
    draft.noEffect(style, "the order of the frontal solution");
    int kind = style.whole(0, "ISTYLE", -1, 1);
    for (long left = kind == 0 ? 1 : count; left > 0; ) {
      Card card =
          cards.next(kind < 0 ? "3i5" : kind == 0 ? "2i10" : "20i4", "the frontal order").use();
      left -= kind < 0 ? card.range(0, "element", count).count() : kind == 0 ? 1 : 20;
    }
    return materials;
  }
}
