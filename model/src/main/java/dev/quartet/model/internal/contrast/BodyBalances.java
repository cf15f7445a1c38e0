package dev.quartet.model.internal.contrast;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Replaces one equation of each floating conductor by the balance of the whole body.
 *
 * <p>The mean potential of such a body is set by the leakage through its surroundings. In the
 * assembled equations, that is lost in the roundoff of the body's own conduction. Conduction
 * cancels in the sum of the body's equations, so the sum is assembled without it. The exact
 * solution is the same.
 */
final class BodyBalances {
  private record Balance(Conductors conductors, FloatingBody body) {
    /** The rows that are equations, and not multi-point constraints. */
    IntStream rows() {
      return body.unknowns().filter(row -> conductors.independent(row) == row);
    }
  }

  /** By the row that each replaces. */
  private final Map<Integer, Balance> balances = new TreeMap<>();

  private final Workers workers;

  /** The matrices that the latest result was made from, with the whole Jacobian first. */
  private List<SparseMatrix> sources = List.of();

  private @Nullable SparseMatrix latest;

  /** Of two bodies with one reference, the later is the outer one, and is kept. */
  BodyBalances(List<Conductors> all, Workers workers) {
    this.workers = workers;
    for (Conductors conductors : all) {
      conductors.bodies.stream()
          .filter(Conductors.Body::floats)
          .forEach(
              body -> balances.put(body.rows().reference(), new Balance(conductors, body.rows())));
    }
  }

  List<FloatingBody> bodies() {
    return balances.values().stream().map(Balance::body).toList();
  }

  void replaceIn(double[] residual, State state) {
    Map<Conductors, double[]> rests = new HashMap<>();
    balances.forEach(
        (reference, balance) -> {
          double[] rest =
              rests.computeIfAbsent(balance.conductors, each -> each.rest.residual(state));
          residual[reference] = balance.rows().mapToDouble(row -> rest[row]).sum();
        });
  }

  /** A Jacobian that has not changed is the same object, and so is a pattern. */
  SparseMatrix replacedIn(SparseMatrix whole, State state) {
    if (balances.isEmpty()) {
      return whole;
    }
    Map<Conductors, SparseMatrix> rests = new HashMap<>();
    Map<Integer, SparseMatrix> byReference = new TreeMap<>();
    balances.forEach(
        (reference, balance) ->
            byReference.put(
                reference,
                rests.computeIfAbsent(balance.conductors, each -> each.rest.jacobian(state))));
    List<SparseMatrix> now = new ArrayList<>(List.of(whole));
    now.addAll(byReference.values());
    if (latest == null || !now.equals(sources)) {
      Sparsity pattern =
          latest != null && patterns(now).equals(patterns(sources))
              ? latest.sparsity()
              : Sparsity.of(
                  whole.rowCount(),
                  whole.columnCount(),
                  (row, out) -> listColumns(row, byReference.getOrDefault(row, whole), out),
                  workers);
      double[] values = new double[pattern.entryCount()];
      for (int row = 0; row < whole.rowCount(); row++) {
        addRow(row, byReference.getOrDefault(row, whole), pattern, values);
      }
      latest = new SparseMatrix(pattern, values);
      sources = now;
    }
    return latest;
  }

  private static List<Sparsity> patterns(List<SparseMatrix> matrices) {
    return matrices.stream().map(SparseMatrix::sparsity).toList();
  }

  private void forEachSummand(int row, IntConsumer action) {
    Balance balance = balances.get(row);
    if (balance == null) {
      action.accept(row);
    } else {
      balance.rows().forEach(action);
    }
  }

  private void listColumns(int row, SparseMatrix source, IntConsumer out) {
    out.accept(row);
    forEachSummand(row, summand -> source.sparsity().forEachColumn(summand, out));
  }

  private void addRow(int row, SparseMatrix source, Sparsity pattern, double[] values) {
    Sparsity from = source.sparsity();
    forEachSummand(
        row,
        summand -> {
          for (int at = from.start(summand); at < from.end(summand); at++) {
            values[pattern.find(row, from.column(at))] += source.value(at);
          }
        });
  }
}
