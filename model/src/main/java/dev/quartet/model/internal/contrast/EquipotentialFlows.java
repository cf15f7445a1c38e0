package dev.quartet.model.internal.contrast;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.linear.Jacobian;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recovers the fluxes within conductors that are nearly equipotential. The differences that drive
 * them are below the accuracy of the solution, often below its roundoff. So a local problem is
 * solved for the small departures from each body's potential, under the loads from its
 * surroundings.
 */
final class EquipotentialFlows {
  /** A body that varies by less than this share of the whole field's range is equipotential. */
  private static final double UNIFORM = 1e-4;

  /** So is one that varies by less than this share of its value. */
  private static final double UNRESOLVED = 1e-10;

  /** A change of level below this share of the field's range is within the solver's tolerance. */
  private static final double NEGLIGIBLE = 1e-6;

  /** Dirichlet values that differ by less than this share are the same. */
  private static final double ROUNDING = 1e-14;

  /** The share of the loads that the departures may leave unbalanced. */
  private static final double TOLERANCE = 1e-9;

  private final Conductors conductors;
  private final Diffusion diffusion;
  private final Workers workers;

  /** By the elements that each covers. */
  private final Map<BitSet, Assembler> conduction = new HashMap<>();

  private @Nullable Departures departures;
  private @Nullable LocalProblem problem;

  /**
   * {@code shifts} corrects the mean potential of each floating body, and {@code values} are the
   * departures from it.
   */
  private record Departures(State state, BitSet rows, Doubles values, Doubles shifts) {}

  /** Conduction in some bodies, with the departures given at the rows that are {@code fixed}. */
  private record LocalProblem(SparseMatrix conduction, BitSet rows, BitSet fixed, Tangent solver) {}

  EquipotentialFlows(Conductors conductors) {
    this.conductors = conductors;
    diffusion = conductors.diffusion;
    workers = diffusion.assemblyContext().workers();
  }

  /** Corrects the imbalance of some elements at the nodes of equipotential bodies. */
  void correct(double[] imbalance, State state, BitSet elements) {
    Departures found = departures(state);
    BitSet within = (BitSet) elements.clone();
    within.and(conductors.elements);
    if (found.rows.isEmpty() || within.isEmpty()) {
      return;
    }
    double[] rest = conductors.rest.imbalance(state, elements::get);
    double[] conducted = conductionIn(within, state).times(found.values.toArray(), workers);
    found.rows.stream().forEach(row -> imbalance[row] = rest[row] + conducted[row]);
  }

  /** Writes the departures at the nodes of equipotential bodies, and marks their elements. */
  void addDepartures(State state, double[] values, BitSet elements) {
    Departures found = departures(state);
    found.rows.stream().forEach(row -> values[row] = found.values.get(row));
    conductors.elements.stream()
        .filter(element -> found.rows.get(conductors.firstRow(element)))
        .forEach(elements::set);
  }

  /** The correction of each floating body's mean potential. */
  Doubles shifts(State state) {
    return departures(state).shifts;
  }

