package dev.quartet.formats.internal.deck.pak;

import dev.quartet.formats.internal.deck.Card;
import dev.quartet.formats.internal.deck.Cards;
import dev.quartet.formats.internal.deck.CaseDraft;
import dev.quartet.formats.internal.deck.FixedCards;
import dev.quartet.formats.internal.deck.Keys;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The nodes and elements of a deck, and what follows them. */
final class PakModel {
  /**
   * The cards of one node. {@code capillary} has its fraction, diameter, wall thickness, volume and
   * wall area coefficient.
   */
  record Point(Card card, Doubles position, Card capillary, Card fractions, Card diameters) {}

  /** {@code data} has the thickness of a plane element, or a pipe's second line. */
  record Element(
      Card card, int dimension, List<Integer> nodes, int group, int material, Card data) {}

  final PakControls controls;
  final List<PakMolecule> molecules = new ArrayList<>();
  final List<Point> points = new ArrayList<>();
  final List<Element> elements = new ArrayList<>();
  final Map<Integer, List<double[]>> functions = new HashMap<>();
  final Map<Integer, List<double[]>> diffusivities = new HashMap<>();
  final List<double[]> systemic = new ArrayList<>();
  final Map<Integer, Map<Integer, Card>> pressures = new TreeMap<>();

  boolean axisymmetric;
  boolean connected;

  private final FixedCards cards;
  private final CaseDraft draft;

  /** The prescribed values that are listed with the first molecule's, beyond those. */
  private int heldWithFirst;

  PakModel(FixedCards cards, CaseDraft draft) {
    this.cards = cards;
    this.draft = draft;
    controls = new PakControls(cards, draft);
    if (controls.diffuses) {
      IntStream.rangeClosed(1, controls.molecules)
          .forEach(number -> molecules.add(new PakMolecule(cards, number)));
      molecules.forEach(
          molecule -> {
            cards.next("i5", "the molecule's number");
            PakControls.refuseAny(cards.next("10i3", "the critical values"), "critical values");
          });
      draft.noEffect(cards.lines().next("the molecular weights"), "the molecular weights");
    }
    IntStream.range(0, cards.lines().count(controls.basic, 0, "NPT", 2)).forEach(this::readNode);
    IntStream.rangeClosed(1, Math.max(1, cards.lines().count(controls.basic, 1, "NGET", 0)))
        .forEach(this::readGroup);
    if (cards
        .lines()
        .peek()
        .filter(card -> card.line().stripTrailing().length() > 15)
        .isPresent()) {
      PakControls.refuse(
          cards.next("9i5", ""),
          Map.of(
              1,
              "meshed capillaries (NCAPILARY)",
              2,
              "meshed cells (NCELL)",
              7,
              "the wall model (IWALL)"));
    }
    readTables();
    readPrescribed();
    readEnd();
  }

  private void readNode(int node) {
    Card card =
        cards.next(
            controls.manual ? "i5 i5 3f10.0 5f13.0" : "i10 4i5 3f15.6 i5 20i2",
            "node " + (node + 1));
    card.whole(0, "the number of the node", node + 1, node + 1);
    if (controls.manual) {
      points.add(new Point(card, Doubles.adopt(card.reals(2, 3)), card.from(5), card, card));
      heldWithFirst += held(card, 1);
      return;
    }
    Card capillary = cards.next("7x 5f15.6", "the capillaries of node " + (node + 1));
    controls.hydraulics.ifPresent(
        row ->
            row.setAt(node, cards.next("7x 5f15.6", "the hydraulic data of node " + (node + 1))));
    Supplier<Card> ofCells =
        () ->
            controls.composite ? cards.next("6x 10f10.2", "the cells of node " + (node + 1)) : card;
    points.add(
        new Point(card, Doubles.adopt(card.reals(5, 3)), capillary, ofCells.get(), ofCells.get()));
    IntPredicate has = card.whole(8) != 0 ? controls::pipesHave : controls::has;
    heldWithFirst += IntStream.of(1, 2).filter(has).map(unknown -> held(card, unknown)).sum();
    for (PakMolecule molecule : molecules) {
      Card cells =
          cards.next("i11 i4 9i3", "molecule " + molecule.number + " of node " + (node + 1));
      molecule.heldCount +=
          IntStream.rangeClosed(PakControls.VESSEL, PakControls.TISSUE + controls.cells)
              .filter(has)
              .map(
                  unknown ->
                      unknown > PakControls.TISSUE
                          ? held(cells, unknown - PakControls.TISSUE)
                          : held(
                              card,
                              molecule.number == 1 ? unknown : unknown + 2 + 2 * molecule.number))
              .sum();
      molecule.readNodal(cards, node);
    }
  }

