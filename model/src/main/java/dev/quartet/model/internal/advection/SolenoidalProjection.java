package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.AuxiliaryForm;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.PoissonSolver;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Diagnostic;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a velocity weakly free of divergence in the space of the field that it carries.
 *
 * <p>A Taylor-Hood velocity u is free of divergence only against linear functions, and one from
 * another mesh not even against those. With such a velocity the advective form does not conserve
 * heat. So heat is carried by u - grad φ, where for every test function v
 *
 * <pre>∫ (u - grad φ) · grad v = ∮ (u · n) v over the openings</pre>
 *
 * <p>The advective form then conserves, and keeps a uniform field uniform. The Jacobian treats φ as
 * constant, since it is a small correction and its derivative is dense.
 */
final class SolenoidalProjection implements InternalVariables, Diagnostic {
  private static final StoredVariable POTENTIAL =
      new StoredVariable("potential of the velocity correction", Stored.Per.NODE);

  /** The tolerance of the linear solve, and so the share of the conservation error that remains. */
  private static final double TOLERANCE = 1e-8;

  /**
   * A supplied velocity whose outflow and inflow differ by more than this share, or that would need
   * a larger correction than the next, is meant to have a divergence. It is left as it is.
   */
  private static final double LARGEST_IMBALANCE = 0.02;

  private static final double LARGEST_CORRECTION = 0.2;

  /** A larger correction of a supplied velocity is more than an error of discretisation. */
  private static final double SILENT_CORRECTION = 0.08;

  /** An imbalance is measured against at least this share of the speed on the openings. */
  private static final double OF_SPEED = 0.1;

  private final Equations equations;
  private final Vec velocity;
  private final FlowRegion region;
  private final boolean supplied;
  private @Nullable NeumannProblem problem;
  private @Nullable Result latest;

  /**
   * The potential for some values of the input fields, with the relative imbalance and correction
   * that were found.
   */
  private record Result(Doubles inputs, Doubles potential, double imbalance, double correction) {
    boolean hasDivergence() {
      return imbalance > LARGEST_IMBALANCE || correction > LARGEST_CORRECTION;
    }
  }

  private SolenoidalProjection(Equations equations, Vec velocity, FlowRegion region) {
    this.equations = equations;
    this.velocity = velocity;
    this.region = region;
    supplied =
        region
            .domain()
            .regions()
            .noneMatch(each -> FlowEffects.in(equations, each).incompressible());
  }

  /** Returns grad φ. */
  static Vec addTo(Equations equations, Vec velocity, FlowRegion region) {
    SolenoidalProjection projection = new SolenoidalProjection(equations, velocity, region);
    equations.addInternalVariables(formulation -> projection);
    if (projection.supplied) {
      equations.outputs().addDiagnostic(formulation -> projection);
    }
    return equations.calculus().grad(POTENTIAL.of());
  }

  @Override
  public Map<String, Doubles> values(State state) {
    Result result = at(state);
    return result.hasDivergence() ? Map.of() : Map.of(POTENTIAL.key(), result.potential);
  }

  @Override
  public List<Warning> examine(State solution) {
    Result result = at(solution);
    if (!result.hasDivergence() && result.correction <= SILENT_CORRECTION) {
      return List.of();
    }
    String cause =
        result.imbalance > LARGEST_IMBALANCE
            ? "its inflow and outflow differ by " + Math.round(100 * result.imbalance) + "%"
            : "it differs by "
                + Math.round(100 * result.correction)
                + "% from the nearest field that is";
    return List.of(
        Warning.at(
            equations.context().place(),
            "divergence",
            Math.max(result.imbalance, result.correction),
            "the supplied velocity is not free of divergence: "
                + cause
                + (result.hasDivergence()
                    ? ". What it carries is not conserved"
                    : ", which is used instead")
                + "; supply an incompressible flow, on a mesh that resolves it"));
  }

