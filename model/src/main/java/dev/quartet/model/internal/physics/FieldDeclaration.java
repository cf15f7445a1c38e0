package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Optional;
import java.util.function.Function;

/**
 * A field that a subsystem solves for.
 *
 * @param expansion the relative loss of density that the field causes in a fluid, for buoyancy
 * @param advection present if it is a velocity that carries other fields
 */
public record FieldDeclaration(
    String name,
    boolean vector,
    Segment.Kind kind,
    Function<Domain, Space> space,
    Expression expansion,
    Optional<Advection> advection) {
  public FieldDeclaration(
      String name,
      boolean vector,
      Segment.Kind kind,
      Function<Domain, Space> space,
      Expression expansion) {
    this(name, vector, kind, space, expansion, Optional.empty());
  }

  /** The same field, as a velocity that carries other fields. */
  public FieldDeclaration advecting(Advection how) {
    return new FieldDeclaration(name, vector, kind, space, expansion, Optional.of(how));
  }

  public static FieldDeclaration scalar(String name) {
    return new FieldDeclaration(
        name, false, Segment.Kind.POTENTIAL, Space::isoparametric, Expression.ZERO);
  }

  public static FieldDeclaration vector(String name) {
    return new FieldDeclaration(
        name, true, Segment.Kind.MAGNITUDE, Space::isoparametric, Expression.ZERO);
  }

  /** A linear field that enforces a constraint on a quadratic one. */
  public static FieldDeclaration reaction(String name) {
    return new FieldDeclaration(name, false, Segment.Kind.REACTION, Space::linear, Expression.ZERO);
  }
}
