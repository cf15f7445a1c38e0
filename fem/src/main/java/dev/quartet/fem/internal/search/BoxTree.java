package dev.quartet.fem.internal.search;

import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * A bounding volume hierarchy, which finds the boxes near a point or another box. It is built in n
 * log n time.
 */
public final class BoxTree {
  private static final int LEAF_SIZE = 4;

  /** Is called for each box within the search radius, and returns the new radius. */
  public interface Visitor {
    double visit(int item, double reach);
  }

  private final int dimension;
  private final int[] order;
  private final double[] itemBoxes;
  private final double[] nodeBoxes;

  /** The array, which is not copied, has each item's low corner and then its high corner. */
  public BoxTree(int dimension, double[] boxes) {
    this.dimension = dimension;
    itemBoxes = boxes;
    int count = boxes.length / (2 * dimension);
    order = IntStream.range(0, count).toArray();
    nodeBoxes = new double[2 * dimension * 4 * Integer.highestOneBit(count / LEAF_SIZE + 1)];
    build(1, 0, count);
  }

  /** Visits the boxes within reach of a point, nearer branches first. */
  public void search(double[] point, double reach, Visitor visitor) {
    search(1, 0, order.length, point, point, reach, visitor);
  }

  /** Visits the boxes within reach of a box. */
  public void near(BoundingBox box, double reach, IntConsumer action) {
    search(
        1,
        0,
        order.length,
        box.low().toArray(),
        box.high().toArray(),
        reach,
        (item, same) -> {
          action.accept(item);
          return same;
        });
  }

  /** Lists the boxes that a ball may touch on its way between two points. Allocates nothing. */
  public void along(double[] from, double[] to, double radius, IntList found) {
    along(1, 0, order.length, from, to, radius, found);
  }

  private void along(
      int node, int first, int end, double[] from, double[] to, double radius, IntList found) {
    if (!isCrossed(nodeBoxes, node, from, to, radius)) {
      return;
    }
    if (end - first > LEAF_SIZE) {
      along(2 * node, first, (first + end) >>> 1, from, to, radius, found);
      along(2 * node + 1, (first + end) >>> 1, end, from, to, radius, found);
      return;
    }
    for (int at = first; at < end; at++) {
      if (isCrossed(itemBoxes, order[at], from, to, radius)) {
        found.add(order[at]);
      }
    }
  }

  private boolean isCrossed(double[] boxes, int index, double[] from, double[] to, double margin) {
    double enter = 0;
    double leave = 1;
    for (int axis = 0, at = 2 * dimension * index;
        axis < dimension && enter <= leave;
        axis++, at++) {
      double pace = 1 / (to[axis] - from[axis]);
      double low = (boxes[at] - margin - from[axis]) * pace;
      double high = (boxes[at + dimension] + margin - from[axis]) * pace;
      double near = pace > 0 ? low : high;
      double far = pace > 0 ? high : low;
      enter = near > enter ? near : enter;
      leave = far < leave ? far : leave;
    }
    return enter <= leave;
  }

  private double search(
      int node, int from, int to, double[] low, double[] high, double reach, Visitor visitor) {
    double left = reach;
    if (to - from <= LEAF_SIZE) {
      for (int at = from; at < to; at++) {
        left = gap(itemBoxes, order[at], low, high) <= left ? visitor.visit(order[at], left) : left;
      }
      return left;
    }
    int middle = (from + to) >>> 1;
    double[] gaps = {gap(nodeBoxes, 2 * node, low, high), gap(nodeBoxes, 2 * node + 1, low, high)};
    for (int turn = 0, side = gaps[1] < gaps[0] ? 1 : 0; turn < 2; turn++, side = 1 - side) {
      if (gaps[side] <= left) {
        left =
            search(
                2 * node + side,
                side == 0 ? from : middle,
                side == 0 ? middle : to,
                low,
                high,
                left,
                visitor);
      }
    }
    return left;
  }

  private double gap(double[] boxes, int index, double[] low, double[] high) {
    double sum = 0;
    for (int axis = 0, at = 2 * dimension * index; axis < dimension; axis++, at++) {
      double apart =
          Math.max(0, Math.max(boxes[at] - high[axis], low[axis] - boxes[at + dimension]));
      sum += apart * apart;
    }
    return Math.sqrt(sum);
  }

  private void build(int node, int from, int to) {
    int box = 2 * dimension * node;
    int longest = 0;
    double longestWidth = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      double lastLow = Double.NEGATIVE_INFINITY;
      for (int at = from; at < to; at++) {
        low = Math.min(low, low(at, axis));
        lastLow = Math.max(lastLow, low(at, axis));
        high = Math.max(high, itemBoxes[2 * dimension * order[at] + dimension + axis]);
      }
      nodeBoxes[box + axis] = low;
      nodeBoxes[box + dimension + axis] = high;
      if (lastLow - low > longestWidth) {
        longest = axis;
        longestWidth = lastLow - low;
      }
    }
    if (to - from > LEAF_SIZE) {
      int middle = (from + to) >>> 1;
      splitAt(middle, from, to - 1, longest);
      build(2 * node, from, middle);
      build(2 * node + 1, middle, to);
    }
  }

  /** Quickselect: afterwards no box before the middle starts later than any after it. */
  private void splitAt(int middle, int first, int last, int axis) {
    SplittableRandom random = new SplittableRandom(middle);
    for (int left = first, right = last; left < right; ) {
      double pivot = low(random.nextInt(left, right + 1), axis);
      int i = left;
      int j = right;
      while (i <= j) {
        while (low(i, axis) < pivot) {
          i++;
        }
        while (low(j, axis) > pivot) {
          j--;
        }
        if (i <= j) {
          int held = order[i];
          order[i++] = order[j];
          order[j--] = held;
        }
      }
      left = j < middle ? i : left;
      right = middle < i ? j : right;
    }
  }

  private double low(int at, int axis) {
    return itemBoxes[2 * dimension * order[at] + axis];
  }
}
