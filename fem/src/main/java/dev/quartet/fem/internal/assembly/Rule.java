package dev.quartet.fem.internal.assembly;

/**
 * How a form is summed over its cells.
 *
 * @param implicit whether even an explicit step takes it at the step's end
 */
public record Rule(Placement placement, Weight weight, boolean implicit) {
  public static final Rule GAUSS = new Rule(Placement.GAUSS, Weight.SIZE, false);
  public static final Rule IMPLICIT = at(Placement.GAUSS);
  public static final Rule LUMPED = new Rule(Placement.NODES, Weight.SHARE, true);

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

  public static Rule at(Placement placement) {
    return new Rule(placement, Weight.SIZE, true);
  }

  /** The state that it is evaluated at. */
  public State sees(State state) {
    return implicit ? state : state.start().orElse(state);
  }

  /** The sum of the normal fluxes at the nodes of faces, in a collocation method. */
  public static final Rule COLLOCATED_ON_FACES = new Rule(Placement.NODES, Weight.SECTION, true);
}
