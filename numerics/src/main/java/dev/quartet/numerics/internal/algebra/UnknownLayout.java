package dev.quartet.numerics.internal.algebra;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a solver may know of the unknowns, beyond the matrix.
 *
 * @param sites for each its mesh node, or -1
 * @param dimension of the elements
 */
public record UnknownLayout(List<Segment> segments, IntUnaryOperator sites, int dimension) {
  public int count() {
    return segments.stream().mapToInt(Segment::size).sum();
  }

  public boolean hasPressure() {
    return segments.stream().anyMatch(segment -> segment.kind() == Segment.Kind.REACTION);
  }

  public int[] siteOfEach() {
    return IntStream.range(0, count()).map(sites).toArray();
  }

  /** Numbers each scalar field and each component of a vector, whose values lie side by side. */
  public int[] kindOfEach() {
    int[] kinds = new int[count()];
    for (int s = 0; s < segments.size(); s++) {
      Segment segment = segments.get(s);
      for (int i = segment.offset(); i < segment.end(); i++) {
        kinds[i] = 3 * s + (i - segment.offset()) % segment.components();
      }
    }
    return kinds;
  }
}
