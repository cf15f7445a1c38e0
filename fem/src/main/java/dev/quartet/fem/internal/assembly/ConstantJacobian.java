package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.ReferenceDerivative;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A cached Jacobian that depends on no field, with the values of the scalars that it does depend
 * on.
 */
record ConstantJacobian(Map<Scalar, Double> scalars, SparseMatrix matrix) {
  /** Empty if the matrix depends on anything that varies other than scalars. */
  static Optional<ConstantJacobian> of(SparseMatrix matrix, List<Symbol> inputs, State state) {
    Map<Scalar, Double> scalars = new HashMap<>();
    for (Symbol input : inputs) {
      if (input instanceof FieldValue
          || input instanceof Stored
          || input instanceof ReferenceDerivative) {
        return Optional.empty();
      } else if (input instanceof Scalar scalar) {
        scalars.put(scalar, state.scalar(scalar));
      }
    }
    return Optional.of(new ConstantJacobian(scalars, matrix));
  }

  /**
   * Whether the matrix is valid at a state. It allows for roundoff, by which steps of equal length
   * differ.
   */
  boolean isValidAt(State state) {
    return scalars.entrySet().stream()
        .allMatch(
            known ->
                Math.abs(state.scalar(known.getKey()) - known.getValue())
                    <= 1e-9 * Math.abs(known.getValue()));
  }
}
