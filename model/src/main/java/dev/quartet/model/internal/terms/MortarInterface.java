package dev.quartet.model.internal.terms;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.mapping.Mortar;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.CoupledFaces;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.NullSpace;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Joins a field of two subsystems by the mortar method, along surfaces whose meshes need not match.
 * The first subsystem gets the interface flux as a Lagrange multiplier, with the equation for the
 * jump. The second receives the opposite flux.
 */
public final class MortarInterface {
  /** One subsystem's side of the interface. */
  public record Side(Equations equations, Component unknown, List<Integer> faceList) {
    public int[] faces() {
      return faceList.stream().mapToInt(face -> face).toArray();
    }

    public NullSpace nullSpace() {
      return equations.boundaries().nullSpace(unknown);
    }
  }

  private MortarInterface() {}

  /**
   * Returns the multiplier field. Throws {@link BadMesh} if the surfaces hardly overlap.
   *
   * @param conductance the flux for each unit of jump; without one the field is continuous
   */
  public static Field between(
      Side first, Side second, Optional<Expression> conductance, String name) {
    Mortar mortar =
        Mortar.between(
            first.unknown.space(),
            first.faces(),
            second.unknown.space(),
            second.faces(),
            first.equations.calculus().axisymmetric());
    Field inflow = new Field(name, mortar.multipliers(), 1);
    int[] faces = mortar.multipliers().cells().toArray();
    first.equations.fields().add(inflow, false);
    conductance.ifPresent(value -> addResistance(first.equations, inflow.scalar(), faces, value));
    SparseMatrix sharing =
        sharing(
            mortar.multipliers(),
            conductance.isPresent()
                ? new BitSet()
                : first.equations.boundaries().balance(first.unknown).claimNodes(faces));
    Field own = first.unknown.field();
    Field other = second.unknown.field();
    SparseMatrix withFirst = sharing.times(mortar.withFirst());
    SparseMatrix withSecond = sharing.times(mortar.withSecond());
    // These signs make the joined system symmetric.
    first.equations.form().addLinear(inflow, own, withFirst, -1);
    first.equations.form().addLinear(inflow, other, withSecond, 1);
    first.equations.form().addLinear(inflow, inflow, unusedMultipliers(sharing), 1);
    receive(first, faces, inflow, withFirst.transpose());
    receive(
        second,
        mortar.secondFaces().stream().mapToInt(face -> face).toArray(),
        inflow,
        withSecond.transpose().times(-1));
    return inflow;
  }

  /** Adds a matrix times the multiplier as an inflow to one side. */
  private static void receive(Side side, int[] faces, Field inflow, SparseMatrix loads) {
    side.equations.form().addLinear(side.unknown.field(), inflow, loads, -1);
    side.equations
        .boundaries()
        .balance(side.unknown)
        .join(
            new CoupledFaces() {
              @Override
              public int[] faces() {
                return faces.clone();
              }

              @Override
              public Function<State, double[]> inflow(Formulation formulation) {
                return state ->
                    loads.times(
                        state.current().slice(formulation.offset(inflow), inflow.size()).toArray(),
                        formulation.assemblyContext().workers());
              }
            });
  }

  /**
   * Adds the contact resistance. The flux through an edge is for its whole thickness, and the
   * measure of the forms includes the thickness once more.
   */
  private static void addResistance(
      Equations equations, Component inflow, int[] faces, Expression conductance) {
    Expression jump = inflow.value().over(conductance).times(inflow.test()).negated();
    Expression section = equations.materials().section();
    equations
        .form()
        .addInAllElements(
            new WeakForm.Term(
                Cells.faces(Arrays.stream(faces).filter(Faces::isFrontOrBack)), jump));
    equations
        .form()
        .addInAllElements(
            new WeakForm.Term(
                Cells.faces(Arrays.stream(faces).filter(face -> !Faces.isFrontOrBack(face))),
                jump.over(section.times(section))));
  }

  /**
   * A node with a Dirichlet condition can have no multiplier. Its basis function is divided among
   * its free neighbours, so that a uniform flux can still be represented.
   */
  private static SparseMatrix sharing(Space multipliers, BitSet dirichletNodes) {
    Map<Integer, Set<Integer>> receivers = new TreeMap<>();
    IntStream.range(0, multipliers.size())
        .forEach(
            index ->
                receivers.put(
                    index,
                    new TreeSet<>(
                        dirichletNodes.get(multipliers.node(index)) ? Set.of() : Set.of(index))));
    multipliers
        .cells()
        .mapToObj(multipliers.mesh()::faceNodes)
        .forEach(
            nodes ->
                Arrays.stream(nodes)
                    .filter(dirichletNodes::get)
                    .forEach(
                        fixed ->
                            Arrays.stream(nodes)
                                .filter(node -> !dirichletNodes.get(node))
                                .forEach(
                                    free ->
                                        requireNonNull(receivers.get(multipliers.indexAt(fixed)))
                                            .add(multipliers.indexAt(free)))));
    Triplets sharing = new Triplets();
    receivers.forEach(
        (index, free) -> free.forEach(receiver -> sharing.add(receiver, index, 1.0 / free.size())));
    return sharing.toMatrix(multipliers.size(), multipliers.size());
  }

  /** Sets the unused multipliers at Dirichlet nodes to zero. */
  private static SparseMatrix unusedMultipliers(SparseMatrix sharing) {
    Triplets ties = new Triplets();
    IntStream.range(0, sharing.rowCount())
        .filter(index -> sharing.get(index, index) == 0)
        .forEach(index -> ties.add(index, index, 1));
    return ties.toMatrix(sharing.rowCount(), sharing.rowCount());
  }
}
