package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/** What the names in a subsystem's expressions stand for. That may differ from region to region. */
public interface Variables {
  /** An expression for each of the domain's regions, and zero in the others. */
  Expression byRegion(IntFunction<Expression> value);

  /** A field's components in a region, if some subsystem or key provides it there. */
  Optional<Vec> field(String name, int region);

  /** A function of a field where that is provided, and zero elsewhere. */
  default Expression whereProvided(String name, Function<Vec, Expression> value) {
    return byRegion(region -> field(name, region).map(value).orElse(Expression.ZERO));
  }

  /** A vector field where it is provided, and zero elsewhere. */
  Vec vectorOrZero(String name);

  /**
   * Takes a vector field from a key of the subsystem, if the key is given, and not from another
   * subsystem.
   */
  void prescribe(String field, Section entry, Key<Vec> key);

  boolean isPrescribed(String field);

  /** Defines one of the names in {@link Physics#variables}. */
  void define(String variable, Expression value);

  /** Defines each of a vector's {@link StandardFields#components}. */
  void define(String vector, Vec value);

  /** Replaces each name in an expression by what it stands for in a region. */
  Expression bind(Expression value, int region);

  /** Whether a value depends on some field in a region. */
  default boolean dependsOnFields(Expression value, int region) {
    return !bind(value, region).symbols(FieldValue.class).isEmpty();
  }

  /** Whether it does so in any region of some cells. */
  boolean dependsOnFields(Expression value, Cells cells);
}