  private Result at(State state) {
    if (problem == null) {
      problem = new NeumannProblem();
    }
    State inputs = problem.outflows.restrict(state);
    if (latest == null || !latest.inputs.hasValuesOf(inputs.current())) {
      latest = problem.solve(state, inputs);
    }
    return latest;
  }

  /** The Neumann problem for φ. */
  private final class NeumannProblem {
    private final AssemblyContext assemblyContext =
        equations
            .geometry()
            .undeformed()
            .displacedBy(equations.geometry().kinematics().displacement());
    private final Field potential = new Field("potential", Space.isoparametric(region.domain()), 1);
    private final int[] bodies = potential.space().pieces();
    private final AuxiliaryForm outflows;
    private final AuxiliaryForm inflows;
    private final AuxiliaryForm speeds;
    private final PoissonSolver poisson;
    private final Integrals energy;

    NeumannProblem() {
      Calculus calculus = assemblyContext.calculus();
      Expression v = potential.scalar().test();
      Cells elements = Cells.elements(region.domain().elements());
      Cells openings = Cells.faces(region.openings());
      Expression inward = velocity.dot(calculus.normal()).negated();
      outflows =
          AuxiliaryForm.of(
              assemblyContext,
              potential,
              new WeakForm.Term(elements, velocity.dot(calculus.grad(v))),
              new WeakForm.Term(openings, inward.times(v)));
      inflows =
          AuxiliaryForm.of(
              assemblyContext,
              potential,
              new WeakForm.Term(openings, Arithmetic.MAX.of(inward, Expression.ZERO).times(v)));
      speeds =
          AuxiliaryForm.of(
              assemblyContext, potential, new WeakForm.Term(openings, velocity.length().times(v)));
      poisson = new PoissonSolver(assemblyContext, potential, Expression.ONE, firstOfEachBody());
      energy = new Integrals(assemblyContext, elements, PointSet.GAUSS, velocity.dot(velocity));
    }

    private IntStream firstOfEachBody() {
      BitSet seen = new BitSet();
      IntList firsts = new IntList();
      for (int index = 0; index < bodies.length; index++) {
        if (!seen.get(bodies[index])) {
          seen.set(bodies[index]);
          firsts.add(index);
        }
      }
      return Arrays.stream(firsts.toArray());
    }

    Result solve(State state, State inputs) {
      double[] loads = outflows.vector(state);
      double[] entering = inflows.vector(state);
      double[] net = byBody(loads);
      double[] entered = byBody(entering);
      // A Neumann problem has a solution only if outflow equals inflow. The inflow is corrected, so
      // that what is measured at an outlet stays right.
      for (int index = 0; index < loads.length; index++) {
        int body = bodies[index];
        loads[index] -= entered[body] > 0 ? net[body] * entering[index] / entered[body] : 0;
      }
      double[] values = poisson.solve(state, loads, TOLERANCE);
      Doubles atNodes = Doubles.adopt(poisson.atNodes(values));
      if (!supplied) {
        return new Result(inputs.current(), atNodes, 0, 0);
      }
      double[] speed = byBody(speeds.vector(state));
      double imbalance =
          IntStream.range(0, net.length)
              .filter(body -> speed[body] > 0)
              .mapToDouble(
                  body ->
                      Math.abs(net[body])
                          / Math.max(
                              entered[body] + Math.max(0, -net[body]), OF_SPEED * speed[body]))
              .max()
              .orElse(0);
      double squares = energy.at(state)[0];
      return new Result(
          inputs.current(),
          atNodes,
          imbalance,
          squares > 0 ? Math.sqrt(Math.abs(Vectors.dot(values, loads)) / squares) : 0);
    }

    private double[] byBody(double[] values) {
      double[] sums = new double[Arrays.stream(bodies).max().orElse(0) + 1];
      for (int index = 0; index < values.length; index++) {
        sums[bodies[index]] += values[index];
      }
      return sums;
    }
  }
}
