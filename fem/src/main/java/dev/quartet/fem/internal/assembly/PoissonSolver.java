package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.SolverMeshView;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.algebra.UnknownLayout;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.Jacobian;
import dev.quartet.numerics.internal.linear.LinearSolver;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.linear.Tangent;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves ∫ weight grad φ · grad v = load(v) for a field that is not in the state. On faces, the
 * gradient is that along them.
 */
public final class PoissonSolver {
  private final Space space;
  private final Workers workers;
  private final int[] pinned;
  private final AuxiliaryForm stiffness;
  private final LinearSolver solver;
  private @Nullable SparseMatrix assembled;
  private @Nullable SparseMatrix square;

  /**
   * {@code pinned} are the unknowns that are fixed at 0, at least one in each body, to remove the
   * null space.
   */
  public PoissonSolver(
      AssemblyContext assemblyContext, Field field, Expression weight, IntStream pinned) {
    space = field.space();
    workers = assemblyContext.workers();
    this.pinned = pinned.toArray();
    Domain domain = space.domain();
    Calculus calculus = assemblyContext.calculus();
    Component potential = field.scalar();
    WeakForm form = new WeakForm();
    Vec gradient = calculus.grad(potential.value());
    Vec testGradient = calculus.grad(potential.test());
    if (space.isOnFaces()) {
      Vec normal = calculus.normal();
      form.add(
          Cells.faces(space.cells()),
          gradient
              .minus(normal.times(gradient.dot(normal)))
              .dot(testGradient.minus(normal.times(testGradient.dot(normal))))
              .times(weight));
    } else {
      form.add(Cells.elements(domain.elements()), gradient.dot(testGradient).times(weight));
    }
    form.addDirichlet(
        potential,
        Cells.faces(
            Arrays.stream(this.pinned)
                .map(index -> domain.seenFrom(space.node(index), domain::contains))),
        Expression.ZERO);
    stiffness = new AuxiliaryForm(assemblyContext, field, form);
    Segment segment = new Segment(field.name(), 0, field.size(), 1, Segment.Kind.POTENTIAL);
    int dimension =
        domain
            .elements()
            .map(element -> assemblyContext.mesh().type(element).dimension())
            .max()
            .orElse(0);
    solver =
        new LinearSolver(
            new UnknownLayout(
                List.of(segment),
                space::node,
                dimension,
                List.of(new SolverMeshView(space.mesh()))),
            workers,
            iterations -> {});
  }

  /** {@code tolerance} is the relative residual that may remain. */
  public double[] solve(State state, double[] loads, double tolerance) {
    double[] rightHandSide = loads.clone();
    Arrays.stream(pinned).forEach(index -> rightHandSide[index] = 0);
    double size = Vectors.dot(rightHandSide, rightHandSide);
    if (size == 0 || !Double.isFinite(size)) {
      return rightHandSide;
    }
    return solver
        .tangent(
            new Jacobian(matrix(state), Optional.empty(), workers),
            Doubles.adopt(0),
            LinearSolverOptions.AUTO)
        .solve(
            rightHandSide,
            new Tangent.Accuracy() {
              @Override
              public double[] scales(double[] estimate) {
                double[] scales = new double[estimate.length];
                Arrays.fill(scales, Math.sqrt(Vectors.dot(estimate, estimate) / estimate.length));
                return scales;
              }

              @Override
              public double tolerance(double[] estimate) {
                return tolerance;
              }
            });
  }

  /** The solution at each of the mesh's nodes; 0 at those outside its space. */
  public double[] atNodes(double[] solution) {
    double[] values = new double[space.mesh().nodeCount()];
    for (int index = 0; index < solution.length; index++) {
      values[space.node(index)] = solution[index];
    }
    return values;
  }

  private SparseMatrix matrix(State state) {
    SparseMatrix whole = stiffness.jacobian(state);
    if (!stiffness.readsFields()) {
      return whole;
    } else if (square == null || whole != assembled) {
      // The same pattern lets the solver keep its ordering and its preconditioner.
      Sparsity pattern =
          square != null
              ? square.sparsity()
              : Sparsity.of(
                  space.size(),
                  space.size(),
                  (row, out) ->
                      whole
                          .sparsity()
                          .forEachColumn(
                              row,
                              column -> {
                                if (column < space.size()) {
                                  out.accept(column);
                                }
                              }),
                  workers);
      double[] values = new double[pattern.entryCount()];
      for (int row = 0; row < space.size(); row++) {
        for (int at = pattern.start(row); at < pattern.end(row); at++) {
          values[at] = whole.get(row, pattern.column(at));
        }
      }
      assembled = whole;
      square = new SparseMatrix(pattern, values);
    }
    return square;
  }
}