  private static int held(Card card, int index) {
    if (card.whole(index) == -1) {
      throw card.unsupported(
          "a prescribed normal velocity, whose sign is not published",
          "prescribe a pressure; or convert the deck without it, and add an inflow to the case");
    }
    return card.whole(index) > 0 ? 1 : 0;
  }

  private void readGroup(int group) {
    Card head = cards.next(controls.manual ? "5i5" : "i5 i10 3i5", "element group " + group);
    int dimension = head.whole(0, "NETIP", 1, 3);
    int count = head.whole(1, "NET", 1, 8 * points.size());
    axisymmetric |= dimension == 2 && head.whole(2, "INDAX", 0, 1) == 1;
    PakControls.refuse(head, Map.of(3, "a volumetric source (IZIP)"));
    Card control =
        cards.next(dimension == 1 ? "10i5" : "8i5 f10.2", "the control card of group " + group);
    int corners = 1 << dimension;
    if (control.whole(2) != 0 && control.whole(2) != corners) {
      throw control.unsupported(
          "elements of " + control.text(2) + " nodes, whose layout is not published",
          "use " + corners);
    }
    boolean connective = dimension == 1 && control.whole(6) != 0;
    if (connective) {
      connected = true;
      draft.noEffect(
          head,
          "the nodes of connective elements; a pipe trades with whatever tissue it runs through");
    }
    PakControls.refuse(control, dimension == 1 ? Map.of(9, "deforming pipes (IDEFORM)") : Map.of());
    for (int read = 0; read < count; ) {
      Card card =
          cards.next(
              controls.manual
                  ? (dimension == 3 ? "15i5" : "11i5")
                  : dimension == 3 ? "9i8 6i3" : (corners + 1) + "i10 6i5",
              "the elements of group " + group);
      Card rest = card.from(controls.manual ? Math.max(5, corners + 1) : corners + 1);
      Card data =
          dimension == 1 && !connective
              ? cards.next("11f10.2", "a pipe's data")
              : dimension == 2 && control.whole(7) != 0 ? lastField(card) : control.from(8);
      int more = rest.whole(3, "NBEG", 0, count - read - 1);
      for (int k = 0; k <= more && !connective; k++) {
        List<Integer> nodes = generated(card, corners, (long) k * rest.whole(2));
        elements.add(
            new Element(
                card.with(List.of(String.valueOf(card.whole(0) + k))),
                dimension,
                nodes,
                group,
                Math.max(1, rest.whole(0)),
                data));
      }
      read += 1 + more;
    }
  }

  /** Decks write more fields before the thickness than the program reads. */
  private static Card lastField(Card card) {
    Card free = Cards.split(card);
    return free.from(free.size() - 1);
  }

  /** A brick has its top first. */
  private List<Integer> generated(Card card, int corners, long shift) {
    return IntStream.range(0, corners)
        .map(
            k -> {
              long node = card.whole(1 + (corners == 8 ? (k + 4) % 8 : k)) + shift;
              if (node < 1 || node > points.size()) {
                throw card.error(
                    "the element has the node "
                        + node
                        + ", but the nodes are 1 to "
                        + points.size());
              }
              return (int) node - 1;
            })
        .boxed()
        .toList();
  }

  private List<double[]> pairs(Card head, int index, String format) {
    return IntStream.range(0, cards.lines().count(head, index, "the number of points", 1))
        .mapToObj(k -> cards.next(format, "a point of a table").reals(0, 2))
        .toList();
  }

