package dev.quartet.decks.internal.pak;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.Cards;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.CaseMap;
import dev.quartet.decks.internal.common.FixedCards;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads the nodes of a PAK-KTM deck, and the tables and prescribed values that follow them. */
final class PakModel {
  /**
   * The cards of one node. {@code capillary} has its fraction, diameter, wall thickness, volume and
   * wall area coefficient.
   */
  record Point(Card card, Doubles position, Card capillary, Card fractions, Card diameters) {}

  /** A prescribed value: a factor, times the function of time of some number unless that is 0. */
  record PrescribedValue(Card card, int function, double factor) {}

  /** The share of a function's span that a jump takes. */
  private static final double JUMP_SHARE = 1e-12;

  private static final String CAPILLARY = "VOLFRACTV, DIAMSMEV, THICKSMEV, VOLSME, WALLAREAC";

  final PakControls controls;
  final List<PakMolecule> molecules = new ArrayList<>();
  final List<Point> points = new ArrayList<>();
  final PakGroups groups;
  private final Map<Integer, List<double[]>> functions = new HashMap<>();
  final Map<Integer, List<double[]>> diffusivities = new HashMap<>();
  final List<double[]> systemic = new ArrayList<>();
  final Map<Integer, Map<Integer, PrescribedValue>> pressures = new TreeMap<>();

  /** Tables and prescribed values, until something uses them. */
  private final Map<Card, String> unused = new LinkedHashMap<>();

  private final Map<String, Card> tableHeads = new HashMap<>();

  private final FixedCards cards;
  private final CaseDraft draft;

  /** The prescribed values that are listed with the first molecule's, beyond those. */
  private int prescribedWithFirst;

  PakModel(FixedCards cards, CaseDraft draft) {
    this.cards = cards;
    this.draft = draft;
    controls = new PakControls(cards, draft);
    if (controls.diffuses) {
      IntStream.rangeClosed(1, controls.molecules)
          .forEach(number -> molecules.add(new PakMolecule(cards, number)));
      molecules.forEach(
          molecule -> {
            molecule.requireNumber(cards.next("i5", "the molecule's number"));
            PakControls.refuseFlagged(cards.next("10i3", "the critical values"), "critical values");
          });
      draft.noEffect(cards.lines().next("the molecular weights"), "the molecular weights");
    }
    IntStream.range(0, cards.lines().count(controls.basic, 0, "NPT", 2)).forEach(this::readNode);
    groups = new PakGroups(cards, controls, points.size(), draft);
    if (cards
        .lines()
        .peek()
        .filter(card -> card.line().stripTrailing().length() > 15)
        .isPresent()) {
      PakControls.refuse(
          cards
              .next(controls.manual ? "9i5 f5.0 3i5" : "9i5 f10.0 i5", "")
              .named("MODCELL,,, INTRACELL, NPMAXCAP, NPMAXCELL, ICELL2D3D,, NZADW, HMODEL"),
          Map.of(
              1,
              "meshed capillaries (NCAPILARY)",
              2,
              "meshed cells (NCELL)",
              7,
              "the wall model (IWALL)",
              10,
              "outlet concentrations (NZADO)",
              11,
              "neurons (NEURONS)",
              12,
              "immune cells (NPMAXNEU)"));
    }
    readTables();
    readPrescribed();
    readEnd();
  }

  List<double[]> function(int number) {
    unused.remove(tableHeads.get("function " + number));
    return requireNonNull(functions.get(number));
  }

  Optional<List<double[]>> diffusivityTable(int material) {
    unused.remove(tableHeads.get("material " + material));
    return Optional.ofNullable(diffusivities.get(material));
  }

  void use(PrescribedValue prescribed) {
    unused.remove(prescribed.card);
  }

  void listUnused() {
    unused.forEach(draft::noEffectOnce);
  }

  private void readNode(int node) {
    Card card =
        cards.next(
            controls.manual ? "i5 i5 3f10.0 5f13.0" : "i10 4i5 3f15.6 i5 20i2",
            "node " + (node + 1));
    card.whole(0, "the number of the node", node + 1, node + 1);
    if (controls.manual) {
      points.add(
          new Point(
              card,
              Doubles.adopt(card.reals(2, 3)),
              card.from(5).named(CAPILLARY + ", RVEE, PIPEDIAE"),
              card,
              card));
      prescribedWithFirst += prescribed(card, 1);
      return;
    }
    card.from(1).named("the code of an unknown that the node lacks,".repeat(4));
    Card capillary =
        cards
            .next("7x 5f15.6", "the capillaries of node " + (node + 1))
            .named(CAPILLARY + ", IPARTN, DPARTN");
    PakControls.refuse(capillary, Map.of(5, "a partition at a node (IPARTN)"));
    controls.hydraulics.ifPresent(
        row ->
            row.setAt(node, cards.next("7x 5f15.6", "the hydraulic data of node " + (node + 1))));
    Supplier<Card> ofCells =
        () ->
            controls.composite ? cards.next("6x 10f10.2", "the cells of node " + (node + 1)) : card;
    points.add(
        new Point(card, Doubles.adopt(card.reals(5, 3)), capillary, ofCells.get(), ofCells.get()));
    IntPredicate has = card.whole(8) != 0 ? controls::pipesHave : controls::has;
    prescribedWithFirst +=
        IntStream.of(1, 2).filter(has).map(unknown -> prescribed(card, unknown)).sum();
    for (PakMolecule molecule : molecules) {
      Card cells =
          cards.next("i11 i4 9i3", "molecule " + molecule.number + " of node " + (node + 1));
      molecule.requireNumber(cells);
      molecule.prescribedCount +=
          IntStream.rangeClosed(PakControls.VESSEL, PakControls.TISSUE + controls.cells)
              .filter(has)
              .map(
                  unknown ->
                      unknown > PakControls.TISSUE
                          ? prescribed(cells, unknown - PakControls.TISSUE)
                          : prescribed(
                              card,
                              molecule.number == 1 ? unknown : unknown + 2 + 2 * molecule.number))
              .sum();
      molecule.readNodal(cards, node);
    }
  }

