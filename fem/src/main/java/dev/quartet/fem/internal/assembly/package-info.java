/**
 * Evaluates forms on a mesh, many elements at a time: residuals, Jacobians, integrals and samples.
 * Start with {@code WeakForm} and {@code Assembler}.
 */
@NullMarked
package dev.quartet.fem.internal.assembly;

import org.jspecify.annotations.NullMarked;
