package dev.quartet.decks.internal.nachos;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.model.internal.input.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Translates the NACHOS commands OUTPUT, STREAM, FLUX, PLOT and POST into fields under NACHOS's
 * names, monitors and profiles.
 */
final class NachosOutput {
  /** A name, and after it the subsystem and the expression. */
  private static final Map<String, List<String>> VARIABLES =
      table(
          """
          UVEL flow u, VVEL flow v, PRESS flow p, STREAM flow stream_function, TAUX flow stress_xx, TAUY flow stress_yy, TAUXY flow stress_xy,
          TAUT flow stress_zz, TAUTHETA flow stress_zz, SIGMAX flow stress_xx, SIGMAY flow stress_yy, SIGMAXY flow stress_xy,
          SIGMATHETA flow stress_zz, VORT flow vorticity, VORTICITY flow vorticity, TEMP heat T, QX heat heat_flux_x, QY heat heat_flux_y,
          AUXVAR1 transport AUXVAR1, AUXVAR2 transport AUXVAR2, V1X transport AUXVAR1_flux_x, V1Y transport AUXVAR1_flux_y,
          V2X transport AUXVAR2_flux_x, V2Y transport AUXVAR2_flux_y\
          """);

  private static final Map<String, List<String>> VECTORS =
      table(
          """
          VELOCITY UVEL VVEL, HEATFLUX QX QY, AUXFLUX1 V1X V1Y, AUXFLUX2 V2X V2Y, STRESS TAUX TAUY TAUXY VORT\
          """);

  private final NachosProblem problem;
  private final CaseDraft draft;
  private final Mesh mesh;
  private final List<String> heated;
  private int points;
  private int profiles;
  private double base;

  NachosOutput(NachosProblem problem, List<String> heated) {
    this.problem = problem;
    this.heated = heated;
    draft = problem.draft();
    mesh = problem.elements().mesh.mesh();
  }

  private static Map<String, List<String>> table(String rows) {
    return Stream.of(rows.split(",\\s*", -1))
        .map(row -> List.of(row.split(" ", -1)))
        .collect(
            Collectors.toMap(
                row -> row.get(0),
                row -> row.subList(1, row.size()),
                (a, b) -> a,
                LinkedHashMap::new));
  }

  void take(Card command, List<Card> body) {
    List<Card> cards = new ArrayList<>();
    for (Card card : body) {
      if (card.word(0).matches("(FLUX|PLOT)LOOP")) {
        draft.noEffect(card, card.word(0) + "; the results have every time");
      } else if (!card.word(0).matches("(FLUX|PLOT)END")) {
        cards.add(card);
      }
    }
    switch (command.word(0)) {
      case "OUTPUT" -> output(command, cards);
      case "STREAM" -> {
        base = command.named(",, output, the number of timeplanes").real(1);
        draft.extremes("STREAM", show(command, "STREAM"));
      }
      case "FLUX" -> {
        if (command.size() > 1) {
          draft.noEffect(
              command,
              "the choice of points and elements for fluxes; the results have them at all nodes");
        }
        cards.forEach(card -> flux(card.named(", timeplane")));
      }
      case "POST" -> cards.forEach(this::post);
      case "PLOT" -> {
        if (cards.isEmpty() || command.size() > 2) {
          draft.noEffect(
              command,
              "the drawing of PLOT,"
                  + command.word(1)
                  + " and its window; the report shows the mesh and the fields");
        }
        cards.forEach(card -> plot(command.word(1), card));
      }
      default -> draft.noEffect(command, "PLOTSET");
    }
  }

  private boolean isSolved(String name) {
    List<String> meaning = requireNonNull(VARIABLES.get(name));
    return meaning.get(0).equals("transport")
        ? problem.species().stream().anyMatch(meaning.get(1)::startsWith)
        : draft.root().in("subsystems").has(meaning.get(0));
  }

  /** Puts a variable into the results, and returns its expression. */
  private String show(Card card, String name) {
    List<String> meaning =
        Optional.ofNullable(VARIABLES.get(name))
            .filter(known -> isSolved(name))
            .orElseThrow(
                () ->
                    card.error(
                        "this problem has no variable "
                            + Spelling.quote(name)
                            + "; "
                            + Spelling.advice(
                                name,
                                VARIABLES.keySet().stream().filter(this::isSolved).toList())));
    String value =
        meaning.get(1)
            + (name.equals("STREAM")
                ? (problem.isAxisymmetric() ? "/(2*pi)" : "")
                    + (base == 0 ? "" : CaseMap.formula(" + %s", base))
                : "");
    if (!value.equals(name)) {
      draft.subsystem(meaning.get(0)).in("results").set(card, name, value);
    }
    return value;
  }

  private void output(Card command, List<Card> cards) {
    if (NachosDeck.word(command, 1, "FIELDS", "POINTS").equals("FIELDS")) {
      draft.noEffect(command, "OUTPUT,FIELDS; the results have all elements");
      cards.forEach(Card::use);
      return;
    }
    for (Card card : cards) {
      for (int i = 0; i < card.size(); i += 2) {
        double[] point = card.reals(i, 2);
        String suffix = "_" + ++points;
        boolean wet =
            problem
                .elements()
                .materialOf(Locator.nearestElement(mesh, Domain.whole(mesh).elements(), point).id())
                .flows();
        Stream.of("UVEL", "VVEL", "PRESS", "TEMP", "AUXVAR1", "AUXVAR2")
            .skip(wet ? 0 : 3)
            .filter(this::isSolved)
            .forEach(
                name ->
                    draft
                        .monitor(card, name + suffix)
                        .set("probe", requireNonNull(VARIABLES.get(name)).get(1))
                        .set("at", point));
      }
    }
  }

