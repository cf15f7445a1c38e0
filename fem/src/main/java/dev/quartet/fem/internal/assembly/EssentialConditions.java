package dev.quartet.fem.internal.assembly;

import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.Sparsity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replaces assembled equations by Dirichlet conditions and multi-point constraints. */
final class EssentialConditions {
  final List<BlockForm> dirichletForms;
  private final BitSet dirichletRows;
  private final List<MultiPointConstraint> constraints;
  private @Nullable ConstraintElimination known;

  EssentialConditions(
      List<BlockForm> dirichletForms,
      BitSet dirichletRows,
      List<MultiPointConstraint> constraints) {
    this.dirichletForms = dirichletForms;
    this.dirichletRows = dirichletRows;
    this.constraints = constraints;
  }

  boolean isDirichlet(int row) {
    return dirichletRows.get(row);
  }

  boolean vary() {
    return constraints.stream().anyMatch(MultiPointConstraint::varies);
  }

  ConstraintElimination constraintsAt(State state) {
    ConstraintElimination elimination = known;
    if (elimination == null || vary()) {
      elimination = new ConstraintElimination(dirichletRows::get);
      for (MultiPointConstraint constraint : constraints) {
        constraint.addTo(elimination, state);
      }
      known = elimination;
    }
    return elimination;
  }

  /**
   * Turns the assembled sums into the residual. A unilateral constraint becomes the complementarity
   * condition max(reaction, stiffness times penetration) = 0.
   *
   * @return for each inactive unilateral constraint, how far its unknown is from the bound
   */
  Map<Integer, Double> impose(
      State state,
      ConstraintElimination elimination,
      IntToDoubleFunction stiffness,
      double[] sums) {
    elimination.bySlave.forEach(
        (slave, constraint) ->
            constraint.shares().forEach((master, share) -> sums[master] += share * sums[slave]));
    double[] reactions = elimination.unilateral.isEmpty() ? sums : sums.clone();
    dirichletRows.stream().forEach(row -> sums[row] = 0);
    dirichletForms.forEach(form -> form.addResidual(state, element -> true, sums));
    elimination.bySlave.forEach(
        (slave, constraint) -> {
          sums[slave] = state.current().get(slave) - constraint.value();
          constraint
              .shares()
              .forEach((master, share) -> sums[slave] -= share * state.current().get(master));
        });
    Map<Integer, Double> open = new TreeMap<>();
    elimination.unilateral.forEach(
        (row, bound) -> {
          double pressing =
              stiffness.applyAsDouble(row) * (bound.side() * sums[row] - bound.slack());
          if (bound.side() * reactions[row] > pressing) {
            open.put(row, -bound.side() * sums[row]);
          }
          sums[row] = open.containsKey(row) ? reactions[row] : bound.side() * pressing;
        });
    return open;
  }

  /** Imposes the same conditions on the Jacobian. */
  void impose(
      State state,
      ConstraintElimination elimination,
      IntToDoubleFunction stiffness,
      Set<Integer> open,
      Sparsity pattern,
      double[] values) {
    elimination.bySlave.forEach(
        (slave, constraint) ->
            constraint
                .shares()
                .forEach(
                    (master, share) -> {
                      for (int at = pattern.start(slave); at < pattern.end(slave); at++) {
                        if (values[at] != 0) {
                          values[pattern.find(master, pattern.column(at))] += share * values[at];
                        }
                      }
                    }));
    Map<Integer, double[]> freed =
        open.stream()
            .collect(
                Collectors.toMap(
                    row -> row,
                    row -> Arrays.copyOfRange(values, pattern.start(row), pattern.end(row))));
    IntStream.concat(
            dirichletRows.stream(), elimination.bySlave.keySet().stream().mapToInt(row -> row))
        .forEach(row -> Arrays.fill(values, pattern.start(row), pattern.end(row), 0));
    dirichletForms.forEach(form -> form.addJacobian(state, pattern, values));
    elimination.bySlave.forEach(
        (slave, constraint) -> {
          values[pattern.find(slave, slave)] = 1;
          constraint
              .shares()
              .forEach((master, share) -> values[pattern.find(slave, master)] = -share);
        });
    for (int row : elimination.unilateral.keySet()) {
      IntStream.range(pattern.start(row), pattern.end(row))
          .forEach(at -> values[at] *= stiffness.applyAsDouble(row));
    }
    freed.forEach((row, own) -> System.arraycopy(own, 0, values, pattern.start(row), own.length));
  }

  /** Extends a pattern by the entries that multi-point constraints add. */
  static Sparsity widen(Sparsity plain, ConstraintElimination elimination, Workers workers) {
    return elimination.bySlave.isEmpty()
        ? plain
        : Sparsity.of(
            plain.rowCount(),
            plain.columnCount(),
            (row, columns) -> {
              plain.forEachColumn(row, columns);
              elimination.slavesOf(row).forEach(slave -> plain.forEachColumn(slave, columns));
              Optional.ofNullable(elimination.bySlave.get(row))
                  .ifPresent(
                      constraint -> {
                        columns.accept(row);
                        constraint.shares().keySet().forEach(columns::accept);
                      });
            },
            workers);
  }

  /** The masters of each slave, without their weights. */
  static Map<Integer, Set<Integer>> links(ConstraintElimination elimination) {
    return elimination.bySlave.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().shares().keySet()));
  }
}
