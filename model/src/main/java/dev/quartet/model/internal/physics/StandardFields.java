package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * The fields that several physics share, their properties, and the variables that expressions know
 * them by.
 */
public final class StandardFields {
  public static final String TEMPERATURE = "temperature";
  public static final String VELOCITY = "velocity";
  public static final String PRESSURE = "pressure";
  public static final String DISPLACEMENT = "displacement";
  public static final String POTENTIAL = "potential";
  public static final String JOULE_HEATING = "joule_heating";
  public static final String HEAT_FLUX = "heat_flux";
  public static final String ELEMENT_STATUS = "element_status";

  /** A variable in terms of the components of a field. */
  public record Meaning(String field, BiFunction<Vec, Calculus, Expression> value) {}

  private static final List<String> COORDINATES = List.of("x", "y", "z");
  private static final Set<String> FIELDS =
      Set.of(
          TEMPERATURE,
          VELOCITY,
          PRESSURE,
          DISPLACEMENT,
          POTENTIAL,
          JOULE_HEATING,
          HEAT_FLUX,
          ELEMENT_STATUS);
  private static final Map<String, Meaning> STANDARD = new LinkedHashMap<>();

  static {
    STANDARD.put("T", component(TEMPERATURE, 0));
    for (int axis = 0; axis < 3; axis++) {
      STANDARD.put("uvw".substring(axis, axis + 1), component(VELOCITY, axis));
    }
    STANDARD.put("p", component(PRESSURE, 0));
    STANDARD.put("V", component(POTENTIAL, 0));
    STANDARD.put(
        "shear_rate",
        new Meaning(
            VELOCITY,
            (u, calculus) -> {
              Tensor deformation = calculus.symmetricGrad(u);
              return deformation.contract(deformation).times(2).sqrt();
            }));
    STANDARD.put(
        "vorticity",
        new Meaning(
            VELOCITY,
            (u, calculus) -> u.size() == 3 ? calculus.curl(u).length() : calculus.curl(u).get(0)));
    for (int axis = 0; axis < 3; axis++) {
      STANDARD.put(DISPLACEMENT + "_" + COORDINATES.get(axis), component(DISPLACEMENT, axis));
    }
  }

  private StandardFields() {}

  private static Meaning component(String field, int index) {
    return new Meaning(
        field, (values, calculus) -> index < values.size() ? values.get(index) : Expression.ZERO);
  }

  /** A coordinate or the time; empty for any other name. */
  public static Optional<Expression> independent(String name, Calculus calculus) {
    int axis = COORDINATES.indexOf(name);
    if (axis >= 0) {
      return Optional.of(
          axis < calculus.dimension() ? calculus.position().get(axis) : Expression.ZERO);
    }
    return name.equals("t") ? Optional.of(Scalar.TIME.of()) : Optional.empty();
  }

  /** What a variable stands for. One that is not standard is the scalar field of that name. */
  public static Meaning meaning(String name) {
    return STANDARD.getOrDefault(name, component(name, 0));
  }

  /** The variables for the components of a vector. */
  public static List<String> components(String vector) {
    return COORDINATES.stream().map(axis -> vector + "_" + axis).toList();
  }

  public static List<String> independentNames() {
    return List.of("x", "y", "z", "t");
  }

  public static Set<String> standardNames() {
    return Collections.unmodifiableSet(STANDARD.keySet());
  }

  /** The fields that mean something to some physics. */
  public static Set<String> sharedFields() {
    return FIELDS;
  }

  /** Whether a name is free for a user's own field. */
  public static boolean isFree(String name) {
    return ExpressionParser.isName(name)
        && !independentNames().contains(name)
        && !STANDARD.containsKey(name)
        && !FIELDS.contains(name);
  }

  public static MappingKind nature(String field) {
    return switch (field) {
      case JOULE_HEATING, HEAT_FLUX -> MappingKind.DENSITY;
      case VELOCITY -> MappingKind.CONFINED;
      default -> MappingKind.STATE;
    };
  }

  /** Declares a field that comes from outside, of which only the name is known. */
  public static FieldDeclaration supplied(String field) {
    return switch (field) {
      case VELOCITY, DISPLACEMENT -> FieldDeclaration.vector(field);
      case TEMPERATURE, PRESSURE, POTENTIAL -> FieldDeclaration.scalar(field);
      default ->
          new FieldDeclaration(
              field,
              false,
              Segment.Kind.MAGNITUDE,
              field.equals(ELEMENT_STATUS) ? Space::perElement : Space::isoparametric,
              Expression.ZERO);
    };
  }

  /**
   * Whether a field describes only the bodies of the subsystem that solves for it, and means
   * nothing to another of the same physics.
   */
  public static boolean isOwnedByBody(String field) {
    return field.equals(ELEMENT_STATUS);
  }

  /** The field that a flux is the boundary flux of, if it is one. */
  public static Optional<String> fieldOfFlux(String flux) {
    return Optional.of(TEMPERATURE).filter(field -> flux.equals(HEAT_FLUX));
  }

  /** Whether an entry of {@code interfaces} can join a field across two subsystems. */
  public static boolean crossesInterfaces(String field) {
    return field.equals(TEMPERATURE);
  }
}
