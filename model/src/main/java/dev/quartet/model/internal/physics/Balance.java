package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one component's equation conserves: its flux, and what crosses each boundary. */
public final class Balance {
  /** An inflow for each unit of area, on some faces. */
  public record Supply(Cells faces, Expression inflow) {}

  private final Component unknown;
  private final WeakForm form;
  private final List<Supply> supplies = new ArrayList<>();
  private final Set<Integer> held = new HashSet<>();
  private final Set<Integer> joined = new HashSet<>();
  private final BitSet claimed = new BitSet();
  private Vec conduction;

  Balance(Component unknown, WeakForm form) {
    this.unknown = unknown;
    this.form = form;
    conduction = Vec.zero(unknown.space().mesh().dimension());
  }

  public Component unknown() {
    return unknown;
  }

  /**
   * States the vector that gives the inflow when dotted with the outward normal, such as k grad T.
   */
  public void conducts(Vec vector) {
    conduction = vector;
  }

  public Vec conduction() {
    return conduction;
  }

  /** Holds the unknown on some faces. That beats a supply, and a later hold beats an earlier. */
  public void hold(int[] faces, Expression value) {
    Arrays.stream(faces).forEach(held::add);
    form.hold(unknown, Cells.faces(Arrays.stream(faces)), value);
  }

  /** Adds an inflow on some faces. */
  public void supply(int[] faces, Expression inflow) {
    supplies.add(
        new Supply(Cells.faces(Arrays.stream(faces).filter(face -> !Faces.isNode(face))), inflow));
  }

  /** Notes that linear terms, and not the form, set what crosses some faces. */
  public void join(int[] faces) {
    Arrays.stream(faces).forEach(joined::add);
  }

  /** The nodes that are held or joined already. Those of some faces count as joined from now on. */
  BitSet claimNodes(int[] faces) {
    Mesh mesh = unknown.space().mesh();
    held.forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(claimed::set));
    BitSet before = (BitSet) claimed.clone();
    Arrays.stream(faces).forEach(face -> Arrays.stream(mesh.faceNodes(face)).forEach(claimed::set));
    return before;
  }

  public boolean isHeld(int face) {
    return held.contains(face);
  }

  /** Whether what crosses a face is known only as the remainder of the equations at its nodes. */
  public boolean isConstrained(int face) {
    return held.contains(face) || joined.contains(face);
  }

  public IntStream constrainedFaces() {
    return Stream.concat(held.stream(), joined.stream()).mapToInt(face -> face).sorted().distinct();
  }

  /** The supplies, on the faces that are not held. */
  public List<Supply> supplies() {
    return supplies.stream()
        .map(
            supply ->
                new Supply(
                    Cells.faces(supply.faces.faces().filter(face -> !isHeld(face))), supply.inflow))
        .toList();
  }
}
