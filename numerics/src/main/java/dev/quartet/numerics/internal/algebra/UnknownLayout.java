package dev.quartet.numerics.internal.algebra;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a solver knows about the unknowns besides the matrix: their fields and mesh nodes.
 *
 * @param nodes gives the mesh node of each unknown, or -1
 * @param dimension the dimension of the elements
 */
public record UnknownLayout(List<Segment> segments, IntUnaryOperator nodes, int dimension) {
  public int count() {
    return segments.stream().mapToInt(Segment::size).sum();
  }

  public boolean hasPressure() {
    return segments.stream().anyMatch(segment -> segment.kind() == Segment.Kind.REACTION);
  }

  public int[] nodeOfEach() {
    return IntStream.range(0, count()).map(nodes).toArray();
  }

  /**
   * For each unknown, a number that identifies its field and component. Components are interleaved.
   */
  public int[] componentOfEach() {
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
