package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.CoupledFaces;
import dev.quartet.model.internal.physics.Formulation;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The faces of a balance whose inflow is known from {@link CoupledFaces}. {@link BoundaryFlow}
 * subtracts it from the reactions.
 */
final class ConnectedFaces {
  private final Formulation formulation;
  private final Balance balance;
  private final Space surface;
  private final Set<Integer> connected = new HashSet<>();

  /** Results are for the nodes of the surface. */
  ConnectedFaces(Formulation formulation, Balance balance, Space surface) {
    this.formulation = formulation;
    this.balance = balance;
    this.surface = surface;
    balance
        .connections()
        .forEach(
            connection ->
                Arrays.stream(connection.faces())
                    .filter(face -> !balance.isDirichlet(face))
                    .forEach(connected::add));
  }

  /** Selects the given faces that are not connected, so that their inflow is not known. */
  int[] without(int[] faces) {
    return Arrays.stream(faces).filter(face -> !connected.contains(face)).toArray();
  }

  /**
   * The inflow through the connected faces among the given ones, plus the inflow through the
   * others.
   */
  Function<State, double[]> plus(int[] faces, Function<State, double[]> others) {
    Set<Integer> among =
        Arrays.stream(faces).filter(connected::contains).boxed().collect(Collectors.toSet());
    Function<State, double[]> sum = others;
    for (CoupledFaces connection : balance.connections()) {
      int[] all = Arrays.stream(connection.faces()).filter(connected::contains).toArray();
      int[] some = Arrays.stream(all).filter(among::contains).toArray();
      if (some.length > 0) {
        sum = plus(sum, connection.inflow(formulation), sizesAtNodes(some), sizesAtNodes(all));
      }
    }
    return sum;
  }

  private Function<State, double[]> plus(
      Function<State, double[]> others,
      Function<State, double[]> inflow,
      double[] part,
      double[] whole) {
    Space space = balance.unknown().space();
    return state -> {
      double[] sums = others.apply(state);
      double[] known = inflow.apply(state);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += part[i] > 0 ? known[space.indexAt(surface.node(i))] * part[i] / whole[i] : 0;
      }
      return sums;
    };
  }

  /**
   * The share that some of the open faces take of what is unexplained at each node: by size, and
   * none for a connected face unless all at the node are.
   */
  double[] shares(int[] faces, int[] open) {
    if (Arrays.equals(faces, open)) {
      double[] whole = new double[surface.size()];
      Arrays.fill(whole, 1);
      return whole;
    }
    double[] own = sizesAtNodes(faces);
    double[] all = sizesAtNodes(open);
    double[] ownUnknown = connected.isEmpty() ? own : sizesAtNodes(without(faces));
    double[] allUnknown = connected.isEmpty() ? all : sizesAtNodes(without(open));

    return IntStream.range(0, own.length)
        .mapToDouble(
            i ->
                own[i] == 0
                    ? 0
                    : allUnknown[i] > 0 ? ownUnknown[i] / allUnknown[i] : own[i] / all[i])
        .toArray();
  }

  private double[] sizesAtNodes(int[] faces) {
    Mesh mesh = surface.mesh();
    double[] sizes = new double[surface.size()];
    for (int face : faces) {
      double size = Math.max(Double.MIN_NORMAL, mesh.faceCell(face).size());
      Arrays.stream(mesh.faceNodes(face))
          .map(surface::indexAt)
          .filter(index -> index >= 0)
          .forEach(index -> sizes[index] += size);
    }
    return sizes;
  }
}