  /** The manual's code -2 prescribes zero flux, which is the natural condition at any free node. */
  private int prescribed(Card card, int index) {
    if (card.whole(index) < 0 && !(controls.manual && card.whole(index) == -2)) {
      throw card.unsupported(
          "a prescribed normal velocity, whose sign is not published",
          "prescribe a pressure; or convert the deck without it, and add an inflow to the case");
    }
    return card.whole(index) > 0 ? 1 : 0;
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
        : new CaseMap(card.place()).set("of", argument).set("table", rows).set("outside", "hold");
  }

  private void readTables() {
    if (!controls.manual) {
      cards
          .next("3i5", "the sizes of the materials' tables")
          .named("the size of a table,".repeat(3));
      int darcy = cards.lines().count(controls.basic, 2, "NMATC", 0);
      for (int i = 0; i < darcy + cards.lines().count(controls.basic, 3, "NMATD", 0); i++) {
        Card head = cards.next("2i5", "a material's table");
        List<double[]> rows = pairs(head, 1, "2f20.0");
        if (i >= darcy) {
          diffusivities.put(head.whole(0), rows);
          register(
              "material",
              head,
              "a table of diffusivity that no element uses, or that the molecule's own value"
                  + " replaces");
        } else {
          draft.noEffect(
              head, "a table of Darcy's coefficient; the one of the convection card is used");
        }
      }
    }
    for (int i =
            cards
                .lines()
                .count(
                    cards.next("2i5", "the number of time functions").named(", MAXTFT"),
                    0,
                    "NTABFT",
                    0);
        i > 0;
        i--) {
      Card head = cards.next("2i5", "a time function");
      functions.put(head.whole(0), withJumps(head, pairs(head, 1, "2f10.0")));
      register("function", head, "a time function that no prescribed value names");
    }
  }

  /** A time that is given twice is a jump. It becomes a negligibly short ramp. */
  private static List<double[]> withJumps(Card head, List<double[]> rows) {
    double span = rows.get(rows.size() - 1)[0] - rows.get(0)[0];
    List<double[]> all = new ArrayList<>(rows.subList(0, 1));
    for (int row = 1; row < rows.size(); row++) {
      double time = rows.get(row)[0];
      if (time < rows.get(row - 1)[0]) {
        throw head.error("the times of a function must not decrease; sort its points");
      }
      double before = all.get(row - 1)[0];
      all.add(
          new double[] {
            time > before ? time : Math.nextUp(before + JUMP_SHARE * span), rows.get(row)[1]
          });
    }
    return all;
  }

  private void register(String kind, Card head, String ifUnused) {
    if (tableHeads.put(kind + " " + head.whole(0), head) != null) {
      throw head.error(
          "another table is for " + kind + " " + head.whole(0) + "; give each a number of its own");
    }
    unused.put(head, ifUnused);
  }

  private void readPrescribed() {
    for (int list = 0; list < Math.max(1, molecules.size()); list++) {
      if (molecules.size() > 1) {
        cards
            .next("i5", "the molecule's number")
            .whole(0, "the molecule's number", list + 1, list + 1);
      }
      for (int left =
              (list == 0 ? prescribedWithFirst : 0)
                  + (molecules.isEmpty() ? 0 : molecules.get(list).prescribedCount);
          left > 0;
          left--) {
        Card card =
            cards.next(
                controls.manual ? "2i5 2f5.0" : "i10 2i5 f10.2 i5",
                "a prescribed value for each node whose code asks for one");
        // The manual has no function, but a factor and a value.
        PrescribedValue prescribed =
            controls.manual
                ? new PrescribedValue(card, 0, card.real(2) * card.real(3, 1))
                : new PrescribedValue(card, card.whole(2), card.real(3));
        int unknown =
            card.whole(
                1,
                "the degree of freedom",
                1,
                molecules.isEmpty()
                    ? PakControls.TISSUE_PRESSURE
                    : PakControls.TISSUE + controls.cells);
        if (controls.manual) {
          PakControls.refuseAny(
              card.from(4), "the counts from NPOC on, which are for heat conduction");
        } else {
          PakControls.refuse(card, Map.of(4, "generated values (KORC)"));
        }
        if (prescribed.function != 0 && !functions.containsKey(prescribed.function)) {
          throw card.error("the deck has no time function " + card.text(2) + "; add it");
        }
        PrescribedValue earlier =
            (unknown <= PakControls.TISSUE_PRESSURE ? pressures : molecules.get(list).prescribed)
                .computeIfAbsent(unknown, key -> new LinkedHashMap<>())
                .put(card.whole(0, "the node", 1, points.size()) - 1, prescribed);
        if (earlier != null) {
          throw card.error(
              "line "
                  + earlier.card.place().line()
                  + " prescribes this value already; list each node whose code asks for one once");
        }
        unused.put(
            card,
            "this value and any others that are prescribed for an unknown which the node lacks");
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
              flags ->
                  molecule.setStart(flags, cards.next("12f10.2", "the initial concentrations")));
    }
    cards.lines().skipBlank();
    Card last = cards.lines().next("its STOP card");
    if (!stop.test(last)) {
      throw last.error(
          "expected STOP, but found "
              + Spelling.quote(last.line().strip())
              + "; the nodes' codes may ask for fewer prescribed values than there are");
    }
    cards.lines().skipBlank();
    cards.lines().peek().ifPresent(card -> draft.noEffect(card, "the lines after STOP"));
  }
}
