package dev.quartet.model.internal.advection;

import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.NonlocalTerm;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Kinematics;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An artificial diffusion that acts only where a field has left its {@link AdmissibleRange}, as it
 * may at a layer under SUPG. In each element K of n nodes it adds, for each pair of nodes,
 *
 * <pre>β (ψᵢ + ψⱼ) (cᵢ - cⱼ) (vᵢ - vⱼ)</pre>
 *
 * <p>where ψ grows with the distance of a node's value from the range, and β n² is the size of the
 * advection and diffusion terms in K. The term is conservative, and is zero for a solution within
 * bounds. The Jacobian treats β and the range as constants.
 */
final class BoundingDiffusion implements NonlocalTerm {
  /**
   * The share of the range at which ψ is 1, so that the diffusion is as strong as the advection.
   */
  private static final double UNIT = 0.005;

  /**
   * The largest change of a Dirichlet value in this step, as a share of the range, divided by the
   * step.
   */
  static final StoredVariable JUMP_RATE =
      new StoredVariable("rate of the largest jump", Stored.Per.ALL);

  /**
   * The weight of such a jump relative to the capacity. It is large because the diffusion has only
   * one step to act.
   */
  static final double JUMP_WEIGHT = 10;

  /** The distance, in multiples of {@link #UNIT}, at which ψ changes from quadratic to linear. */
  private static final double LINEAR_FROM = 20;

  private final Equations equations;
  private final Component unknown;
  private final AdmissibleRange range;
  private final Expression strength;
  private @Nullable Integrals strengths;
  private @Nullable Activity latest;

  /** ψ and its derivative at each node, and β in each element, for one state. */
  @SuppressWarnings("ArrayRecordComponent") // It is private, and never compared.
  private record Activity(
      State state, Doubles values, double[] psi, double[] slopes, BitSet elements, double[] beta) {}

  /**
   * {@code strength} is the size of the advection and diffusion terms, for each unit of volume and
   * of c.
   */
  BoundingDiffusion(
      Equations equations, Component unknown, AdmissibleRange range, Expression strength) {
    this.equations = equations;
    this.unknown = unknown;
    this.range = range;
    this.strength = strength;
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public boolean isActive(State state) {
    return !at(state).elements.isEmpty();
  }

  @Override
  public void addResidual(State state, IntPredicate faces, double[] residual) {
    Activity now = at(state);
    int first = equations.fields().offset(unknown.field());
    forEachPair(
        now,
        element -> faces.test(Faces.of(element, 0)),
        (i, j, beta) ->
            residual[first + i] +=
                beta * (now.psi[i] + now.psi[j]) * (now.values.get(i) - now.values.get(j)));
  }

  @Override
  public void addJacobian(State state, Triplets entries) {
    Activity now = at(state);
    int first = equations.fields().offset(unknown.field());
    forEachPair(
        now,
        element -> true,
        (i, j, beta) -> {
          double psi = now.psi[i] + now.psi[j];
          double difference = now.values.get(i) - now.values.get(j);
          entries.add(first + i, first + i, beta * (psi + now.slopes[i] * difference));
          entries.add(first + i, first + j, beta * (now.slopes[j] * difference - psi));
        });
  }

  private interface Pair {
    void accept(int i, int j, double beta);
  }

  /** Visits each pair that has some diffusion, in both orders. */
  private void forEachPair(Activity now, IntPredicate counts, Pair action) {
    Space space = unknown.space();
    now.elements.stream()
        .filter(counts)
        .forEach(
            element -> {
              int count = space.size(space.mesh().type(element));
              double beta = now.beta[element] / (count * count);
              for (int a = 0; a < count; a++) {
                int i = space.index(element, a);
                for (int b = 0; b < count; b++) {
                  int j = space.index(element, b);
                  if (i != j && now.psi[i] + now.psi[j] > 0) {
                    action.accept(i, j, beta);
                  }
                }
              }
            });
  }

  @SuppressWarnings("ReferenceEquality") // One evaluation hands the same state to each method.
  private Activity at(State state) {
    if (latest == null || latest.state != state) {
      latest = activity(state);
    }
    return latest;
  }

  private Activity activity(State state) {
    if (state.scalars().containsKey(Scalar.SMOOTH)) {
      return new Activity(
          state, Doubles.adopt(), new double[0], new double[0], new BitSet(), new double[0]);
    }
    Space space = unknown.space();
    AdmissibleRange.Range bounds = range.at(state);
    Doubles values = range.values(state.current());
    double[] psi = new double[values.size()];
    double[] slopes = new double[values.size()];
    BitSet elements = new BitSet();
    double unit = UNIT * bounds.width();
    for (int index = 0; index < psi.length; index++) {
      double excess = bounds.excess(values.get(index));
      double distance = (Math.abs(excess) - AdmissibleRange.SLACK * bounds.width()) / unit;
      if (distance > 0) {
        // Quadratic near zero, to be smooth, and then linear, so that Newton's method converges
        // faster.
        double damping = 1 + distance / LINEAR_FROM;
        psi[index] = distance * distance / damping;
        slopes[index] = Math.signum(excess) * distance * (1 + damping) / (damping * damping * unit);
        space
            .mesh()
            .topology()
            .elementsAt()
            .forEachColumn(
                space.node(index),
                element -> elements.set(element, space.domain().contains(element)));
      }
    }
    return new Activity(
        state,
        values,
        psi,
        slopes,
        elements,
        elements.isEmpty()
            ? new double[0]
            : strengths()
                .perElement(
                    state.with(
                        Map.of(
                            JUMP_RATE.key(),
                            Doubles.adopt(
                                state.scalar(Scalar.CHANGE_WEIGHT)
                                    * range.largestJump(state)
                                    / bounds.width())))));
  }

  private Integrals strengths() {
    if (strengths == null) {
      Kinematics kinematics = equations.geometry().kinematics();
      strengths =
          new Integrals(
              equations.geometry().undeformed().displacedBy(kinematics.displacement()),
              equations.elements(),
              PointSet.GAUSS,
              Expression.select(kinematics.presence(), strength, Expression.ZERO));
    }
    return strengths;
  }
}
