package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.input.Name;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Map;
import java.util.function.DoubleSupplier;

/**
 * A term that is too dense for a sparse matrix, such as the radiation exchange in an enclosure. Its
 * Jacobian is only applied to vectors.
 */
public interface MatrixFreeTerm {
  void addResidual(State state, double[] residual);

  /** Adds its derivative, at the state of the last residual, times a change of the unknowns. */
  void addProduct(Doubles direction, double[] product);

  /** The geometry that it was last computed for, as entries of a {@link SubsystemHistory}. */
  Map<String, Doubles> remember();

  void recall(Map<String, Doubles> stored);

  /** The view factor from one boundary to another, for the latest geometry. */
  DoubleSupplier viewFactor(Name from, Name to);
}
