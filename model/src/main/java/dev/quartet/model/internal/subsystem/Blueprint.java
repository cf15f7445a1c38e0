package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.numerics.internal.solve.Segment;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/**
 * What others may know of a subsystem. Immutable.
 *
 * @param segments its unknowns, field after field
 * @param derived the fields that it works out for others after a solve; they follow the unknowns
 * @param evolving the segments that have a time derivative
 * @param figures what it has to report of its setting up
 * @param sites for each unknown the mesh node that it belongs to, or -1
 */
public record Blueprint(
    String name,
    String physics,
    Domain domain,
    List<Segment> segments,
    List<Segment> derived,
    Set<Segment> evolving,
    IntUnaryOperator sites,
    List<Input> inputs,
    int substeps,
    Role role,
    Signals signals,
    Map<String, Double> figures) {
  /** Where its unknowns come from. */
  public enum Role {
    /** From equations that can be linearised. */
    SOLVED,
    /** The same, but some of the Jacobian can only be applied. */
    PARTLY_DENSE,
    REPLAYED,
    /** From a code that solves whole steps only. */
    EXTERNAL
  }

  public boolean linearises() {
    return role == Role.SOLVED || role == Role.PARTLY_DENSE;
  }

  public boolean external() {
    return role == Role.EXTERNAL;
  }

  public int unknowns() {
    return segments.stream().mapToInt(Segment::size).sum();
  }

  /** The unknowns that are values of fields: the size that users know. */
  public int fieldUnknowns() {
    return segments.stream()
        .filter(segment -> segment.kind() != Segment.Kind.AUXILIARY)
        .mapToInt(Segment::size)
        .sum();
  }

  public int stateSize() {
    return unknowns() + inputs.stream().mapToInt(Input::size).sum();
  }
}
