package dev.quartet.fem.internal.mapping;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.BoxTree;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Pairs faces of one mesh that touch or that face each other across a gap, as a contact search
 * does.
 */
public final class FacePairing {
  /**
   * One point of integration.
   *
   * @param weight its length or area
   * @param gap along the first's normal; negative where the faces have passed each other
   */
  public record Point(Doubles onFirst, Doubles onSecond, double weight, double gap) {}

  /** Two faces and the points of their overlap. */
  public record Pair(int first, int second, List<Point> points) {}

  private final Mesh mesh;
  private final int[] seconds;
  private final OptionalDouble reach;
  private final boolean selfContact;
  private final BoxTree tree;

  private FacePairing(Mesh mesh, int[] seconds, OptionalDouble reach, boolean selfContact) {
    this.mesh = mesh;
    this.seconds = seconds;
    this.reach = reach;
    this.selfContact = selfContact;
    tree =
        new BoxTree(
            mesh.dimension(),
            Arrays.stream(seconds)
                .mapToObj(face -> mesh.faceCell(face).extent())
                .flatMapToDouble(box -> Arrays.stream(Doubles.join(List.of(box.low(), box.high()))))
                .toArray());
  }

  /**
   * Each point of a first face meets the nearest second face only. Both lists ascend. A pair that
   * both lists hold is found from both sides, each time with half its weight.
   *
   * @param reach the widest gap; by default what two meshes of one curved wall may have
   */
  public static List<Pair> between(
      Mesh mesh, int[] firsts, int[] seconds, OptionalDouble reach, Workers workers) {
    if (seconds.length == 0) {
      return List.of();
    }
    FacePairing search =
        new FacePairing(
            mesh,
            seconds,
            reach,
            Arrays.stream(firsts).anyMatch(face -> Arrays.binarySearch(seconds, face) >= 0));
    double farthest =
        Math.min(
            reach.orElse(
                Overlaps.GAP
                    * Arrays.stream(seconds).mapToDouble(search::size).max().orElseThrow()),
            mesh.extent().diagonal());
    List<List<Pair>> found = new ArrayList<>(Collections.nCopies(firsts.length, List.of()));
    workers.forRanges(
        firsts.length,
        32,
        (from, to) ->
            IntStream.range(from, to)
                .forEach(i -> found.set(i, search.opposite(firsts[i], farthest))));
    return found.stream()
        .flatMap(List::stream)
        .map(
            pair ->
                Arrays.binarySearch(seconds, pair.first) >= 0
                        && Arrays.binarySearch(firsts, pair.second) >= 0
                    ? halved(pair)
                    : pair)
        .toList();
  }

  private static Pair halved(Pair pair) {
    return new Pair(
        pair.first,
        pair.second,
        pair.points.stream()
            .map(point -> new Point(point.onFirst, point.onSecond, point.weight / 2, point.gap))
            .toList());
  }

  private double size(int face) {
    return mesh.faceCell(face).extent().diagonal();
  }

  private double depth(int face) {
    return mesh.cell(Faces.element(face)).size() / mesh.faceCell(face).size();
  }

  private List<Pair> opposite(int face, double farthest) {
    Cell cell = mesh.faceCell(face);
    double[] normal = cell.normal(cell.type().shape().centre());
    double size = size(face);
    IntList near = new IntList();
    tree.along(
        Vectors.plus(cell.centre(), -size / 2, normal),
        Vectors.plus(cell.centre(), farthest, normal),
        0.6 * size,
        near);
    near.sortFrom(0);
    List<Pair> pairs =
        Arrays.stream(near.toArray())
            .mapToObj(item -> pair(face, cell, seconds[item]))
            .filter(pair -> !pair.points.isEmpty())
            .toList();
    return pairs.stream()
        .map(
            pair ->
                new Pair(
                    face,
                    pair.second,
                    pair.points.stream()
                        .filter(
                            point -> pairs.stream().noneMatch(other -> hides(other, cell, point)))
                        .toList()))
        .filter(pair -> !pair.points.isEmpty())
        .toList();
  }

  private Pair pair(int face, Cell cell, int otherFace) {
    Cell other = mesh.faceCell(otherFace);
    List<Overlaps.Point> overlap = Overlaps.of(cell, other, true, Double.POSITIVE_INFINITY);
    if (overlap.isEmpty()) {
      return new Pair(face, otherFace, List.of());
    }
    double size = Math.max(size(face), size(otherFace));
    // The two sides of a thin body also face opposite ways, with the body between them.
    double deepest = selfContact ? Math.min(depth(face), depth(otherFace)) / 2 : size / 2;
    double widest = reach.orElse(Overlaps.GAP * size) + 1e-9 * size;
    return new Pair(
        face,
        otherFace,
        overlap.stream()
            .map(
                point ->
                    new Point(
                        point.onFirst(),
                        point.onSecond(),
                        point.weight(),
                        gap(cell, point.onFirst().toArray(), other, point.onSecond().toArray())))
            .filter(point -> point.gap > -deepest && point.gap <= widest)
            .toList());
  }

  private static double gap(Cell first, double[] onFirst, Cell second, double[] onSecond) {
    return Vectors.dot(
        first.normal(onFirst),
        Points.difference(second.position(onSecond), first.position(onFirst)));
  }

  /** Whether a clearly nearer face lies in front of a point. */
  private boolean hides(Pair nearer, Cell cell, Point point) {
    double margin = 0.1 * cell.extent().diagonal();
    if (nearer.points.stream().allMatch(each -> each.gap > point.gap - margin)) {
      return false;
    }
    Cell screen = mesh.faceCell(nearer.second);
    double[] onFirst = point.onFirst.toArray();
    return screen
        .invert(cell.position(onFirst))
        .filter(
            reference ->
                screen.type().shape().excess(reference) <= 1e-9
                    && gap(cell, onFirst, screen, reference) < point.gap - margin)
        .isPresent();
  }
}
