package dev.quartet.fem.internal.assembly;

/**
 * The points and weights with which a form is integrated over its cells.
 *
 * @param implicit whether the form is evaluated at the end of the step, even in an explicit step
 */
public record IntegrationRule(PointSet pointSet, Weight weight, boolean implicit) {
  public static final IntegrationRule GAUSS =
      new IntegrationRule(PointSet.GAUSS, Weight.SIZE, false);
  public static final IntegrationRule IMPLICIT = at(PointSet.GAUSS);
  public static final IntegrationRule LUMPED =
      new IntegrationRule(PointSet.NODES, Weight.SHARE, true);

  /** How each point is weighted. */
  public enum Weight {
    /** By its part of the current volume or area. */
    SIZE,
    /** By a node's lumped part of its element's undisplaced volume. */
    SHARE,
    /** By its element's thickness only. */
    SECTION,
    /** By 1. */
    ONE
  }

  public static IntegrationRule at(PointSet pointSet) {
    return new IntegrationRule(pointSet, Weight.SIZE, true);
  }

  /** The state at which the form is evaluated: the given one, or the start of an explicit step. */
  public State evaluationState(State state) {
    return implicit ? state : state.start().orElse(state);
  }

  /** The sum of the normal fluxes at the nodes of faces, in a collocation method. */
  public static final IntegrationRule COLLOCATED_ON_FACES =
      new IntegrationRule(PointSet.NODES, Weight.SECTION, true);
}
