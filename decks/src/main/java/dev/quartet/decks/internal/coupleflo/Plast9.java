package dev.quartet.decks.internal.coupleflo;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.FixedCards;
import dev.quartet.fem.internal.mesh.Faces;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads and stores the cards of PLAST9, the solver of COUPLEFLO. */
final class Plast9 {
  /** Each has the sixteen numbers of its two lines. */
  final List<Card> materials = new ArrayList<>();

  final Map<Integer, Card> releases = new LinkedHashMap<>();
  final Map<Integer, Card> convection = new LinkedHashMap<>();
  final Map<Integer, Card> nodes = new LinkedHashMap<>();
  final Card ambient;
  final Card decay;
  final Card printing;
  final Card analysis;
  final Card controls;
  final Card limits;
  final Card restart;

  Plast9(FixedCards cards, int nodeCount, int elementCount, CaseDraft draft) {
    for (int i =
            cards
                .lines()
                .count(cards.next("i10", "card 1 of PLAST9"), 0, "the number of materials", 1);
        i > 0;
        i--) {
      Card first = cards.next("8f10.3", "card 2 of PLAST9");
      Card second = cards.next("8f10.3", "the second line of card 2");
      materials.add(
          first
              .slice(0, 8)
              .followedBy(second.slice(0, 8))
              .named(
                  "RHOA, CPA, RKXA, RKXAI, RKYA, RKYAI, QQA, EPSIIA, X1, X2, X3, X4, GAMX, GAMY,"
                      + " ALPHA, TREFA"));
    }
    Front9.ranges(
        cards, "4i5", "node", nodeCount, (card, node) -> put(releases, node, card, draft));
    ambient = cards.next("4f10.4 i10", "card 5 of PLAST9").named("TI, FAC, TINF, CC, NVPS");
    Front9.ranges(
        cards,
        "4i5",
        "element",
        elementCount,
        (card, element) -> {
          int sides = card.whole(3, "the code of the sides", 1, 6);
          IntStream.of(sides - 1, sides > 3 ? sides : sides - 1)
              .forEach(side -> convection.put(Faces.of(element, side % 3), card));
        });
    decay = cards.next("f10.3", "card 8 of PLAST9").named("the decay constant");
    Front9.ranges(
        cards,
        "4i5 3f10.3",
        "node",
        nodeCount,
        (card, node) -> put(nodes, node, card.named(",,,, FXA2, FYA2, FQA2"), draft));
    printing = cards.next("2i10", "card 11 of PLAST9").named("INCPR, INCPU");
    cards.next("2i10", "card 12 of PLAST9").named("INTPR, INTPU");
    analysis = cards.next("2i10 f10.0", "card 13 of PLAST9").named("ITV");
    controls =
        cards
            .next("8i10", "card 14 of PLAST9")
            .named(
                "ICODE, ISOLV, IREFFR, IHTSOL, MNI, ITMAX, the iterations between updates, LINEAR");
    limits =
        cards
            .next("5f10.3", "card 15 of PLAST9")
            .named(
                "TIME, DUMAX, DTMAX, the tolerance on the strain rate, the tolerance on the"
                    + " velocity");
    cards.next("i10", "card 16 of PLAST9").named("IWRITE");
    restart = cards.next("2i10", "card 17 of PLAST9").named(", NINCR");
  }

  /** The last card for a node counts. */
  private static void put(Map<Integer, Card> byNode, int node, Card card, CaseDraft draft) {
    Card earlier = byNode.put(node, card);
    if (earlier != null && !earlier.from(3).fields().equals(card.from(3).fields())) {
      draft.noEffect(
          earlier, "this card at the nodes that line " + card.place().line() + " names again");
    }
  }

  boolean isCoupled() {
    return sign(1, "MOP") < 0;
  }

  boolean flows() {
    return isCoupled() || sign(0, "ITV") > 0;
  }

  boolean conducts() {
    return isCoupled() || sign(0, "ITV") < 0;
  }

  boolean isTransient() {
    return analysis.real(2) != 0;
  }

  boolean isAxisymmetric() {
    return controls.whole(0, "ICODE", 0, 1) == 1;
  }

  boolean isLagrangian() {
    return controls.whole(2, "IREFFR", 0, 1) == 0;
  }

  private int sign(int index, String what) {
    return analysis.whole(index) == 1
        ? 1
        : analysis.whole(index, what + ", unless it is 1,", -1, -1);
  }
}
