package dev.quartet.decks.internal.nachos;

import static dev.quartet.decks.internal.nachos.NachosShapes.cartesian;
import static dev.quartet.decks.internal.nachos.NachosShapes.gradient;
import static dev.quartet.decks.internal.nachos.NachosShapes.outline;
import static dev.quartet.decks.internal.nachos.NachosShapes.share;
import static dev.quartet.decks.internal.nachos.NachosShapes.sides;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.MeshDraft;
import dev.quartet.decks.internal.common.SerendipityMap;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.model.internal.value.PointFunction;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reproduces the mesh generator of NACHOS: a grid of points that are indexed by I and J. */
final class NachosGrid {
  private static final int MOST_POINTS = 4_000_000;

  private final int width;
  private final int height;
  private final double[][] points;
  private final CaseDraft draft;
  private long work;

  /** The I and J of two opposite corners. */
  private record Span(int i, int j, int lastI, int lastJ) {
    int across() {
      return Math.abs(lastI - i);
    }

    int up() {
      return Math.abs(lastJ - j);
    }

    int iAt(int step) {
      return i + (lastI < i ? -step : step);
    }

    int jAt(int step) {
      return j + (lastJ < j ? -step : step);
    }
  }

  private interface Placer {
    double[] at(int a, int b);
  }

  NachosGrid(Card command, Cards cards, CaseDraft draft) {
    this.draft = draft;
    width = command.whole(2, "imax", 1, MOST_POINTS);
    height =
        command.whole(
            3, "jmax, for a limit of " + MOST_POINTS + " points,", 1, MOST_POINTS / width);
    points = new double[width * height][];
    while (cards.hasNext()) {
      Card card = cards.next("");
      switch (NachosDeck.word(
          card, 0, "QBLOCK", "TBLOCK", "ARC", "POINT", "COPY", "REFLECT", "FILLIN", "EXTDEF")) {
        case "QBLOCK" -> quadrilateral(card, outline(card, 9, cards, 12));
        case "TBLOCK" -> triangle(card, outline(card, 9, cards, 9));
        case "ARC" -> arc(card, outline(card, 6, cards, 4));
        case "POINT" ->
            points[index(card, card.whole(1), card.whole(2))] =
                cartesian(card, 5, card.reals(3, 2));
        case "COPY" -> copy(card, cards.next("the coordinates of COPY"));
        case "REFLECT" -> reflect(card, cards.next("the line of REFLECT"));
        case "FILLIN" -> fill(card);
        default -> define(card);
      }
    }
  }

  int index(Card card, long i, long j) {
    if (i < 1 || i > width || j < 1 || j > height) {
      throw card.error(
          "the point "
              + i
              + ", "
              + j
              + " is beyond the "
              + width
              + " by "
              + height
              + " of the MESH card; correct one or the other");
    }
    return (int) ((j - 1) * width + i - 1);
  }

  double[] point(Card card, long i, long j) {
    return Optional.ofNullable(points[index(card, i, j)])
        .orElseThrow(
            () ->
                card.error(
                    "no card of MESH has placed the point "
                        + i
                        + ", "
                        + j
                        + "; add one before this"));
  }

  /** The lines of the grid as bars, which is how a deck without elements shows its points. */
  MeshDraft lines(Card command) {
    MeshDraft mesh = new MeshDraft(draft, command, 2, "");
    int[] nodes = new int[points.length];
    int bars = 0;
    for (int index = 0; index < points.length; index++) {
      if (points[index] == null) {
        continue;
      }
      nodes[index] = mesh.addNode(index + 1, points[index]);
      for (int before : new int[] {index % width == 0 ? -1 : index - 1, index - width}) {
        if (before >= 0
            && points[before] != null
            && Points.distance(points[before], points[index]) > 0) {
          mesh.addElement(
              ++bars, ElementType.BAR2, new int[] {nodes[before], nodes[index]}, "grid");
        }
      }
    }
    draft.material(command, "grid").set("area", 1);
    return mesh;
  }

