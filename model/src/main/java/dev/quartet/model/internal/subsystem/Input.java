package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.Optional;

/**
 * A stretch of a subsystem's state that is another subsystem's field.
 *
 * @param offset within the reader's state
 * @param providerOffset within the provider's unknowns
 * @param map from the provider's values to the reader's; absent if they are the same
 * @param coupled false if only monitors read it
 */
public record Input(
    String field,
    int offset,
    int size,
    String provider,
    int providerOffset,
    Optional<SparseMatrix> map,
    boolean coupled) {}
