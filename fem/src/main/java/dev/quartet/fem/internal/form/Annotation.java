package dev.quartet.fem.internal.form;

import dev.quartet.numerics.internal.symbolic.Operation;

/** An operation that attaches information to its first operand, and has that operand's value. */
public interface Annotation extends Operation {}
