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

/** A Jacobian that no field affects, and the values of the numbers that do. */
record ConstantJacobian(Map<Scalar, Double> scalars, SparseMatrix matrix) {
  /** Empty if any of what the matrix was assembled from is more than a number. */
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

  /** Steps of one length differ by rounding. */
  boolean holdsAt(State state) {
    return scalars.entrySet().stream()
        .allMatch(
            known ->
                Math.abs(state.scalar(known.getKey()) - known.getValue())
                    <= 1e-9 * Math.abs(known.getValue()));
  }
}