  private List<List<double[]>> checkedSides(
      Card card, List<double[]> outline, int corners, int count) {
    List<List<double[]>> sides = sides(outline, corners, count);
    if (outline.stream()
        .skip(corners + (sides.get(0).size() - 2L) * count)
        .anyMatch(point -> point[1] != 0)) {
      draft.noEffect(
          card.pick(0),
          "the y of side points whose x are all 0, which NACHOS takes as left out; give one a small"
              + " x");
    }
    return sides;
  }

  private Span span(Card card, int from) {
    Span span =
        new Span(
            card.whole(from), card.whole(from + 1), card.whole(from + 2), card.whole(from + 3));
    index(card, span.i, span.j);
    index(card, span.lastI, span.lastJ);
    return span;
  }

  /** All points are computed before any is stored, since a copy may overlap its original. */
  private void place(Card card, Span span, Placer placer) {
    work += (span.across() + 1L) * (span.up() + 1);
    if (work > 10L * MOST_POINTS) {
      throw card.error(
          "the cards place over "
              + 10L * MOST_POINTS
              + " points in all, which is the limit; remove those that repeat others");
    }
    Map<Integer, double[]> placed = new HashMap<>();
    for (int b = 0; b <= span.up(); b++) {
      for (int a = 0; a <= span.across(); a++) {
        double[] point = placer.at(a, b);
        if (point.length > 0) {
          placed.put(index(card, span.iAt(a), span.jAt(b)), point);
        }
      }
    }
    placed.forEach((index, point) -> points[index] = point);
  }

  private void quadrilateral(Card card, List<double[]> outline) {
    Span span = span(card, 1);
    List<List<double[]>> sides = checkedSides(card, outline, 4, 4);
    double[] gradients =
        IntStream.range(5, 9).mapToDouble(index -> gradient(card, index)).toArray();
    place(
        card,
        span,
        (a, b) -> {
          double up =
              share(
                  b,
                  span.up(),
                  gradients[3] + (gradients[1] - gradients[3]) * a / Math.max(1, span.across()));
          return SerendipityMap.quadrilateral(
              sides,
              (1 - up) * share(a, span.across(), gradients[0])
                  + up * share(a, span.across(), gradients[2]),
              up);
        });
  }

  private void triangle(Card card, List<double[]> outline) {
    Span span = span(card.pick(1, 2, 3, 6), 0);
    if (span.across() != span.up() || card.whole(4) != span.j || card.whole(5) != span.i) {
      throw card.error("a TBLOCK needs j2 = j1, i3 = i1, and as many points along I as along J");
    }
    List<List<double[]>> sides = checkedSides(card, outline, 3, 3);
    place(
        card,
        span,
        (a, b) ->
            a + b > span.up()
                ? new double[0]
                : SerendipityMap.triangle(
                    sides,
                    share(a, span.up(), gradient(card, 7)),
                    share(b, span.up(), gradient(card, 8))));
  }

  private void arc(Card card, List<double[]> outline) {
    Span span = span(card, 1);
    if (span.across() > 0 && span.up() > 0) {
      throw card.error("an ARC needs i1 = i2 or j1 = j2");
    }
    List<double[]> curve = checkedSides(card, outline, 2, 1).get(0);
    place(
        card,
        span,
        (a, b) ->
            SerendipityMap.curve(
                curve, share(a + b, span.across() + span.up(), gradient(card, 5))));
  }

  private void copy(Card card, Card where) {
    Span old = span(card, 1);
    double[] origin = point(card, old.i, old.j);
    double[] target = cartesian(where, 4, where.reals(0, 2));
    double turn =
        angle(target, cartesian(where, 4, where.reals(2, 2)))
            - angle(origin, point(card, old.lastI, old.lastJ));
    double angle = Math.abs(turn) >= 0.01 ? turn : 0;
    repeat(
        card,
        point -> {
          double[] arm = Points.difference(point, origin);
          return new double[] {
            target[0] + Math.cos(angle) * arm[0] - Math.sin(angle) * arm[1],
            target[1] + Math.sin(angle) * arm[0] + Math.cos(angle) * arm[1]
          };
        });
  }

  /** From 0 to π, as NACHOS takes it. */
  private static double angle(double[] from, double[] to) {
    return Math.acos((to[0] - from[0]) / Points.distance(from, to));
  }

