package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.MultiPointConstraint;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Boundary conditions, constraints, and fluxes between subsystems. */
public interface BoundaryTerms {
  /** The Dirichlet and flux conditions of one component. */
  Balance balance(Component unknown);

  /** The balances of all components that have one. */
  List<Balance> balances();

  /** Adds multi-point constraints, as for a slip wall or a periodic boundary. */
  void addConstraint(MultiPointConstraint constraint);

  /**
   * Fixes a weighted sum of a component's values, by a Lagrange multiplier.
   *
   * @param shares the multiplier's coefficient in each of the component's equations
   */
  void constrainSum(Component unknown, double[] weights, double value, double[] shares);

  /**
   * Declares that a component obeys a diffusion equation, which fixes it only up to a constant in
   * each body.
   *
   * @param remedy what the user is told if no condition fixes that constant
   */
  NullSpace declareDiffusing(Component unknown, Expression source, Place place, String remedy);

  boolean isDiffusing(Component unknown);

  /** Only of a component that is diffusing. */
  NullSpace nullSpace(Component unknown);

  /**
   * Gives a flux to the subsystem that solves for the field that this physics {@link Physics#actsOn
   * acts on}.
   *
   * @param ambient the value that the flux drives that field towards, if there is one
   * @param onReceipt is called with that subsystem's equations and the faces that it takes
   */
  void supplyTo(
      int[] faces,
      Expression inflow,
      Optional<Expression> ambient,
      BiConsumer<Equations, int[]> onReceipt);

  /** Couples this subsystem's line elements to a field of the body that they run through. */
  Embedding embedIn(Name field);
}
