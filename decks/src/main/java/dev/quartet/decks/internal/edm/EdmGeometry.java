package dev.quartet.decks.internal.edm;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.MeshDraft;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads blocks 2 to 4 of an EDM deck: the problem's size, its nodes and its elements. */
final class EdmGeometry {
  /** Our face for each of EDM's. */
  private static final Map<Shape, List<Integer>> FACES =
      Map.of(
          Shape.TRIANGLE,
          List.of(0, 1, 2),
          Shape.QUADRILATERAL,
          List.of(0, 1, 2, 3),
          Shape.TETRAHEDRON,
          List.of(3, 0, 1, 2),
          Shape.HEXAHEDRON,
          List.of(4, 1, 5, 3, 0, 2));

  private static final List<ElementType> TYPES =
      List.of(
          ElementType.TRI7,
          ElementType.QUAD9,
          ElementType.QUAD16,
          ElementType.QUAD25,
          ElementType.TET11,
          ElementType.HEX21,
          ElementType.HEX27,
          ElementType.HEX64,
          ElementType.HEX125);

  /** An element, with its nodes in EDM's order. */
  record Element(Card card, int material, ElementType type, IntList nodes) {
    int[] ourNodes() {
      int side = type.order() + 1;
      return IntStream.range(0, type.nodeCount())
          .map(
              local -> {
                double[] at = type.referenceNode(local);
                return type.hasBubble()
                    ? local
                    : IntStream.range(0, at.length)
                        .map(
                            axis ->
                                (int)
                                    Math.round(
                                        (at[axis] + 1) * type.order() / 2 * Math.pow(side, axis)))
                        .sum();
              })
          .map(nodes::get)
          .toArray();
    }
  }

  final Card header;
  final int dimension;
  final int unknowns;

  final int nodeCount;
  final MeshDraft mesh;
  final List<Element> elements;

  EdmGeometry(EdmRecords records, CaseDraft draft) {
    header = records.next(7, "block 2").named(",, NSIG, MNODE,,, MSOLVER");
    dimension = header.whole(0, "NDIM", 2, 3);
    unknowns =
        header.whole(1) == 1 ? 1 : header.whole(1, "NDF, unless it is 1,", dimension, dimension);

    nodeCount = records.cards().count(header, 4, "NTP", 1);
    int elementCount = records.cards().count(header, 5, "NTE", 1);

    mesh = new MeshDraft(draft, header, dimension, "");
    numbered(
            nodeCount,
            "node",
            () -> records.next(1 + dimension, "a node of block 3").named(",,, z"))
        .forEach(card -> mesh.addNode(card.whole(0), card.reals(1, dimension)));
    elements =
        numbered(
                elementCount,
                "element",
                () -> {
                  Card start = records.next(3, "an element of block 4");
                  return records.atLeast(start, 3 + type(start).nodeCount(), "an element");
                })
            .stream()
            .map(this::element)
            .toList();
  }

  int mostNodes() {
    return header.whole(3, "MNODE", 7, 125);
  }

  boolean isHeat() {
    return unknowns == 1;
  }

  int face(Card card, int element, int index) {
    List<Integer> faces = requireNonNull(FACES.get(elements.get(element).type.shape()));
    return Faces.of(
        element,
        faces.get(card.whole(index, "the face of element " + (element + 1), 1, faces.size()) - 1));
  }

  static List<Card> numbered(int count, String what, Supplier<Card> next) {
    Card[] cards = new Card[count];
    for (int i = 0; i < count; i++) {
      Card card = next.get();
      int index = card.whole(0, "the number of the " + what, 1, count) - 1;
      if (cards[index] != null) {
        throw card.error(
            what
                + " "
                + (index + 1)
                + " is given on line "
                + cards[index].place().line()
                + " already; number them from 1 to "
                + count);
      }
      cards[index] = card;
    }
    return List.of(cards);
  }

  private ElementType type(Card card) {
    List<ElementType> fitting =
        TYPES.stream().filter(type -> type.dimension() == dimension).toList();
    return fitting.stream()
        .filter(type -> type.nodeCount() == card.whole(2))
        .findFirst()
        .orElseThrow(
            () ->
                card.error(
                    "no element has "
                        + card.text(2)
                        + " nodes; in "
                        + dimension
                        + " dimensions they have "
                        + Spelling.list(fitting.stream().map(ElementType::nodeCount).toList())));
  }

  private Element element(Card card) {
    IntList nodes = new IntList();
    IntStream.range(0, type(card).nodeCount())
        .forEach(local -> nodes.add(card.whole(3 + local, "a node's number", 1, nodeCount) - 1));
    return new Element(card, Math.abs(card.whole(1)), type(card), nodes);
  }
}
