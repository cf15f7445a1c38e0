package dev.quartet.decks.internal.nachos;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.SerendipityMap;
import java.util.List;
import java.util.stream.IntStream;

/** Computes points, curved sides and node spacing from the cards of the MESH command of NACHOS. */
final class NachosShapes {
  private NachosShapes() {}

  static List<double[]> outline(Card card, int polar, Cards cards, int count) {
    Card x = cards.next("the x of " + card.word(0)).endingBefore(count);
    Card y = cards.next("the y of " + card.word(0)).endingBefore(count);
    return IntStream.range(0, count)
        .mapToObj(k -> cartesian(card, polar, new double[] {x.real(k), y.real(k)}))
        .toList();
  }

  static double[] cartesian(Card card, int polar, double[] given) {
    if (!NachosDeck.says(card, polar, "POLAR") || given[0] == 0) {
      return given;
    }
    double angle = Math.toRadians(given[1]);
    return new double[] {
      card.real(polar + 1) + given[0] * Math.cos(angle),
      card.real(polar + 2) + given[0] * Math.sin(angle)
    };
  }

  /**
   * Only x decides the order, which all sides share. A zero coordinate of a side's point is that of
   * the straight side.
   */
  static List<List<double[]>> sides(List<double[]> outline, int corners, int count) {
    int order =
        IntStream.range(corners, outline.size())
            .filter(k -> outline.get(k)[0] != 0)
            .map(k -> (k - corners) / count + 2)
            .max()
            .orElse(1);
    return IntStream.range(0, count)
        .mapToObj(
            side -> {
              List<double[]> ends = List.of(outline.get(side), outline.get((side + 1) % corners));
              return IntStream.rangeClosed(0, order)
                  .mapToObj(
                      k -> {
                        double[] point = SerendipityMap.curve(ends, (double) k / order);
                        double[] given =
                            k == 0 || k == order
                                ? point
                                : outline.get(corners + (k - 1) * count + side);
                        return new double[] {
                          given[0] != 0 ? given[0] : point[0], given[1] != 0 ? given[1] : point[1]
                        };
                      })
                  .toList();
            })
        .toList();
  }

  /**
   * The fraction of a side at which a step ends, if the intervals change linearly and the first is
   * {@code gradient} times the last.
   */
  static double share(int step, int steps, double gradient) {
    return steps < 2
        ? step
        : 2.0
            * step
            / (steps * (gradient + 1))
            * (gradient + (1 - gradient) * (step - 1) / (2.0 * (steps - 1)));
  }

  static double gradient(Card card, int index) {
    if (card.real(index) < 0) {
      throw card.error(
          "a gradient is a ratio of lengths, so it cannot be "
              + card.text(index)
              + "; for the other way round give its inverse");
    }
    return card.real(index) == 0 ? 1 : card.real(index);
  }
}