  private void reflect(Card card, Card line) {
    double[] first = cartesian(line, 4, line.reals(0, 2));
    double[] along = Points.difference(cartesian(line, 4, line.reals(2, 2)), first);
    double[] normal = {along[1], -along[0]};
    if (Points.length(normal) == 0) {
      throw line.error("the mirror line needs two different points");
    }
    repeat(
        card,
        point ->
            Vectors.plus(
                point,
                -2
                    * Vectors.dot(normal, Points.difference(point, first))
                    / Vectors.dot(normal, normal),
                normal));
  }

  /** The old block decides the size of the new. */
  private void repeat(Card card, UnaryOperator<double[]> move) {
    Span old = span(card, 1);
    Span wanted = new Span(card.whole(5), card.whole(6), card.whole(7), card.whole(8));
    place(
        card,
        new Span(wanted.i, wanted.j, wanted.iAt(old.across()), wanted.jAt(old.up())),
        (a, b) ->
            Optional.ofNullable(points[index(card, old.iAt(a), old.jAt(b))])
                .map(move)
                .orElse(new double[0]));
  }

  /**
   * Fills a block by Laplacian smoothing, starting from a linear interpolation between two opposite
   * sides.
   */
  private void fill(Card card) {
    Span span = span(card, 1);
    Placer at = (a, b) -> point(card, span.iAt(a), span.jAt(b));
    List<int[]> free = new ArrayList<>();
    place(
        card,
        span,
        (a, b) -> {
          if (a == 0
              || b == 0
              || a == span.across()
              || b == span.up()
              || points[index(card, span.iAt(a), span.jAt(b))] != null) {
            return at.at(a, b);
          }
          free.add(new int[] {a, b});
          return SerendipityMap.curve(
              List.of(at.at(0, b), at.at(span.across(), b)), (double) a / span.across());
        });
    double relaxation =
        2 / (1 + Math.sin(Math.PI / Math.max(2, Math.max(span.across(), span.up()))));
    for (long sweep =
            Math.min(6L * (span.across() + span.up()), 20_000_000 / Math.max(1, free.size()));
        sweep > 0;
        sweep--) {
      for (int[] spot : free) {
        double[] own = at.at(spot[0], spot[1]);
        double[] sum =
            Vectors.plus(
                Vectors.plus(at.at(spot[0] - 1, spot[1]), 1, at.at(spot[0] + 1, spot[1])),
                1,
                Vectors.plus(at.at(spot[0], spot[1] - 1), 1, at.at(spot[0], spot[1] + 1)));
        Vectors.addTo(own, relaxation / 4, Vectors.plus(sum, -4, own));
      }
      work += free.size() / 20;
    }
    draft.noEffect(
        card.slice(5, 9),
        "the share of the equal-area scheme in FILLIN, and its limits; Laplace's scheme places the"
            + " points");
  }

  private void define(Card card) {
    List<double[]> coordinates =
        Stream.of("x", "y")
            .map(
                axis -> {
                  String formula =
                      draft
                          .options()
                          .option("usrmsh_" + axis)
                          .orElseThrow(
                              () ->
                                  card.error(
                                      "this calls for the user subroutine USRMSH; supply each"
                                          + " point's place with --set 'deck.usrmsh_x=EXPRESSION'"
                                          + " and deck.usrmsh_y, in terms of i and j. A point at"
                                          + " which one is undefined, as 0/0 is, stays as it was"));
                  Place place = Place.of("--set deck.usrmsh_" + axis, 0);
                  return PointFunction.evaluate(
                      ExpressionParser.parse(
                          formula,
                          place,
                          name -> {
                            if (!name.matches("(?i)[ij]")) {
                              throw place.error(
                                  Spelling.quote(name) + " is not known here; use i and j");
                            }
                            return new Variable(name.equalsIgnoreCase("i") ? "x" : "y", place).of();
                          }),
                      points.length,
                      index -> new double[] {index % width + 1, Math.floorDiv(index, width) + 1});
                })
            .toList();
    place(
        card,
        new Span(1, 1, width, height),
        (a, b) -> {
          double[] point = coordinates.stream().mapToDouble(all -> all[b * width + a]).toArray();
          return Vectors.firstNonFinite(point) < 0 ? point : new double[0];
        });
  }
}
