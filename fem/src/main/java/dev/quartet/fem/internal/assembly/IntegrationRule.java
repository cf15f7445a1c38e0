package dev.quartet.fem.internal.assembly;

/**
 * How a form is summed over its cells.
 *
 * @param implicit whether even an explicit step takes it at the step's end
 */
public record IntegrationRule(PointSet pointSet, Weight weight, boolean implicit) {
  public static final IntegrationRule GAUSS =
      new IntegrationRule(PointSet.GAUSS, Weight.SIZE, false);
  public static final IntegrationRule IMPLICIT = at(PointSet.GAUSS);
  public static final IntegrationRule LUMPED =
      new IntegrationRule(PointSet.NODES, Weight.SHARE, true);

  /** What each point stands for. */
  public enum Weight {
    /** Its part of the current volume or area. */
    SIZE,
    /** A node's share of its element's undisplaced volume. */
    SHARE,
    /** Its element's thickness, and no area. */
    SECTION,
    /** Itself. */
    ONE
  }

  public static IntegrationRule at(PointSet pointSet) {
    return new IntegrationRule(pointSet, Weight.SIZE, true);
  }

  /** The state that it is evaluated at. */
  public State sees(State state) {
    return implicit ? state : state.start().orElse(state);
  }

  /** The sum of the normal fluxes at the nodes of faces, in a collocation method. */
  public static final IntegrationRule COLLOCATED_ON_FACES =
      new IntegrationRule(PointSet.NODES, Weight.SECTION, true);
}
