package dev.quartet.decks.internal.coupleflo;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.FixedCards;
import dev.quartet.decks.internal.common.SerendipityMap;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The triangles of MESH9, numbered as it does: row by row along each subregion's first side, and
 * two to a cell.
 */
final class Mesh9 {
  private static final int MOST_DIVISIONS = 1000;
  private static final int MOST_ELEMENTS = 2_000_000;

  final List<double[]> points = new ArrayList<>();

  /** The corners, and then the middles of the sides. */
  final List<int[]> elements = new ArrayList<>();

  /** For each subregion the nodes along each side, anticlockwise. */
  private final List<List<int[]>> outlines = new ArrayList<>();

  private final BitSet centred = new BitSet();

  void generate(FixedCards cards) {
    Card first = cards.next("i10", "card 1 of MESH9");
    int count = cards.lines().count(first, 0, "the number of subregions", 1);
    cards.next("4f10.3", "card 2 of MESH9").named("XMIN, XMAX, YMIN, YMAX");
    boolean falling = cards.next("i10", "card 3 of MESH9").whole(0, "IDIA", 1, 2) == 1;
    cards.next("i10", "card 4 of MESH9").named("IOUT");
    IntStream.range(0, count).forEach(region -> addSubregion(cards, falling));
  }

  /** Cards 3 and 4 of FRONT9, on which an element's nodes run round it. */
  void read(FixedCards cards, Card sizes) {
    int nodeCount = cards.lines().count(sizes, 2, "the number of velocity points", 6);
    IntStream.range(1, nodeCount + 1)
        .mapToObj(
            number -> {
              Card card = cards.next("i10 2f10.3", "card 3 of FRONT9");
              card.whole(0, "the number of the node", number, number);
              return card.reals(1, 2);
            })
        .forEach(points::add);
    for (int i = cards.lines().count(sizes, 0, "the number of elements", 1); i > 0; i--) {
      Card card =
          Cards.split(cards.lines().next("card 4 of FRONT9").ofKind("card 4")).endingBefore(10);
      card.from(7).named("a pressure point, a pressure point, a pressure point");
      if (card.has(6)) {
        card.whole(0, "the number of the element", elements.size() + 1, elements.size() + 1);
      }
      elements.add(
          IntStream.of(0, 2, 4, 1, 3, 5)
              .map(k -> card.whole(k + (card.has(6) ? 1 : 0), "a node's number", 1, nodeCount) - 1)
              .toArray());
    }
  }

  private void addSubregion(FixedCards cards, boolean falling) {
    Card divisions = cards.next("2i10", "card 5 of MESH9");
    int width = 2 * divisions.whole(0, "the divisions of side 1", 1, MOST_DIVISIONS);
    int height = 2 * divisions.whole(1, "the divisions of side 2", 1, MOST_DIVISIONS);
    if (elements.size() + width * height / 2 > MOST_ELEMENTS) {
      throw divisions.error(
          "the subregions make over "
              + MOST_ELEMENTS
              + " elements, which is the limit; divide them less");
    }
    Card joins = cards.next("i7 i3 ".repeat(4), "card 6 of MESH9");
    List<double[]> ring =
        IntStream.range(0, 8)
            .mapToObj(k -> cards.next("2f10.3", "card 7 of MESH9").reals(0, 2))
            .toList();
    List<List<double[]>> sides =
        IntStream.range(0, 4)
            .mapToObj(
                side -> IntStream.range(0, 3).mapToObj(k -> ring.get((2 * side + k) % 8)).toList())
            .toList();
    int row = width + 1;
    List<int[]> spots =
        List.of(
            line(0, 1, width),
            line(width, row, height),
            line(height * row + width, -1, width),
            line(height * row, -row, height));
    int[] nodes = new int[row * (height + 1)];
    Arrays.fill(nodes, -1);
    IntStream.range(0, 4)
        .filter(side -> joins.whole(2 * side) != 0)
        .forEach(side -> join(joins.from(2 * side), spots.get(side), nodes));
    for (int spot = 0; spot < nodes.length; spot++) {
      if (nodes[spot] < 0) {
        nodes[spot] = points.size();
        points.add(
            SerendipityMap.quadrilateral(
                sides, (double) (spot % row) / width, (double) Math.floorDiv(spot, row) / height));
      }
    }
    outlines.add(
        spots.stream()
            .map(side -> Arrays.stream(side).map(spot -> nodes[spot]).toArray())
            .toList());
    for (int b = 0; b < height; b += 2) {
      for (int a = 0; a < width; a += 2) {
        int origin = b * row + a;
        divide(
            IntStream.of(0, 2, 2 * row + 2, 2 * row).map(offset -> origin + offset).toArray(),
            nodes,
            falling);
      }
    }
  }

  private static int[] line(int first, int stride, int steps) {
    return IntStream.rangeClosed(0, steps).map(step -> first + step * stride).toArray();
  }

  private void join(Card card, int[] spots, int[] nodes) {
    int[] theirs =
        outlines
            .get(card.whole(0, "the earlier subregion to join", 1, outlines.size()) - 1)
            .get(card.whole(1, "its side", 1, 4) - 1);
    if (theirs.length != spots.length) {
      throw card.error(
          "a side of "
              + spots.length / 2
              + " divisions is joined to one of "
              + theirs.length / 2
              + "; give both the same");
    }
    IntStream.range(0, spots.length).forEach(k -> nodes[spots[k]] = theirs[spots.length - 1 - k]);
  }

  /** Along the shorter diagonal. The first triangle has the cell's fourth side as its third. */
  private void divide(int[] corners, int[] nodes, boolean falling) {
    double rising = Points.distance(points.get(nodes[corners[0]]), points.get(nodes[corners[2]]));
    double excess =
        rising / Points.distance(points.get(nodes[corners[1]]), points.get(nodes[corners[3]])) - 1;
    for (int[] picks :
        (Math.abs(excess) > 1e-4 ? excess > 0 : falling)
            ? new int[][] {{0, 1, 3}, {1, 2, 3}}
            : new int[][] {{0, 2, 3}, {0, 1, 2}}) {
      int[] element =
          IntStream.range(0, 6)
              .map(
                  k -> nodes[(corners[picks[k % 3]] + corners[picks[k < 3 ? k : (k + 1) % 3]]) / 2])
              .toArray();
      IntStream.range(0, 3)
          .forEach(
              side ->
                  centre(
                      element[3 + side],
                      points.get(element[side]),
                      points.get(element[(side + 1) % 3]),
                      Math.abs(picks[side] - picks[(side + 1) % 3]) != 2));
      elements.add(element);
    }
  }

  /**
   * Centres a mid-side node. Grading could move it so far from the middle that the element is
   * singular.
   */
  private void centre(int node, double[] from, double[] to, boolean mayBend) {
    if (!centred.get(node)) {
      centred.set(node);
      double[] middle = SerendipityMap.curve(List.of(from, to), 0.5);
      double[] normal = {to[1] - from[1], from[0] - to[0]};
      points.set(
          node,
          Vectors.plus(
              middle,
              mayBend
                  ? Vectors.dot(normal, Points.difference(points.get(node), middle))
                      / Vectors.dot(normal, normal)
                  : 0,
              normal));
    }
  }
}
