package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.mesh.Domain;
import java.util.function.IntUnaryOperator;
import java.util.List;
import dev.quartet.numerics.internal.solve.Segment;
import java.util.Set;
/**
 * What others may know of a subsystem. Immutable.
 *
 * @param segments its unknowns, field after field
 * @param derived the fields that it works out for others after a solve; they follow the unknowns
 * @param evolving the segments that have a time derivative
 * @param sites for each unknown the mesh node that it belongs to, or -1
 * @param external whether it can solve but not linearise, and only whole steps
 */
public record Blueprint(String name, String physics, Domain domain, List<Segment> segments, List<Segment> derived, Set<Segment> evolving, IntUnaryOperator sites, List<Input> inputs, int substeps, boolean external, Signals signals) {
  public int unknowns() {
    return segments.stream().mapToInt(Segment::size).sum();
  }

  /** The unknowns that are values of fields: the size that users know. */
  public int fieldUnknowns() {
    return segments.stream().filter(segment -> segment.kind() != Segment.Kind.AUXILIARY).mapToInt(Segment::size).sum();
  }

  public int stateSize() {
    return unknowns() + inputs.stream().mapToInt(Input::size).sum();
  }
}
