package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.CoupledFaces;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The flux through a periodic pair of boundaries. What leaves by the first enters by the second.
 */
final class PeriodicInflow implements CoupledFaces {
  /** A node whose interpolation weight is above this coincides with the point. */
  private static final double COINCIDENT = 1 - 1e-6;

  private final Component unknown;
  private final int[] first;
  private final int[] second;
  private final Map<Integer, Locator.Location> originals;

  /** {@code originals} says where each node of the second lies on the first. */
  PeriodicInflow(
      Component unknown, int[] first, int[] second, Map<Integer, Locator.Location> originals) {
    this.unknown = unknown;
    this.first = first;
    this.second = second;
    this.originals = originals;
  }

  @Override
  public int[] faces() {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  @Override
  public Function<State, double[]> inflow(Formulation formulation) {
    Space space = unknown.space();
    Mesh mesh = space.mesh();
    Balance balance = formulation.balance(unknown);
    int[] own = Arrays.stream(faces()).sorted().toArray();
    BitSet shared = new BitSet();
    mesh.nodesOn(
            balance
                .constrainedFaces()
                .filter(face -> balance.isDirichlet(face) || Arrays.binarySearch(own, face) < 0)
                .toArray())
        .forEach(shared::set);
    BitSet elements = new BitSet();
    mesh.nodesOn(own)
        .forEach(node -> mesh.topology().elementsAt().forEachColumn(node, elements::set));
    Expression conducted =
        balance.conduction().dot(formulation.assemblyContext().calculus().normal());
    Assembler byGradient =
        Assembler.of(
            formulation.assemblyContext(),
            formulation.unknownCount(),
            formulation
                .kinematics()
                .inActiveElements(
                    new WeakForm.Term(
                        Cells.faces(Arrays.stream(own)), conducted.times(unknown.test()))));
    int offset = formulation.offset(unknown.field());
    return state -> {
      double[] residual = formulation.assembler().imbalance(state, elements::get);
      double[] estimate = byGradient.imbalance(state, element -> true);
      double[] inflow = new double[space.size()];
      originals.forEach(
          (node, original) -> {
            Cell cell = original.cell();
            double[] shares =
                space.basis(cell.type()).at(original.reference().toArray(), Basis.VALUE);
            int row = offset + space.indexAt(node);
            double amount = shared.get(node) ? estimate[row] : residual[row];
            for (int i = 0; i < shares.length && shared.get(node); i++) {
              int image = offset + space.indexAt(cell.node(i));
              if (shares[i] >= COINCIDENT) {
                amount =
                    shared.get(cell.node(i))
                        ? (estimate[row] - estimate[image]) / 2
                        : -residual[image];
              }
            }
            inflow[row - offset] += amount;
            for (int i = 0; i < shares.length; i++) {
              inflow[space.indexAt(cell.node(i))] -= shares[i] * amount;
            }
          });
      return inflow;
    };
  }
}