  private void flux(Card card) {
    String kind = NachosDeck.word(card, 0, "STRESS", "HEATFLUX", "AUXFLUX1", "AUXFLUX2", "ALLFLUX");
    (kind.equals("ALLFLUX")
            ? VECTORS.values().stream().skip(1).flatMap(List::stream).filter(this::isSolved)
            : requireNonNull(VECTORS.get(kind)).stream())
        .forEach(name -> show(card, name));
    if (kind.matches("HEATFLUX|ALLFLUX")) {
      heated.forEach(set -> draft.monitor(card, "heat_flow_" + set).set("heat_flow", set));
    }
  }

  private void post(Card card) {
    String kind = NachosDeck.word(card, 0, "NODES", "ELEMENTS", "HISTORY", "GLOBAL", "TIMEPLANE");
    if (kind.equals("NODES")) {
      IntStream.range(2, card.size()).forEach(i -> show(card, card.word(i)));
      if (card.whole(1) != card.size() - 2) {
        draft.noEffect(card, "the number of variables; all that the card names are written");
      }
    } else if (!kind.equals("TIMEPLANE")) {
      draft.noEffect(card, kind + ", for which NACHOS writes nothing either");
    } else if (NachosDeck.word(card, 1, "ALL", "INCREMENT", "SPECIFIED").equals("INCREMENT")
        && card.whole(2) == 1) {
      card.named(",,, the last timeplane");
      draft.output().set(card, "every", Math.max(1, card.whole(4)));
    } else if (!card.word(1).equals("ALL")) {
      draft.noEffect(card, "this choice of timeplanes; all are written");
    }
  }

  private void plot(String kind, Card card) {
    card.named(
        switch (kind) {
          case "VECTOR" -> ", timeplane, vectorscale, vectormax, vectormin";
          case "CONTOUR" -> ", timeplane, the number of contours, the highest, the lowest";
          case "HISTORY" -> ", the number of points, the first timeplane, the last timeplane";
          default -> "";
        });
    if (kind.equals("VECTOR")) {
      requireNonNull(
              VECTORS.get(NachosDeck.word(card, 0, "VELOCITY", "HEATFLUX", "AUXFLUX1", "AUXFLUX2")))
          .forEach(name -> show(card, name));
    } else if (card.word(0).matches("TIMEPLANE|TIMESTEP")) {
      draft.noEffect(card, card.word(0) + "; the results have every time");
    } else {
      String value = show(card, card.word(0).replace("+", ""));
      if (kind.equals("HISTORY") && !card.word(0).endsWith("+")) {
        IntStream.range(0, card.whole(1, "the number of points", 1, card.size()))
            .map(k -> 4 + 2 * k)
            .forEach(
                at ->
                    draft
                        .monitor(
                            card, card.word(0) + "_" + card.whole(at) + "_" + card.whole(at + 1))
                        .set("probe", value)
                        .set("at", path(card, at, false).get(0)));
      } else if (kind.equals("PROFILE")) {
        boolean sides = NachosDeck.word(card, 1, "SIDES", "NODES").equals("SIDES");
        profile(
            card,
            IntStream.range(0, card.whole(2, "the number of points", 1, card.size()))
                .boxed()
                .flatMap(k -> path(card, 3 + 2 * k, sides).stream())
                .toList());
      }
    }
  }

  /** The points of the side or the node that an element's number and the field after it name. */
  private List<double[]> path(Card card, int index, boolean ofSide) {
    int number = card.whole(index);
    int element =
        IntStream.range(0, mesh.elementCount())
            .filter(each -> mesh.metadata().elementNumber(each) == number)
            .findFirst()
            .orElseThrow(() -> card.error("the mesh has no element " + number));
    ElementType type = mesh.type(element);
    return ofSide
        ? Arrays.stream(
                mesh.faceNodes(
                    Faces.of(
                        element,
                        card.whole(index + 1, "the side", 1, type.shape().faceCount()) - 1)))
            .limit(2)
            .mapToObj(mesh::point)
            .toList()
        : List.of(
            mesh.point(
                mesh.elements()
                    .node(element, card.whole(index + 1, "the node", 1, type.nodeCount()) - 1)));
  }

  /** Adds a profile for each straight part of the path. */
  private void profile(Card card, List<double[]> path) {
    for (int from = 0, to = 1; to < path.size(); to++) {
      double length = Points.distance(path.get(from), path.get(to));
      boolean goesOn =
          to + 1 < path.size()
              && length + Points.distance(path.get(to), path.get(to + 1))
                  <= (1 + 1e-6) * Points.distance(path.get(from), path.get(to + 1));
      if (!goesOn && length > 0) {
        draft
            .output()
            .in("profiles")
            .in(card, card.word(0) + "_" + ++profiles)
            .set("from", path.get(from))
            .set("to", path.get(to));
        from = to;
      }
    }
  }
}
