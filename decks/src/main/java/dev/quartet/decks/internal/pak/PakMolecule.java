package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.FixedCards;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The data of one molecule (species) in a PAK-KTM deck. In rows of twelve values, the pipe and the
 * capillary come before the cells.
 */
final class PakMolecule {
  static final int PIPE = 0;
  static final int CAPILLARY = 1;

  final int number;

  /** Of the pipe, of the extracellular space, and the capillary's along each axis. */
  final PakCoefficients diffusivity;

  final PakCoefficients inCells;
  final PakCoefficients partition;
  final PakCoefficients uptake;
  final PakCoefficients efflux;
  final PakCoefficients source;
  final PakCoefficients attachment;
  final PakCoefficients detachment;
  final PakCoefficients wall;

  /** By the unknown, and then the node: its prescribed value. */
  final Map<Integer, Map<Integer, PakModel.PrescribedValue>> prescribed = new TreeMap<>();

  /** Of the capillary, the extracellular space and each cell. */
  private Optional<PakCoefficients> start = Optional.empty();

  int prescribedCount;

  PakMolecule(FixedCards cards, int number) {
    this.number = number;
    cards.next("i5", "the molecule's number").whole(0, "the molecule's number", number, number);
    Card first = cards.next("3i5 8f10.2", "the diffusivities");
    diffusivity = new PakCoefficients("a diffusivity", first.pick(0, 1, 2, 2, 2), first.from(3), 5);
    if (IntStream.range(8, 11).anyMatch(index -> first.real(index) != 0)) {
      throw first.unsupported(
          "a capillary tensor with entries off its diagonal",
          "convert the deck without them, and give the species axes");
    }
    inCells = ofCells(cards, "a cell's diffusivity");
    partition = ofAll(cards, "a partition coefficient");
    uptake = ofCells(cards, "an inward transport");
    efflux =
        new PakCoefficients(
            "an outward transport",
            uptake.flags,
            cards.next("10f10.2", "the coefficients of outward transport"),
            10);
    source = ofCells(cards, "a cell's source");
    attachment = ofAll(cards, "an adhesion");
    detachment =
        new PakCoefficients(
            "a deadhesion",
            attachment.flags,
            cards.next("12f10.2", "the rates of coming free"),
            12);
    wall = ofAll(cards, "a wall's diffusivity");
  }

  /**
   * A card that repeats the number may leave it out. Another number shows that a line is missing.
   */
  void requireNumber(Card card) {
    if (card.whole(0) != 0) {
      card.whole(0, "the molecule's number", number, number);
    }
  }

  void setStart(Card flags, Card values) {
    IntStream.range(0, 12)
        .forEach(
            index -> flags.with(flags.fields()).whole(index, "the flag of an initial value", 0, 1));
    start = Optional.of(new PakCoefficients("an initial value", flags, values, 12));
  }

  double start(int index) {
    return start.map(row -> row.at(index, new int[1], 0)[0]).orElse(0.0);
  }

  private static PakCoefficients ofCells(FixedCards cards, String name) {
    Card card = cards.next("10i3 10f10.2", "a row of the cells' coefficients");
    return new PakCoefficients(name, card, card.from(10), 10);
  }

  private static PakCoefficients ofAll(FixedCards cards, String name) {
    return new PakCoefficients(
        name,
        cards.next("12i3", "a row of twelve flags"),
        cards.next("12f10.2", "a row of twelve coefficients"),
        12);
  }

  void readNodal(FixedCards cards, int node) {
    Stream.of(diffusivity, inCells, partition, uptake, efflux, source, attachment, detachment, wall)
        .filter(PakCoefficients::isNodal)
        .forEach(
            row ->
                row.setAt(
                    node, cards.next("10x 12f10.2", "the coefficients of node " + (node + 1))));
  }

  /** What the case calls its concentration in some compartment. */
  String name(String compartment) {
    return number == 1 ? compartment : compartment + "_" + number;
  }
}
