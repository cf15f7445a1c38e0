package dev.quartet.model.internal.resolution;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Compares a mesh's quadrature of a function with an adaptive integral. Interval bounds on ever
 * smaller groups of cells find the few in which the function changes much, so the cost hardly grows
 * with the mesh.
 */
public final class QuadratureError {
  /** The relative error of an integral that is reported. */
  private static final double TOLERATED = 0.015;

  /** Cells over which the function changes by this share of its peak are examined first. */
  private static final double STEEP = 0.3;

  /** If those have an error, all down to this share are, since the errors of neighbours cancel. */
  private static final double VARYING = 0.003;

  /** Of more than twice as many cells, a sample of this size is examined. */
  private static final int MOST_CELLS = 600;

  /**
   * In a sample, errors do not cancel as they do in the whole, so this many times more is
   * tolerated.
   */
  private static final int SAMPLING_MARGIN = 4;

  private static final int BISECTIONS_PER_ROUND = 100;
  private static final int MOST_ROUNDS = 30;

  /**
   * A function that the quadrature does not resolve.
   *
   * @param seen what the quadrature gives, over the true integral
   * @param where the centre of the cell that has the peak
   */
  public record Finding(double seen, Doubles where) {}

  /** The cells from one place in {@link #order} up to another. */
  private record Group(int from, int to, BoundingBox box, Range bounds) {
    int size() {
      return to - from;
    }
  }

  /**
   * The cells in which a function changes much, or a sample of them.
   *
   * @param rest the integral of its magnitude over the others, in proportion to the sample
   */
  private record Survey(List<Group> steep, double rest, boolean sampled) {}

  private final Mesh mesh;
  private final boolean faces;
  private final PointSet gauss;
  private final boolean axisymmetric;
  private final int[] order;

  /** Each cell's low and high corner. */
  private final double[] boxes;

  private final int[] ids;
  private final Map<Long, BoundingBox> groupBoxes = new HashMap<>();
  private final Set<Long> sorted = new HashSet<>();

  /** Takes elements or faces. */
  public QuadratureError(Mesh mesh, Cells cells, PointSet gauss, boolean axisymmetric) {
    this.mesh = mesh;
    this.gauss = gauss;
    this.axisymmetric = axisymmetric;
    faces = cells.kind() == Cells.Kind.FACES;
    ids =
        (faces ? cells.faces() : cells.elements()).filter(id -> type(id).dimension() > 0).toArray();
    int dimension = mesh.dimension();
    boxes = new double[2 * dimension * ids.length];
    for (int i = 0; i < ids.length; i++) {
      int[] nodes = faces ? mesh.faceNodes(ids[i]) : mesh.elements().nodes(ids[i]);
      BoundingBox box =
          BoundingBox.of(
              dimension, nodes.length, (local, axis) -> mesh.coordinate(nodes[local], axis));
      box.low().copyTo(0, boxes, 2 * dimension * i, dimension);
      box.high().copyTo(0, boxes, 2 * dimension * i + dimension, dimension);
    }
    order = IntStream.range(0, ids.length).toArray();
  }

  public Optional<Finding> of(SpatialFunction function) {
    if (ids.length == 0) {
      return Optional.empty();
    }
    Group peak = peak(function);
    return Double.isFinite(peak.bounds.magnitude()) && peak.bounds.magnitude() > 0
        ? compare(function, peak, STEEP).flatMap(first -> compare(function, peak, VARYING))
        : Optional.empty();
  }

  /**
   * The Gauss points in a random order that is always the same; of very many, about some number.
   */
  public List<Doubles> samplePoints(int most) {
    Random random = new Random(0);
    List<Doubles> points = new ArrayList<>();
    for (int id : ids) {
      Quadrature rule = gauss.on(type(id));
      for (int q = 0; q < rule.size(); q++) {
        if (random.nextDouble() * ids.length * rule.size() < most) {
          points.add(Doubles.adopt(straight(id).position(rule.point(q))));
        }
      }
    }
    Collections.shuffle(points, random);
    return List.copyOf(points);
  }

  /** An upper bound on a function's magnitude in the cells, of which there must be some. */
  public double largest(SpatialFunction function) {
    return peak(function).bounds.magnitude();
  }

