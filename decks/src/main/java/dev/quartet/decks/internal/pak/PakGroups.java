package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.FixedCards;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads the element groups of a PAK-KTM deck. */
final class PakGroups {
  /** {@code data} has the thickness of a plane element, or a pipe's second line. */
  record Element(
      Card card,
      int number,
      int dimension,
      List<Integer> nodes,
      int group,
      int material,
      Card data) {}

  /** The two cards that begin a group. */
  private record Group(int number, Card head, Card control, int dimension, boolean connective) {}

  /** The names of the fields of the control card, by the elements' dimension. */
  private static final List<String> CONTROLS =
      List.of(
          "NMAT1D, MAT1D,, IPR1DC, IPTG1, NGAU1X,, IWALLD",
          "NMAT2D, MAT2D,, IPR2DC, IPTG2, NGAU2X, NGAU2Y,, THIC",
          "NMAT3D, MAT3D,, IPR3DC, IPRTG3, NGAUSX, NGAUSY, NGAUSZ");

  final List<Element> elements = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();
  private final FixedCards cards;
  private final PakControls controls;
  private final int nodeCount;
  private final CaseDraft draft;

  PakGroups(FixedCards cards, PakControls controls, int nodeCount, CaseDraft draft) {
    this.cards = cards;
    this.controls = controls;
    this.nodeCount = nodeCount;
    this.draft = draft;
    IntStream.rangeClosed(1, Math.max(1, cards.lines().count(controls.basic, 1, "NGET", 0)))
        .forEach(this::read);
    for (Group group : groups) {
      if (group.dimension == 2 && group.head.whole(2, "INDAX", 0, 1) == 0 && isAxisymmetric()) {
        throw group.head.error(
            "INDAX is 0 here and 1 in another group; give all plane groups the same");
      } else if (controls.diffuses && !group.connective && group.head.whole(4) == 0) {
        draft.warn(
            group.head,
            diffuses(group.number)
                ? "INDIFUSE is 0 in every group although IDIFF is 1; it is taken as left out, and"
                    + " the molecules diffuse"
                : "INDIFUSE is 0, so the diffusivities are 0 in this group; it still stores,"
                    + " carries and exchanges the molecules");
      }
    }
  }

  boolean isAxisymmetric() {
    return groups.stream().anyMatch(group -> group.dimension == 2 && group.head.whole(2) == 1);
  }

  boolean areConnected() {
    return groups.stream().anyMatch(Group::connective);
  }

  /** Whether a group has diffusion. INDIFUSE matters only if some group sets it. */
  boolean diffuses(int number) {
    return groups.get(number - 1).head.whole(4) != 0
        || groups.stream().allMatch(group -> group.connective || group.head.whole(4) == 0);
  }

  /** Warns if the pipes' walls are given a diffusivity that no IWALLD has asked for. */
  void noteWallDiffusion(Card card) {
    if (groups.stream()
            .filter(group -> group.dimension == 1)
            .filter(group -> group.control.whole(7) != 0)
            .count()
        == 0) {
      draft.warnOnce(
          card,
          "IWALLD is 0 in every group, but the diffusivity of the pipes' walls is used; make that 0"
              + " for walls that pass nothing");
    }
  }

  private void read(int number) {
    Card head =
        cards
            .next(controls.manual ? "6i5" : "i5 i10 3i5", "element group " + number)
            .named(",, INDAX,, INDIFUSE" + (controls.manual ? ", IPIPEE" : ""));
    int dimension = head.whole(0, "NETIP", 1, 3);
    int count = head.whole(1, "NET", 1, 8 * nodeCount);
    PakControls.refuse(head, Map.of(3, "a volumetric source (IZIP)"));
    Card control =
        cards
            .next(dimension == 1 ? "10i5" : "8i5 f10.2", "the control card of group " + number)
            .named(CONTROLS.get(dimension - 1));
    if (control.whole(2) != 0 && control.whole(2) != 1 << dimension) {
      throw control.unsupported(
          "elements of " + control.text(2) + " nodes, whose layout is not published",
          "use " + (1 << dimension));
    }
    Group group =
        new Group(number, head, control, dimension, dimension == 1 && control.whole(6) != 0);
    groups.add(group);
    if (group.connective) {
      draft.noEffect(
          head.pick(0),
          "the nodes of connective elements; a pipe trades with whatever tissue it runs through");
    }
    if (dimension == 1) {
      PakControls.refuse(control, Map.of(9, "deforming pipes (IDEFORM)"));
      if (control.whole(8) != 0) {
        draft.noEffect(
            control.pick(8),
            "IPARABOLIC; a pipe has Poiseuille's resistance, and carries molecules at its mean"
                + " velocity");
      }
    }
    for (int left = count; left > 0; ) {
      left -= readElements(group, left);
    }
  }

  /** Reads one element card, and returns the number of elements that it generates. */
  private int readElements(Group group, int most) {
    int corners = 1 << group.dimension;
    Card card =
        cards.next(
            controls.manual
                ? (group.dimension == 3 ? "15i5" : "11i5")
                : group.dimension == 3 ? "9i8 6i3" : (corners + 1) + "i10 6i5",
            "the elements of group " + group.number);
    Card rest =
        card.from(controls.manual ? Math.max(5, corners + 1) : corners + 1)
            .named(", NQQ, KORE, NBEG, IPRCO, IPGS");
    int more = rest.whole(3, "NBEG", 0, most - 1);
    if (group.connective) {
      card.use();
      return 1 + more;
    }
    Card data =
        group.dimension == 1
            ? cards
                .next("11f10.2", "a pipe's data")
                .named(
                    ",, viscosity, diffusivity, porosity, permeability, leak, wall diffusivity,"
                        + " density, modulus, wall thickness")
            : thickness(group, rest);
    for (int k = 0; k <= more; k++) {
      elements.add(
          new Element(
              card,
              card.whole(0) + k,
              group.dimension,
              generated(card, corners, k == 0 ? 0 : (long) k * rest.whole(2)),
              group.number,
              Math.max(1, rest.whole(0)),
              data));
    }
    return 1 + more;
  }

  /**
   * Decks write more fields before an element's own thickness than the program reads, so it is the
   * last.
   */
  private static Card thickness(Group group, Card rest) {
    Card own = rest.from(Math.max(6, rest.size() - 1)).named("THI");
    return group.dimension == 2 && group.control.whole(7) != 0 ? own : group.control.from(8);
  }

  /** A hexahedron lists its top nodes first. */
  private List<Integer> generated(Card card, int corners, long shift) {
    return IntStream.range(0, corners)
        .mapToObj(
            k -> {
              long node = card.whole(1 + (corners == 8 ? (k + 4) % 8 : k)) + shift;
              if (node < 1 || node > nodeCount) {
                throw card.error(
                    "the element has the node " + node + ", but the nodes are 1 to " + nodeCount);
              }
              return (int) node - 1;
            })
        .toList();
  }
}
