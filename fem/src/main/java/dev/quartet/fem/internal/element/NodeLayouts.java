package dev.quartet.fem.internal.element;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The positions of elements' nodes, each as weights of the corners. The corners come first. */
final class NodeLayouts {
  private NodeLayouts() {}

  /** Each word of {@code midNodes} lists the corners that a node lies midway between. */
  static double[][] midway(Shape shape, String midNodes) {
    return Stream.concat(
            IntStream.range(0, shape.cornerCount()).mapToObj(String::valueOf),
            Pattern.compile(" ").splitAsStream(midNodes).filter(word -> !word.isEmpty()))
        .map(
            word ->
                IntStream.range(0, shape.cornerCount())
                    .mapToDouble(
                        corner -> word.indexOf('0' + corner) >= 0 ? 1.0 / word.length() : 0)
                    .toArray())
        .toArray(double[][]::new);
  }

  static double[][] withCentre(double[][] nodes) {
    double[][] all = Arrays.copyOf(nodes, nodes.length + 1);
    all[nodes.length] =
        DoubleStream.generate(() -> 1.0 / nodes[0].length).limit(nodes[0].length).toArray();
    return all;
  }

  /** Corners, then edges, then faces, then the inside. */
  static double[][] lattice(Shape shape, int order) {
    Stream<double[]> others =
        steps(shape, order)
            .map(
                step ->
                    Arrays.stream(shape.corners)
                        .mapToDouble(
                            corner ->
                                IntStream.range(0, step.length)
                                    .mapToDouble(
                                        axis ->
                                            (double)
                                                    (corner[axis] > 0
                                                        ? step[axis]
                                                        : order - step[axis])
                                                / order)
                                    .reduce(1, (a, b) -> a * b))
                        .toArray())
            .filter(node -> cornerCount(node) > 1)
            .sorted(Comparator.comparingLong(NodeLayouts::cornerCount));
    return Stream.concat(Arrays.stream(midway(shape, "")), others).toArray(double[][]::new);
  }

  static String monomials(Shape shape, int order) {
    return steps(shape, order)
        .map(
            powers ->
                "1"
                    + IntStream.range(0, powers.length)
                        .mapToObj(axis -> "xyz".substring(axis, axis + 1).repeat(powers[axis]))
                        .collect(Collectors.joining()))
        .collect(Collectors.joining(" "));
  }

  private static Stream<int[]> steps(Shape shape, int order) {
    IntUnaryOperator stride = axis -> (int) Math.pow(order + 1, axis);
    return IntStream.range(0, stride.applyAsInt(shape.dimension()))
        .mapToObj(
            index ->
                IntStream.range(0, shape.dimension())
                    .map(axis -> index / stride.applyAsInt(axis) % (order + 1))
                    .toArray());
  }

  private static long cornerCount(double[] node) {
    return Arrays.stream(node).filter(share -> share > 0).count();
  }
}
