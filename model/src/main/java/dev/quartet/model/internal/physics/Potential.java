package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Named;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Outlines;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.dense.DenseKernels;
import dev.quartet.numerics.internal.direct.MultifrontalLu;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Sparsity;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The function whose contours a plane flux follows, as streamlines do a velocity: its derivative
 * along y is the flux along x. It is fitted by least squares, so it needs no conditions on holes.
 */
public final class Potential implements Annex {
  private final Named value;
  private final Formulation formulation;
  private final Component host;
  private final Vec gradient;
  private @Nullable Fit fit;

  private Potential(Named value, Formulation formulation, Component host, Vec gradient) {
    this.value = value;
    this.formulation = formulation;
    this.host = host;
    this.gradient = gradient;
  }

  /**
   * Defines it as a variable, which costs nothing unless something reads it. It counts the whole
   * thickness or circle, and is 0 at the first node of each body's outer boundary.
   *
   * @param host an unknown in whose space it is to lie
   */
  public static Expression define(String name, Vec flux, Component host, Equations equations) {
    Calculus calculus = equations.calculus();
    Named value = new Named(name, Stored.Per.NODE);
    Expression defined =
        calculus.dimension() == 2
            ? value.of()
            : Undefined.because(
                equations.context().place(),
                "has no " + name + " in three dimensions; leave that out");
    equations.define(name, defined);
    Expression depth =
        equations
            .materials()
            .section()
            .times(
                calculus.axisymmetric()
                    ? calculus.position().get(0).times(2 * Math.PI)
                    : Expression.ONE);
    Vec turned = new Vec(List.of(flux.get(1).negated(), flux.get(0))).times(depth);
    equations.addAnnex(formulation -> new Potential(value, formulation, host, turned));
    return defined;
  }

  @Override
  public Map<String, Doubles> observe(State state, Predicate<Stored> wanted) {
    if (!wanted.test(value)) {
      return Map.of();
    }
    if (fit == null) {
      fit = new Fit();
    }
    return Map.of(value.key(), Doubles.adopt(fit.at(state)));
  }

  private final class Fit {
    private final Space space = host.space();
    private final Setting setting = formulation.setting().inPlane();
    private final BitSet pinned = new BitSet();
    private final Assembler stiffness;
    private final Assembler loads;
    private @Nullable SparseMatrix source;
    private @Nullable MultifrontalLu factors;

    Fit() {
      Vec test = setting.calculus().grad(host.test());
      Expression weight =
          Expression.select(formulation.presence(), Expression.ONE, Expression.constant(1e-9));
      stiffness = assembler(setting.calculus().grad(host.value()).dot(test).times(weight));
      loads =
          assembler(Expression.select(formulation.presence(), gradient.dot(test), Expression.ZERO));
      Outlines.firstNodes(formulation.domain(), space).forEach(pinned::set);
    }

    private Assembler assembler(Expression form) {
      return Assembler.of(
          setting, formulation.unknownCount(), new WeakForm.Term(formulation.elements(), form));
    }

    double[] at(State state) {
      SparseMatrix whole = stiffness.jacobian(state);
      if (factors == null || whole != source) {
        source = whole;
        SparseMatrix own = ownPart(whole);
        factors =
            factors != null
                ? factors
                : new MultifrontalLu(
                    own.sparsity(),
                    IntStream.range(0, space.size()).toArray(),
                    DenseKernels.forUnknowns(space.size()),
                    setting.workers());
        factors.factorise(own, MultifrontalLu.Pivoting.DIAGONAL_FIRST);
      }
      double[] all = loads.imbalance(state, element -> true);
      double[] solution =
          factors.solve(
              IntStream.range(0, space.size())
                  .mapToDouble(
                      index -> pinned.get(index) ? 0 : all[setting.layout().place(host, index)])
                  .toArray());
      double[] atNodes = new double[space.mesh().nodeCount()];
      IntStream.range(0, solution.length)
          .filter(index -> space.indexAt(space.node(index)) == index)
          .forEach(index -> atNodes[space.node(index)] = solution[index]);
      return atNodes;
    }

    private SparseMatrix ownPart(SparseMatrix whole) {
      int first = setting.layout().place(host, 0);
      int step = host.field().components();
      Sparsity sparsity = whole.sparsity();
      Triplets entries = new Triplets();
      for (int index = 0; index < space.size(); index++) {
        for (int at = sparsity.start(first + step * index);
            at < sparsity.end(first + step * index);
            at++) {
          int column = sparsity.column(at) - first;
          if (column >= 0 && column % step == 0 && column / step < space.size()) {
            entries.add(
                index,
                column / step,
                !pinned.get(index) ? whole.value(at) : column / step == index ? 1 : 0);
          }
        }
      }
      return entries.toMatrix(space.size(), space.size());
    }
  }
}
