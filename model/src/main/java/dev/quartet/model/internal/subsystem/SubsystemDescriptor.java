package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.SolverMeshView;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/**
 * What the coordinator knows of a subsystem. Immutable.
 *
 * @param segments its unknowns, field after field
 * @param derived the fields that it computes for others after a solve; they follow the unknowns
 * @param evolving the segments that have a time derivative
 * @param figures numbers from its set-up, for the summary
 * @param sites for each unknown the mesh node that it belongs to, or -1
 */
public record SubsystemDescriptor(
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
    TimeFunctions timeFunctions,
    SubsystemTraits traits,
    Map<String, Double> figures) {
  /** Where its unknowns come from. */
  public enum Role {
    /** From equations that can be linearised. */
    SOLVED,
    /** Like {@link #SOLVED}, but part of the Jacobian is matrix-free. */
    PARTLY_DENSE,
    REPLAYED,
    /** From the case's own expressions. */
    PRESCRIBED,
    /** From a code that solves whole steps only. */
    EXTERNAL
  }

  /** A field that one subsystem's equations take from another. */
  public record FieldConnection(String from, String to, String field) {}

  public static List<FieldConnection> wires(List<SubsystemDescriptor> descriptors) {
    return descriptors.stream()
        .flatMap(
            reader ->
                reader.inputs.stream()
                    .filter(Input::coupled)
                    .map(
                        input -> new FieldConnection(input.provider(), reader.name, input.field())))
        .distinct()
        .toList();
  }

  public boolean linearises() {
    return role == Role.SOLVED || role == Role.PARTLY_DENSE;
  }

  public boolean external() {
    return role == Role.EXTERNAL;
  }

  public UnknownLayout forSolvers() {
    return new UnknownLayout(
        segments,
        sites,
        domain.mesh().elements().types().stream().mapToInt(ElementType::dimension).max().orElse(0),
        List.of(new SolverMeshView(domain.mesh())));
  }

  /** The segments of the field of some name. */
  public Stream<Segment> segmentsOf(String field) {
    return segments.stream().filter(segment -> segment.field().equals(field));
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
