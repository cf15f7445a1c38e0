package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;

/**
 * Master-slave elimination of linear multi-point constraints. Each constraint is solved for one
 * unknown, its slave. The slave's equation is distributed to its masters, and the constraint
 * replaces it.
 */
public final class ConstraintElimination {
  /**
   * A constraint is redundant if its largest coefficient of a free unknown is below this fraction
   * of its largest original one.
   */
  private static final double INDEPENDENT = 0.2;

  /** The slave equals the value plus a weighted sum of its masters. */
  record Constraint(Map<Integer, Double> shares, double value) {}

  /**
   * A unilateral (inequality) constraint, as in contact.
   *
   * @param side 1 if it bounds its unknown from above, -1 from below
   * @param slack by how much the bound may be exceeded
   */
  record UnilateralBound(int side, double slack) {}

  final Map<Integer, Constraint> bySlave = new TreeMap<>();
  final Map<Integer, UnilateralBound> unilateral = new TreeMap<>();
  private final Map<Integer, Set<Integer>> slavesOf = new HashMap<>();
  private final IntPredicate isDirichlet;

  ConstraintElimination(IntPredicate isDirichlet) {
    this.isDirichlet = isDirichlet;
  }

  /**
   * Constrains a weighted sum of unknowns to a value, and returns the slave, preferably the first
   * unknown. It is empty if Dirichlet conditions and earlier constraints make this one redundant.
   */
  public OptionalInt add(int[] unknowns, double[] weights, double value) {
    Map<Integer, Double> terms = new LinkedHashMap<>();
    double rest = value;
    for (int i = 0; i < unknowns.length; i++) {
      rest -= expand(unknowns[i], weights[i], terms);
    }
    double largest = Arrays.stream(weights).map(Math::abs).max().orElse(0);
    terms.values().removeIf(weight -> Math.abs(weight) < 1e-10 * largest);
    double free =
        terms.entrySet().stream()
            .filter(term -> !isDirichlet.test(term.getKey()))
            .mapToDouble(term -> Math.abs(term.getValue()))
            .max()
            .orElse(0);
    if (free <= INDEPENDENT * largest) {
      return OptionalInt.empty();
    }
    int slave =
        terms.entrySet().stream()
            .filter(
                term -> !isDirichlet.test(term.getKey()) && Math.abs(term.getValue()) > 0.9 * free)
            .findFirst()
            .orElseThrow()
            .getKey();
    double pivot = requireNonNull(terms.remove(slave));
    terms.replaceAll((master, weight) -> -weight / pivot);
    put(slave, new Constraint(terms, rest / pivot));
    List.copyOf(slavesOf(slave)).forEach(this::restate);
    slavesOf.remove(slave);
    return OptionalInt.of(slave);
  }

  /**
   * Makes the constraint on a slave or a Dirichlet unknown unilateral: it is inactive wherever its
   * reaction would be tensile.
   */
  public void makeUnilateral(int unknown, int side, double slack) {
    unilateral.put(unknown, new UnilateralBound(side, slack));
  }

  Set<Integer> slavesOf(int master) {
    return slavesOf.getOrDefault(master, Set.of());
  }

  private void restate(int slave) {
    Constraint old = requireNonNull(bySlave.get(slave));
    Map<Integer, Double> shares = new LinkedHashMap<>();
    double value = old.value;
    for (Map.Entry<Integer, Double> share : old.shares.entrySet()) {
      value += expand(share.getKey(), share.getValue(), shares);
    }
    put(slave, new Constraint(shares, value));
  }

  private void put(int slave, Constraint constraint) {
    bySlave.put(slave, constraint);
    constraint
        .shares
        .keySet()
        .forEach(master -> slavesOf.computeIfAbsent(master, key -> new TreeSet<>()).add(slave));
  }

  /**
   * Adds a multiple of an unknown to the terms, with slaves replaced by their masters. Returns the
   * constant part.
   */
  private double expand(int unknown, double weight, Map<Integer, Double> terms) {
    Constraint constraint = bySlave.getOrDefault(unknown, new Constraint(Map.of(unknown, 1.0), 0));
    constraint.shares.forEach((master, share) -> terms.merge(master, weight * share, Double::sum));
    return weight * constraint.value;
  }
}
