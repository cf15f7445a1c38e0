package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.numerics.internal.sparse.Doubles;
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
  private Motion motion;
  private Optional<Expression> section = Optional.empty();

  GeometryChoice(Equations equations, Equations.Context context, Layout layout, Scope scope) {
    this.equations = equations;
    this.context = context;
    this.layout = layout;
    this.scope = scope;
    motion =
        new Motion(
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
                Vocabulary.ELEMENT_STATUS,
                status -> status.get(0).lessThan(Expression.constant(0.5))));
    motion =
        new Motion(
            context
                .surroundings()
                .throughout(Vocabulary.DISPLACEMENT)
                .orElse(motion.displacement()),
            active,
            active.is(1) ? element -> false : mayVanish,
            context.domain().mesh(),
            layout);
  }

  @Override
  public void moveWith(Field displacement) {
    motion =
        new Motion(
            displacement.vector(),
            Expression.ONE,
            element -> false,
            context.domain().mesh(),
            layout);
  }

  @Override
  public Motion motion() {
    return motion;
  }

  @Override
  public void setSection(Expression section) {
    this.section = Optional.of(section);
  }

  @Override
  public Setting undeformed() {
    return new Setting(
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
