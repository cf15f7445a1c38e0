/**
 * Evaluating forms on a mesh, many elements at a time: residuals, Jacobians, integrals and samples.
 */
@NullMarked
package dev.quartet.fem.internal.assembly;

import org.jspecify.annotations.NullMarked;
