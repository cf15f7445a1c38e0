package dev.quartet.decks.internal.nachos;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.Card;
import dev.quartet.decks.internal.common.CaseDraft;
import dev.quartet.decks.internal.common.ExternalMesh;
import dev.quartet.decks.internal.common.MeshDraft;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Translates the ELEMENTS command of NACHOS: the mesh, and the faces and nodes that its BC cards
 * name.
 */
final class NachosElements {
  private static final int MOST_CARDS = 2_000_000;
  private static final String[] TYPES = {
    "TRI6/3", "TRI6/6", "QUAD8/4", "QUAD8/8", "QUAD9/4", "QUAD9/9"
  };

  /** A card, with the offsets that the enclosing loops add to I and J. */
  private record Pass(Card card, long i, long j) {
    List<Long> pair(int index) {
      return List.of(card.whole(index) + i, card.whole(index + 1) + j);
    }
  }

  /** A BC card without its address, and the faces or single nodes that it is for. */
  record Condition(Card card, String type, IntList faces) {}

  final MeshDraft mesh;
  final List<Condition> conditions = new ArrayList<>();
  final List<Card> sets = new ArrayList<>();

  /** The material of each region. */
  final Map<String, NachosMaterial> regions = new LinkedHashMap<>();

  /** Empty in a deck that only makes a mesh. */
  private final Optional<Map<Integer, NachosMaterial>> materials;

  private final List<Pass> passes = new ArrayList<>();
  private long work;

  NachosElements(Card command, Optional<Map<Integer, NachosMaterial>> materials, CaseDraft draft) {
    this.materials = materials;
    mesh = new MeshDraft(draft, command, 2, "");
  }

  void build(Card command, List<Card> body, NachosGrid grid, Problems problems) {
    expand(body, 0, 0, "");
    List<Pass> elements =
        passes.stream()
            .filter(pass -> !pass.card.word(0).equals("BC"))
            .collect(Collectors.toCollection(ArrayList::new));
    Map<List<Long>, Pass> named = new HashMap<>();
    elements.forEach(pass -> named.putIfAbsent(pass.pair(2), pass));
    if (!NachosDeck.says(command, 2, "PRESCRIBED")) {
      elements.sort(
          Comparator.comparing((Pass pass) -> pass.pair(2).get(1))
              .thenComparing(pass -> pass.pair(2).get(0)));
    }
    Map<List<Long>, double[]> points = new LinkedHashMap<>();
    for (Pass pass : elements) {
      addresses(pass)
          .forEach(
              address ->
                  points.computeIfAbsent(
                      address, key -> grid.point(pass.card, key.get(0), key.get(1))));
    }
    elements.stream()
        .filter(pass -> isSubparametric(pass.card))
        .forEach(pass -> straighten(pass, points));
    Map<List<Long>, Integer> nodes = new HashMap<>();
    points.forEach((address, point) -> nodes.put(address, mesh.addNode(nodes.size() + 1, point)));
    IdentityHashMap<Pass, Integer> numbers = new IdentityHashMap<>();
    elements.forEach(
        pass ->
            numbers.put(
                pass,
                mesh.addElement(
                    numbers.size() + 1,
                    type(pass.card),
                    addresses(pass).stream()
                        .mapToInt(address -> requireNonNull(nodes.get(address)))
                        .toArray(),
                    region(pass.card))));
    passes.stream()
        .filter(pass -> pass.card.word(0).equals("BC"))
        .forEach(
            pass ->
                problems.attempt(
                    () -> {
                      Pass owner =
                          Optional.ofNullable(named.get(pass.pair(2)))
                              .orElseThrow(
                                  () ->
                                      pass.card.error(
                                          "no element has its first node at "
                                              + Spelling.list(pass.pair(2))
                                              + "; correct I and J, or the loop round this card"));
                      String kind = NachosDeck.word(pass.card, 1, NachosConditions.TYPES);
                      ElementType type = type(owner.card);
                      IntList face = new IntList();
                      face.add(
                          Faces.of(
                              requireNonNull(numbers.get(owner)),
                              NachosConditions.isNodal(kind)
                                  ? ElementType.FIRST_NODE
                                      + pass.card.whole(4, "the node", 1, type.nodeCount())
                                      - 1
                                  : pass.card.whole(4, "the side", 1, type.shape().faceCount())
                                      - 1));
                      conditions.add(new Condition(pass.card.endingBefore(6).from(5), kind, face));
                    }));
  }

  void adopt(List<Card> body, ExternalMesh outside, CaseDraft draft) {
    Mesh given = outside.mesh();
    Map<Label, Card> blocks = new HashMap<>();
    draft
        .problems()
        .forEach(
            body,
            card -> {
              if (card.word(0).equals("SET")) {
                sets.add(card);
              } else if (card.word(0).equals("BC")) {
                String kind = NachosDeck.word(card, 1, NachosConditions.TYPES);
                IntList faces = new IntList();
                Boundary set = outside.set(card, 2, NachosConditions.isNodal(kind));
                set.faces().forEach(faces::add);
                if (given.metadata().factors(set.label()).isPresent()) {
                  draft.noEffect(
                      card.pick(2), "the distribution factors of this set in the mesh file");
                }
                conditions.add(new Condition(card.endingBefore(4).from(3), kind, faces));
              } else {
                type(card);
                region(card);
                if (blocks.put(outside.block(card.endingBefore(3), 2), card) != null) {
                  throw card.error("another card is for this block; keep one of the two");
                }
              }
            });
    double[][] points =
        IntStream.range(0, given.nodeCount()).mapToObj(given::point).toArray(double[][]::new);
    for (int element = 0; element < given.elementCount(); element++) {
      Label block = given.regions().get(given.region(element));
      if (given.dimension() != 2 || !blocks.containsKey(block)) {
        throw outside
            .raw()
            .place()
            .error(
                "must be planar, with an element card in the deck for each block, such as "
                    + block);
      }
      Card card = requireNonNull(blocks.get(block));
      int[] nodes = given.elements().nodes(element);
      if (given.type(element) != type(card)) {
        draft.noEffect(
            card,
            "the type of element; the block has " + given.type(element) + " in the mesh file");
      } else if (isSubparametric(card)) {
        straighten(
            type(card),
            local -> points[nodes[local]],
            (point, local) -> points[nodes[local]] = point);
      }
      mesh.addElement(
          given.metadata().elementNumber(element), given.type(element), nodes, region(card));
    }
    IntStream.range(0, points.length)
        .forEach(node -> mesh.addNode(given.metadata().nodeNumber(node), points[node]));
  }