  private SparseMatrix conductionIn(BitSet elements, State state) {
    return conduction.computeIfAbsent(elements, diffusion::conductionIn).jacobian(state);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing values would be slow.
  private Departures departures(State state) {
    if (departures == null
        || departures.state.current() != state.current()
        || !departures.state.scalars().equals(state.scalars())) {
      departures = solve(state);
    }
    return departures;
  }

  private Departures solve(State state) {
    Doubles x = state.current();
    double[] values = new double[diffusion.assemblyContext().layout().size()];
    List<Conductors.Body> bodies = equipotential(x);
    BitSet rows = new BitSet();
    BitSet fixed = new BitSet();
    if (bodies.isEmpty()) {
      return new Departures(state, rows, Doubles.adopt(values), Doubles.adopt(values));
    }
    double[] loads = conductors.rest.residual(state);
    double[] shifts = shiftLevels(bodies, loads, state);
    for (Conductors.Body body : bodies) {
      body.rows().unknowns().forEach(rows::set);
      int[] prescribed = body.rows().unknowns().filter(conductors.rest::isDirichlet).toArray();
      fixed.set(body.floats() ? body.rows().reference() : prescribed[0]);
      for (int row : prescribed) {
        // The residual of a Dirichlet row is the distance from its prescribed value.
        double level = x.get(prescribed[0]) - loads[prescribed[0]];
        double departure = x.get(row) - loads[row] - level;
        values[row] = Math.abs(departure) > ROUNDING * Math.abs(level) ? departure : 0;
        fixed.set(row);
      }
    }
    int[] order = rows.stream().toArray();
    double[] rightHandSide =
        Arrays.stream(order)
            .mapToDouble(row -> fixed.get(row) || isTied(row) ? values[row] : -loads[row])
            .toArray();
    double[] found =
        problem(conductionIn(conductors.elements, state), rows, fixed)
            .solver
            .solve(rightHandSide, accuracy());
    for (int row : order) {
      values[row] = found[Arrays.binarySearch(order, conductors.independent(row))];
    }
    return new Departures(state, rows, Doubles.adopt(values), Doubles.adopt(shifts));
  }

  /**
   * Balances the loads on each floating body by a negligible change of its potential, if that is
   * enough. It is across a good contact, where the drop that drives the flux is lost in roundoff
   * too.
   */
  private double[] shiftLevels(List<Conductors.Body> bodies, double[] loads, State state) {
    double[] shifts = new double[diffusion.assemblyContext().layout().size()];
    double whole = rangeOfField(state.current());
    List<FloatingBody> floating =
        bodies.stream().filter(Conductors.Body::floats).map(Conductors.Body::rows).toList();
    if (floating.isEmpty()) {
      return shifts;
    }
    SparseMatrix rest = conductors.rest.jacobian(state);
    BitSet members = new BitSet();
    for (FloatingBody body : floating) {
      int[] rows = body.unknowns().filter(row -> !isTied(row)).toArray();
      body.unknowns().forEach(members::set);
      double[] responses =
          Arrays.stream(rows).mapToDouble(row -> sumOver(rest, row, members)).toArray();
      body.unknowns().forEach(members::clear);
      double shift =
          -Arrays.stream(rows).mapToDouble(row -> loads[row]).sum()
              / Arrays.stream(responses).sum();
      if (Math.abs(shift)
          <= NEGLIGIBLE * whole + UNRESOLVED * Math.abs(state.current().get(body.reference()))) {
        body.unknowns().forEach(row -> shifts[row] = shift);
        for (int i = 0; i < rows.length; i++) {
          loads[rows[i]] += shift * responses[i];
        }
      }
    }
    return shifts;
  }

  private static double sumOver(SparseMatrix matrix, int row, BitSet columns) {
    Sparsity pattern = matrix.sparsity();
    return IntStream.range(pattern.start(row), pattern.end(row))
        .filter(at -> columns.get(pattern.column(at)))
        .mapToDouble(matrix::value)
        .sum();
  }

  private double rangeOfField(Doubles x) {
    return range(
        IntStream.range(0, diffusion.unknown().space().size())
            .map(index -> diffusion.assemblyContext().layout().place(diffusion.unknown(), index)),
        x);
  }

  private List<Conductors.Body> equipotential(Doubles x) {
    double whole = rangeOfField(x);
    return conductors.bodies.stream()
        .filter(
            body -> {
              FloatingBody rows = body.rows();
              return range(rows.unknowns(), x)
                  <= UNIFORM * whole + UNRESOLVED * Math.abs(x.get(rows.reference()));
            })
        .toList();
  }

  private static double range(IntStream rows, Doubles x) {
    DoubleSummaryStatistics values = rows.mapToDouble(x::get).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  private boolean isTied(int row) {
    return conductors.independent(row) != row;
  }

  @SuppressWarnings("ReferenceEquality") // A matrix that has not changed is the same object.
  private LocalProblem problem(SparseMatrix matrix, BitSet rows, BitSet fixed) {
    if (problem == null
        || problem.conduction != matrix
        || !problem.rows.equals(rows)
        || !problem.fixed.equals(fixed)) {
      int size = rows.cardinality();
      UnknownLayout unknowns =
          new UnknownLayout(
              List.of(new Segment(diffusion.unknown().name(), 0, size, 1, Segment.Kind.POTENTIAL)),
              unknown -> unknown,
              diffusion.assemblyContext().mesh().dimension());
      Jacobian local = new Jacobian(restricted(matrix, rows, fixed), Optional.empty(), workers);
      problem =
          new LocalProblem(
              matrix,
              rows,
              fixed,
              new LinearSolver(unknowns, workers, count -> {})
                  .tangent(local, Doubles.adopt(0), LinearSolverOptions.AUTO));
    }
    return problem;
  }

  private SparseMatrix restricted(SparseMatrix matrix, BitSet rows, BitSet fixed) {
    int[] order = rows.stream().toArray();
    int[] places = new int[matrix.columnCount()];
    Arrays.fill(places, -1);
    for (int row : order) {
      places[row] = Arrays.binarySearch(order, conductors.independent(row));
    }
    Sparsity pattern = matrix.sparsity();
    Triplets entries = new Triplets();
    for (int i = 0; i < order.length; i++) {
      int row = order[i];
      if (fixed.get(row) || isTied(row)) {
        entries.add(i, i, 1);
      }
      for (int at = pattern.start(row);
          at < pattern.end(row) && !fixed.get(order[places[row]]);
          at++) {
        if (places[pattern.column(at)] >= 0) {
          entries.add(places[row], places[pattern.column(at)], matrix.value(at));
        }
      }
    }
    return entries.toMatrix(order.length, order.length);
  }

  private static Tangent.Accuracy accuracy() {
    return new Tangent.Accuracy() {
      @Override
      public double[] scales(double[] estimate) {
        double[] scales = new double[estimate.length];
        Arrays.fill(scales, Arrays.stream(estimate).map(Math::abs).max().orElse(0));
        return scales;
      }

      @Override
      public double tolerance(double[] estimate) {
        return TOLERANCE;
      }
    };
  }
}