  /** A table of one point is a constant. */
  static Object table(Card card, String argument, List<double[]> rows) {
    return rows.stream().map(row -> row[1]).distinct().count() == 1
        ? rows.get(0)[1]
        : new Keys(card.place()).set("of", argument).set("table", rows).set("outside", "hold");
  }

  private void readTables() {
    if (!controls.manual) {
      cards.next("3i5", "the sizes of the materials' tables");
      int darcy = cards.lines().count(controls.basic, 2, "NMATC", 0);
      for (int i = 0; i < darcy + cards.lines().count(controls.basic, 3, "NMATD", 0); i++) {
        Card head = cards.next("2i5", "a material's table");
        List<double[]> rows = pairs(head, 1, "2f20.0");
        if (i >= darcy) {
          diffusivities.put(head.whole(0), rows);
        } else {
          draft.noEffect(
              head, "a table of Darcy's coefficient; the one of the convection card is used");
        }
      }
    }
    for (int i =
            cards.lines().count(cards.next("2i5", "the number of time functions"), 0, "NTABFT", 0);
        i > 0;
        i--) {
      Card head = cards.next("2i5", "a time function");
      functions.put(head.whole(0), pairs(head, 1, "2f10.0"));
    }
  }

  private void readPrescribed() {
    for (int list = 0; list < Math.max(1, molecules.size()); list++) {
      if (molecules.size() > 1) {
        cards
            .next("i5", "the molecule's number")
            .whole(0, "the molecule's number", list + 1, list + 1);
      }
      for (int left =
              (list == 0 ? heldWithFirst : 0)
                  + (molecules.isEmpty() ? 0 : molecules.get(list).heldCount);
          left > 0;
          left--) {
        Card given =
            cards.next(
                controls.manual ? "2i5 2f5.0" : "i10 2i5 f10.2 i5",
                "a prescribed value for each node whose code asks for one");
        // The manual has no function, but a factor and a value.
        Card card =
            controls.manual
                ? given.with(
                    List.of(
                        given.text(0),
                        given.text(1),
                        "0",
                        String.valueOf(given.real(2) * given.real(3, 1))))
                : given;
        int unknown =
            card.whole(
                1,
                "the degree of freedom",
                1,
                molecules.isEmpty()
                    ? PakControls.TISSUE_PRESSURE
                    : PakControls.TISSUE + controls.cells);
        PakControls.refuse(card, Map.of(4, "generated values (KORC)"));
        if (card.whole(2) != 0 && !functions.containsKey(card.whole(2))) {
          throw card.error("the deck has no time function " + card.text(2) + "; add it");
        }
        (unknown <= PakControls.TISSUE_PRESSURE ? pressures : molecules.get(list).held)
            .computeIfAbsent(unknown, key -> new LinkedHashMap<>())
            .put(card.whole(0, "the node", 1, points.size()) - 1, card);
      }
    }
  }

  private void readEnd() {
    if (controls.late) {
      PakControls.refuseAny(Cards.split(cards.lines().next("the NICHE block")), "niches");
    }
    if (controls.model == 1) {
      systemic.addAll(pairs(cards.next("i5", "the systemic curve"), 0, "2f10.0"));
    }
    Predicate<Card> stop = card -> card.line().strip().equalsIgnoreCase("STOP");
    cards
        .lines()
        .nextIf(stop.negate())
        .ifPresent(
            card ->
                PakControls.refuseAny(
                    Cards.split(card), "the counts of this card, which are for heat conduction"));
    for (PakMolecule molecule : molecules) {
      cards
          .lines()
          .nextIf(stop.negate())
          .map(Cards::split)
          .ifPresent(
              flags -> {
                Card values = cards.next("12f10.2", "the initial concentrations");
                Arrays.setAll(
                    molecule.start,
                    index ->
                        flags.whole(index, "the flag of an initial value", 0, 1)
                            * values.real(index));
              });
    }
    cards.lines().skipBlank();
    Card last = cards.lines().next("its STOP card");
    if (!stop.test(last)) {
      throw last.error(
          "expected STOP, but found "
              + Spelling.quote(last.line().strip())
              + "; the nodes' codes may ask for fewer prescribed values than there are");
    }
  }
}
