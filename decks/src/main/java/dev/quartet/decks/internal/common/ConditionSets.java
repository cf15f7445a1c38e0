package dev.quartet.decks.internal.common;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Groups the faces and nodes that have one kind of boundary condition into sets of equal value.
 * Later cards override earlier ones.
 */
public final class ConditionSets {
  /** With more distinct values than this, nodal data is easier to read than sets. */
  public static final int FEW = 24;

  /** A set, and the last card that gave its value. */
  public record Piece(Card card, String where, boolean ofFaces, Object value) {
    /** A new entry for it in a list. */
    public CaseMap addTo(CaseMap owner, String list) {
      return owner.add(card, list).set("where", where);
    }
  }

  private record Mark(Card card, Object value, int order) {}

  private final Map<Integer, Mark> faces = new LinkedHashMap<>();
  private final Map<Integer, Mark> nodes = new LinkedHashMap<>();
  private int count;

  public void onFace(Card card, int face, Object value) {
    faces.put(face, new Mark(card, value, count++));
  }

  public void atNode(Card card, int node, Object value) {
    nodes.put(node, new Mark(card, value, count++));
  }

  public List<Piece> pieces(MeshDraft mesh, String hint) {
    return pieces(mesh, hint, Integer.MAX_VALUE);
  }

  /**
   * The sets. If there are more than {@code most} distinct numbers, and some are on single nodes,
   * they become one set with nodal data.
   */
  public List<Piece> pieces(MeshDraft mesh, String hint, int most) {
    List<Mark> all = Stream.concat(faces.values().stream(), nodes.values().stream()).toList();
    if (!nodes.isEmpty()
        && all.stream().allMatch(mark -> mark.value instanceof Double)
        && all.stream().map(Mark::value).distinct().count() > most) {
      return List.of(merged(mesh, hint, all.get(0).card));
    }
    Map<Integer, Piece> ordered = new TreeMap<>();
    gather(faces, true, members -> mesh.nameFaces(hint, members), ordered);
    gather(nodes, false, members -> mesh.nameNodes(hint, members), ordered);
    return List.copyOf(ordered.values());
  }

  private static void gather(
      Map<Integer, Mark> marks,
      boolean ofFaces,
      Function<IntStream, String> naming,
      Map<Integer, Piece> ordered) {
    marks.entrySet().stream()
        .collect(
            Collectors.groupingBy(
                entry -> entry.getValue().value, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (value, members) -> {
              Mark last =
                  members.stream()
                      .map(Map.Entry::getValue)
                      .max(Comparator.comparingInt(Mark::order))
                      .orElseThrow();
              ordered.put(
                  last.order,
                  new Piece(
                      last.card,
                      naming.apply(members.stream().mapToInt(Map.Entry::getKey)),
                      ofFaces,
                      value));
            });
  }

  private Piece merged(MeshDraft mesh, String hint, Card card) {
    Map<Integer, Mark> latest = new HashMap<>(nodes);
    faces.forEach(
        (face, mark) ->
            Arrays.stream(mesh.mesh().faceNodes(face))
                .forEach(node -> latest.merge(node, mark, (a, b) -> a.order > b.order ? a : b)));
    double[] values = new double[mesh.mesh().nodeCount()];
    Arrays.fill(values, Double.NaN);
    latest.forEach((node, mark) -> values[node] = (Double) mark.value);
    return new Piece(
        card,
        mesh.nameNodes(hint, latest.keySet().stream().mapToInt(node -> node)),
        false,
        mesh.nodal("held_" + hint, values));
  }

  /** A velocity or a displacement of which only one component is prescribed. */
  public static List<Optional<Object>> along(int axis, int dimension, Object value) {
    return IntStream.range(0, dimension)
        .mapToObj(each -> Optional.of(value).filter(prescribed -> each == axis))
        .toList();
  }
}