  void listUnusedMaterials() {
    materials.orElse(Map.of()).values().stream()
        .filter(
            material ->
                regions.values().stream()
                    .noneMatch(
                        used ->
                            used.card().equals(material.card())
                                || used.fluid().equals(material.card())))
        .forEach(NachosMaterial::dismiss);
  }

  private static boolean isSubparametric(Card card) {
    return card.word(0).matches(".*/[34]");
  }

  NachosMaterial materialOf(int element) {
    return requireNonNull(
        regions.get(mesh.mesh().regions().get(mesh.mesh().region(element)).name()));
  }

  /** {@code open} has the letters of the loops that are under way. */
  private void expand(List<Card> cards, long i, long j, String open) {
    for (int at = 0; at < cards.size(); at++) {
      Card card = cards.get(at);
      String word = card.word(0);
      if (word.matches("[IJ]LOOP")) {
        String letter = word.substring(0, 1);
        int end =
            IntStream.range(at, cards.size())
                .filter(k -> cards.get(k).peek(0).equals(letter + "END"))
                .findFirst()
                .orElse(-1);
        if (end < 0 || open.contains(letter)) {
          throw card.error(
              "this loop needs its "
                  + letter
                  + "END, before any loop round it ends and before another "
                  + word
                  + " begins");
        }
        int count = card.whole(1, "the number of passes", 1, MOST_CARDS);
        spend(card, (long) count * (end - at));
        for (long pass = 0; pass < count; pass++) {
          expand(
              cards.subList(at + 1, end),
              letter.equals("I") ? pass * card.whole(2) : i,
              letter.equals("J") ? pass * card.whole(2) : j,
              open + letter);
        }
        cards.get(end).use();
        at = end;
      } else if (word.equals("SET")) {
        sets.add(card);
      } else {
        if (!word.equals("BC")) {
          type(card);
        }
        passes.add(new Pass(card, i, j));
      }
    }
  }

  private void spend(Card card, long cards) {
    work += cards;
    if (work > MOST_CARDS) {
      throw card.error(
          "the loops make over " + MOST_CARDS + " cards, which is the limit; check their counts");
    }
  }

  private static ElementType type(Card card) {
    String name = NachosDeck.word(card, 0, TYPES);
    return name.startsWith("TRI")
        ? ElementType.TRI6
        : name.startsWith("QUAD8") ? ElementType.QUAD8 : ElementType.QUAD9;
  }

  private String region(Card card) {
    if (materials.isEmpty()) {
      return "material_" + card.whole(1, "the material", 0, Integer.MAX_VALUE);
    }
    NachosMaterial material =
        Optional.ofNullable(materials.get().get(card.whole(1)))
            .orElseThrow(
                () -> card.error("MATERIALS has no material " + card.text(1) + "; add it"));
    regions.put(material.name(), material);
    return material.name();
  }

  private static List<List<Long>> addresses(Pass pass) {
    ElementType type = type(pass.card);
    int corners = type.shape().cornerCount();
    int given = (pass.card.size() - 2) / 2;
    if (pass.card.size() % 2 != 0
        || !(given == type.nodeCount()
            || given == corners
            || (corners == 4 && (given == 1 || given == 8)))) {
      throw pass.card.error(
          "an element needs I and J of all its nodes, or of its corners; or, if a quadrilateral, of"
              + " its first");
    }
    List<List<Long>> all =
        IntStream.range(0, given)
            .mapToObj(k -> pass.pair(2 + 2 * k))
            .collect(Collectors.toCollection(ArrayList::new));
    for (int node = given; node < type.nodeCount(); node++) {
      double[] at = type.referenceNode(node);
      int[] between = type.cornersOf(node);
      all.add(
          IntStream.of(0, 1)
              .mapToObj(
                  axis ->
                      given == 1
                          ? all.get(0).get(axis) + 1 + (long) at[axis]
                          : Arrays.stream(between)
                                  .mapToLong(corner -> all.get(corner).get(axis))
                                  .sum()
                              / between.length)
              .toList());
    }
    return all;
  }

  private static void straighten(Pass pass, Map<List<Long>, double[]> points) {
    List<List<Long>> addresses = addresses(pass);
    straighten(
        type(pass.card),
        local -> requireNonNull(points.get(addresses.get(local))),
        (point, local) -> points.put(addresses.get(local), point));
  }

  /** Moves the nodes that are no corners to where straight sides put them. */
  private static void straighten(
      ElementType type, IntFunction<double[]> point, ObjIntConsumer<double[]> move) {
    for (int node = type.shape().cornerCount(); node < type.nodeCount(); node++) {
      double[] middle = new double[2];
      for (int corner : type.cornersOf(node)) {
        Vectors.addTo(middle, type.share(node, corner), point.apply(corner));
      }
      move.accept(middle, node);
    }
  }
}
