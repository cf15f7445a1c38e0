package dev.quartet.numerics.internal.algebra;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a solver knows about the unknowns besides the matrix: their fields and mesh nodes.
 *
 * @param nodes gives the mesh node of each unknown, or -1
 * @param dimension the dimension of the elements
 * @param meshes the node numbers continue from one to the next; empty if they are not known
 */
public record UnknownLayout(
    List<Segment> segments, IntUnaryOperator nodes, int dimension, List<MeshView> meshes) {
  public UnknownLayout(List<Segment> segments, IntUnaryOperator nodes, int dimension) {
    this(segments, nodes, dimension, List.of());
  }

  /** The unknowns of several subsystems, one after another. Each has one mesh. */
  public static UnknownLayout joined(List<UnknownLayout> parts) {
    List<MeshView> meshes = parts.stream().map(part -> part.meshes.get(0)).distinct().toList();
    List<Segment> segments = new ArrayList<>();
    IntList nodes = new IntList();
    for (UnknownLayout part : parts) {
      int first =
          meshes.stream()
              .limit(meshes.indexOf(part.meshes.get(0)))
              .mapToInt(MeshView::nodeCount)
              .sum();
      part.segments.forEach(own -> segments.add(own.movedTo(nodes.size() + own.offset())));
      for (int node : part.nodeOfEach()) {
        nodes.add(node < 0 ? node : first + node);
      }
    }
    return new UnknownLayout(
        List.copyOf(segments),
        nodes::get,
        parts.stream().mapToInt(UnknownLayout::dimension).max().orElseThrow(),
        meshes);
  }

  /** The fields that are the displacement of a solid in three dimensions. */
  public List<Segment> displacements() {
    return dimension < 3 || hasPressure() || meshes.isEmpty()
        ? List.of()
        : segments.stream().filter(segment -> segment.components() == 3).toList();
  }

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

  /**
   * The fields of a flow in three dimensions that has them all at every node, with the velocity
   * first. Empty unless there is exactly one flow, and it is of that kind.
   */
  public List<Segment> equalOrderFlow() {
    List<Segment> pressures =
        segments.stream().filter(segment -> segment.kind() == Segment.Kind.REACTION).toList();
    if (dimension < 3 || meshes.isEmpty() || pressures.size() != 1) {
      return List.of();
    }
    Segment pressure = pressures.get(0);
    List<Segment> fields =
        segments.stream()
            .filter(
                field ->
                    field.subsystem().equals(pressure.subsystem())
                        && field.size() == field.components() * pressure.size())
            .toList();
    return fields.get(0).components() == 3 ? fields : List.of();
  }
}
