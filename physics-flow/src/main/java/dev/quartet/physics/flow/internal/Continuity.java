package dev.quartet.physics.flow.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;

import dev.quartet.fem.internal.assembly.ConstraintElimination;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.DomainMean;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The continuity equation and the pressure space: continuous (Taylor-Hood), discontinuous, or with
 * a penalty.
 */
final class Continuity {
  private enum Pressure {
    CONTINUOUS,
    DISCONTINUOUS,
    PENALTY
  }

  private static final Key<Pressure> PRESSURE =
      Key.withDefault(
          "pressure",
          Types.choice(Pressure.class),
          "continuous",
          "the other two are linear in each element, which then conserves mass by itself");
  private static final Key<Double> PENALTY =
      Key.optional(
          "penalty",
          Types.POSITIVE,
          "ε in div u = -ε (p - p₀), where p₀ is the first pressure that the case gives; by default"
              + " such that the fluid yields by 1e-9 of its own flow");
  private static final double YIELDING = 1e-9;
  static final List<Key<?>> KEYS = List.of(PRESSURE, PENALTY);

  private Continuity() {}

  static FieldDeclaration pressure(Section entry) {
    return new FieldDeclaration(
        StandardFields.PRESSURE,
        false,
        Segment.Kind.REACTION,
        jumps(entry) ? Space::discontinuous : Space::linear,
        ZERO);
  }

  /** A simplex has a bubble of a higher order than its nodes'. */
  static PointSet quadrature(Section entry) {
    return !jumps(entry)
        ? PointSet.GAUSS
        : type ->
            (type.shape() == Shape.QUADRILATERAL || type.shape() == Shape.HEXAHEDRON
                    ? PointSet.GAUSS
                    : PointSet.FINE_GAUSS)
                .on(type);
  }

  /**
   * The bubble functions that the velocity needs for the inf-sup condition, if the pressure is
   * discontinuous.
   */
  static Optional<Field> bubbles(Section entry, Equations equations) {
    if (jumps(entry)
        && (EqualOrderStabilisation.isNeeded(equations.domain()) || Turbulence.isChosen(entry))) {
      entry.refuse(
          "must be continuous with mesh.order 1 or a turbulence model; remove this key", PRESSURE);
    }
    if (jumps(entry)
        && equations.domain().mesh().elements().types().stream()
            .anyMatch(type -> type.hasBubble() && type.dimension() == 3)) {
      throw entry
          .place(PRESSURE)
          .error(
              "would lock in the elements that edm needs on this mesh; use continuous, or a mesh of"
                  + " its own");
    }
    Optional<Field> bubbles =
        Optional.of(entry)
            .filter(Continuity::jumps)
            .map(keys -> Space.bubbles(equations.domain()))
            .filter(space -> space.size() > 0)
            .map(
                space ->
                    equations
                        .fields()
                        .addAuxiliary(
                            new Field("bubbles", space, equations.calculus().dimension())));
    bubbles.ifPresent(
        field -> {
          int[] faces = facesWithoutBubbles(equations.domain());
          equations
              .boundaries()
              .addConstraint(
                  (elimination, state) ->
                      Arrays.stream(faces)
                          .forEach(
                              face ->
                                  stillOn(
                                      face, field, equations.fields().offset(field), elimination)));
        });
    return bubbles;
  }

  /** The outer faces, and the inner ones on which a bubble would spoil the velocity's space. */
  private static int[] facesWithoutBubbles(Domain domain) {
    Mesh mesh = domain.mesh();
    IntStream unsuitable =
        domain
            .elements()
            .flatMap(
                element ->
                    IntStream.range(0, mesh.type(element).shape().faceCount())
                        .filter(local -> !suitsBubble(mesh.type(element), local))
                        .map(local -> Faces.of(element, local)));
    return IntStream.concat(domain.outerFaces(), unsuitable).distinct().toArray();
  }

  /**
   * On a face with a central node, the bubble would repeat that node's function. On a pyramid's
   * triangle it is of degree 4, and so would not be continuous with the neighbour's.
   */
  private static boolean suitsBubble(ElementType type, int local) {
    ElementType face = type.faceType(local);
    return face != ElementType.QUAD9
        && !(type.shape() == Shape.PYRAMID && face.shape() == Shape.TRIANGLE);
  }

  private static void stillOn(
      int face, Field bubbles, int offset, ConstraintElimination elimination) {
    Space space = bubbles.space();
    for (int axis = 0;
        axis < bubbles.components() && space.size(space.mesh().type(Faces.element(face))) > 1;
        axis++) {
      elimination.add(
          new int[] {
            offset
                + bubbles.components() * space.index(Faces.element(face), Faces.local(face))
                + axis
          },
          new double[] {1},
          0);
    }
  }

  /**
   * Adds the equation. With a penalty, the fluid is compressed in proportion to the pressure above
   * {@code ambient}.
   */
  static void addTo(
      Equations equations,
      Section entry,
      Vec velocity,
      Expression viscosity,
      Supplier<Expression> ambient) {
    Component pressure = equations.fields().get(StandardFields.PRESSURE).scalar();
    Expression yielding = ZERO;
    if (entry.get(PRESSURE) == Pressure.PENALTY) {
      Expression excess = pressure.value().minus(ambient.get());
      yielding =
          excess.times(
              entry
                  .find(PENALTY)
                  .map(Expression::constant)
                  .orElseGet(() -> compliance(equations, velocity, viscosity, excess)));
    } else {
      entry.refuse("is for pressure: penalty", PENALTY);
    }
    equations.add(
        equations.calculus().div(velocity).plus(yielding).times(pressure.test()).negated());
  }

  /**
   * The penalty's compliance follows the flow. No constant would suit all cases, since in a narrow
   * channel or a porous plug the pressure is far larger than the viscous stress.
   */
  private static Expression compliance(
      Equations equations, Vec velocity, Expression viscosity, Expression excess) {
    Expression pace = velocity.length().times(1 / equations.domain().mesh().extent().diagonal());
    Expression rate = DomainMean.of("rate", pace, equations.elements(), equations);
    Expression stress =
        DomainMean.of(
            "stress", excess.abs().plus(viscosity.times(pace)), equations.elements(), equations);
    return Expression.select(stress, rate.times(YIELDING).over(stress), ZERO);
  }

  private static boolean jumps(Section entry) {
    return entry.get(PRESSURE) != Pressure.CONTINUOUS;
  }
}