  /** The cell with the highest bound, by branch and bound. Among very many alike it takes any. */
  private Group peak(SpatialFunction function) {
    PriorityQueue<Group> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble((Group group) -> -group.bounds.magnitude())
                .thenComparingInt(Group::size));
    queue.add(group(function, 0, order.length));
    for (int tried = 0; queue.element().size() > 1; tried++) {
      Group best = queue.remove();
      if (tried >= MOST_CELLS) {
        queue.clear();
      }
      queue.addAll(halves(function, best));
    }
    return queue.element();
  }

  /** Halves the groups in which the function changes by some amount, down to cells. */
  private Survey survey(SpatialFunction function, double leastChange) {
    SplittableRandom random = new SplittableRandom(0);
    List<Group> steep = List.of(group(function, 0, order.length));
    double rest = 0;
    boolean sampled = false;
    for (boolean done = false; !done; ) {
      done = true;
      List<Group> next = new ArrayList<>();
      for (Group group : steep) {
        if (group.bounds.width() < leastChange) {
          rest += roughMagnitude(function, group);
        } else {
          done &= group.size() == 1;
          next.addAll(group.size() == 1 ? List.of(group) : halves(function, group));
        }
      }
      if (next.size() > 2 * MOST_CELLS) {
        double share = (double) MOST_CELLS / next.size();
        next.removeIf(group -> random.nextDouble() >= share);
        rest *= share;
        sampled = true;
      }
      steep = next;
    }
    return new Survey(steep, rest, sampled);
  }

  private Optional<Finding> compare(SpatialFunction function, Group peak, double change) {
    Survey survey = survey(function, change * peak.bounds.magnitude());
    if (survey.steep.isEmpty()) {
      return Optional.empty();
    }
    AdaptiveIntegral exact = new AdaptiveIntegral(function, axisymmetric);
    double seen = 0;
    for (Group group : survey.steep) {
      int id = ids[order[group.from]];
      exact.add(straight(id));
      seen +=
          AdaptiveIntegral.sum(function, straight(id), gauss.on(type(id)), axisymmetric).value();
    }
    double rest = survey.rest;
    double tolerated = survey.sampled ? SAMPLING_MARGIN * TOLERATED : TOLERATED;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double miss = Math.abs(seen - exact.value());
      double allowed = tolerated * (exact.magnitude() + rest);
      // A miss is refined until its size is known to a quarter, since the message gives it.
      if (miss + exact.error() <= allowed || exact.error() <= Math.min(miss - allowed, miss / 4)) {
        break;
      }
      exact.bisect(BISECTIONS_PER_ROUND);
    }
    double whole = exact.magnitude() + rest;
    double surplus = (seen - exact.value()) * Math.signum(exact.value());
    return Math.abs(surplus) > tolerated * whole
        ? Optional.of(
            new Finding(
                1 + surplus / whole, Doubles.adopt(straight(ids[order[peak.from]]).centre())))
        : Optional.empty();
  }

  /** The integral of the function's magnitude over a group in which it changes little. */
  private double roughMagnitude(SpatialFunction function, Group group) {
    if (group.bounds.magnitude() == 0) {
      return 0;
    }
    Cell middle = straight(ids[order[(group.from + group.to) / 2]]);
    return group.size()
        * Math.abs(
            AdaptiveIntegral.sum(
                    function, middle, Quadrature.of(middle.type().shape(), 1), axisymmetric)
                .value());
  }

  /** Splits a group along its longest axis. The order that results is kept for other functions. */
  private List<Group> halves(SpatialFunction function, Group group) {
    int dimension = mesh.dimension();
    if (sorted.add(key(group.from, group.to))) {
      int axis =
          IntStream.range(0, dimension)
              .boxed()
              .max(Comparator.comparingDouble(group.box::width))
              .orElseThrow();
      long[] keys = new long[group.to - group.from];
      for (int i = 0; i < keys.length; i++) {
        int item = order[group.from + i];
        double place =
            (boxes[2 * dimension * item + axis] - group.box.low().get(axis))
                / group.box.width(axis);
        keys[i] = (long) (place * Integer.MAX_VALUE) << Integer.SIZE | item;
      }
      Arrays.sort(keys);
      for (int i = 0; i < keys.length; i++) {
        order[group.from + i] = (int) keys[i];
      }
    }
    int middle = (group.from + group.to) >>> 1;
    return List.of(group(function, group.from, middle), group(function, middle, group.to));
  }

  private Group group(SpatialFunction function, int from, int to) {
    int dimension = mesh.dimension();
    BoundingBox box =
        groupBoxes.computeIfAbsent(
            key(from, to),
            key ->
                BoundingBox.of(
                    dimension,
                    2 * (to - from),
                    (corner, axis) ->
                        boxes[dimension * (2 * order[from + corner / 2] + corner % 2) + axis]));
    return new Group(from, to, box, function.over(box));
  }

  private static long key(int from, int to) {
    return (long) from << Integer.SIZE | to;
  }

  private ElementType type(int id) {
    return faces ? mesh.type(Faces.element(id)).faceType(Faces.local(id)) : mesh.type(id);
  }

  private Cell straight(int id) {
    Cell cell = faces ? mesh.faceCell(id) : mesh.cell(id);
    ElementType linear = cell.type().linear();
    return Cell.through(
        linear, IntStream.range(0, linear.nodeCount()).mapToObj(cell::point).toList());
  }
}
