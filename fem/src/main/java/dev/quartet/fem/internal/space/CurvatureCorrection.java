package dev.quartet.fem.internal.space;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The offset of each node, in reference coordinates, from where an affine map would put it. With
 * the offsets added, a function that is linear in reference coordinates is linear in space. That
 * keeps its order of accuracy on distorted elements.
 */
public final class CurvatureCorrection {
  private static final double ROUNDING = 1e-10;

  /** Along one reference axis, interpolated between the nodes; or a derivative of that. */
  public record Value(CurvatureCorrection correction, int axis, int derivative) implements Symbol {}

  /** For each element, node after node; null if there is none. */
  private final double[] @Nullable [] offsets;

  private final int dimension;

  private CurvatureCorrection(Domain domain) {
    dimension = domain.mesh().dimension();
    offsets = new double[domain.mesh().elementCount()][];
    domain.elements().forEach(element -> offsets[element] = measure(domain.mesh().cell(element)));
  }

  static Optional<CurvatureCorrection> of(Domain domain) {
    return Optional.of(new CurvatureCorrection(domain))
        .filter(correction -> Arrays.stream(correction.offsets).anyMatch(Objects::nonNull));
  }

  public double at(int element, int local, int axis) {
    double[] own = offsets[element];
    return own == null ? 0 : own[local * dimension + axis];
  }

  private static double @Nullable [] measure(Cell cell) {
    ElementType type = cell.type();
    double[] all =
        IntStream.range(0, type.nodeCount())
            .mapToObj(
                local ->
                    Points.difference(
                        cell.invertRoughly(cell.point(local)), type.referenceNode(local)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return Arrays.stream(all).allMatch(offset -> Math.abs(offset) < ROUNDING) ? null : all;
  }
}
