package dev.quartet.model.internal.discretisation;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Geometry;
import dev.quartet.model.internal.physics.Kinematics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Records the {@link Geometry} that a physics has chosen. */
final class GeometryChoice implements Geometry {
  private final Equations equations;
  private final Equations.Context context;
  private final Layout layout;
  private final Scope scope;
  private Kinematics kinematics;
  private Optional<Expression> section = Optional.empty();

  GeometryChoice(Equations equations, Equations.Context context, Layout layout, Scope scope) {
    this.equations = equations;
    this.context = context;
    this.layout = layout;
    this.scope = scope;
    kinematics =
        new Kinematics(
            Vec.zero(context.calculus().dimension()),
            Expression.ONE,
            element -> false,
            context.domain().mesh(),
            layout);
  }

  @Override
  public void followMaterial(IntPredicate mayVanish) {
    Expression active =
        Expression.ONE.minus(
            scope.whereProvided(
                StandardFields.ELEMENT_STATUS,
                status -> status.get(0).lessThan(Expression.constant(0.5))));
    kinematics =
        new Kinematics(
            context
                .coupledFields()
                .throughout(StandardFields.DISPLACEMENT)
                .orElse(kinematics.displacement()),
            active,
            active.is(1) ? element -> false : mayVanish,
            context.domain().mesh(),
            layout);
  }

  @Override
  public void moveWith(Field displacement) {
    kinematics =
        new Kinematics(
            displacement.vector(),
            Expression.ONE,
            element -> false,
            context.domain().mesh(),
            layout);
  }

  @Override
  public Kinematics kinematics() {
    return kinematics;
  }

  @Override
  public void setSection(Expression section) {
    this.section = Optional.of(section);
  }

  @Override
  public AssemblyContext undeformed() {
    return new AssemblyContext(
        context.domain().mesh(),
        context.calculus(),
        Vec.zero(context.calculus().dimension()),
        section.orElseGet(context.materials()::section),
        context.gauss(),
        equations.form().isCollocated(),
        layout,
        scope,
        context.workers());
  }

  @Override
  public double[] nodalVolumes(Component unknown) {
    double[] all =
        Assembler.vector(
            undeformed(),
            equations.elements(),
            unknown.test(),
            State.steady(Doubles.adopt(), Map.of()));
    return IntStream.range(0, unknown.space().size())
        .mapToDouble(index -> all[layout.place(unknown, index)])
        .toArray();
  }
}
