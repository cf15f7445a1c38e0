package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.model.internal.input.Name;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.Map;
import java.util.function.DoubleSupplier;

/**
 * The exchange between all faces of an enclosure: too dense for a sparse matrix, so only ever
 * applied.
 */
public interface MatrixFreeTerm {
  void addResidual(State state, double[] residual);

  /** Adds its derivative, at the state of the last residual, times a change of the unknowns. */
  void addProduct(Doubles direction, double[] product);

  /** The geometry that it was last worked out for, as entries of a {@link SubsystemHistory}. */
  Map<String, Doubles> remember();

  void recall(Map<String, Doubles> stored);

  /** The share of what leaves one boundary that reaches another, as the geometry last was. */
  DoubleSupplier viewFactor(Name from, Name to);
}
