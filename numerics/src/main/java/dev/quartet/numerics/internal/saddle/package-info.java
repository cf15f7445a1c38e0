/**
 * Block preconditioning of saddle-point systems, such as incompressible flow. Start with {@code
 * BlockPreconditioner}.
 */
@NullMarked
package dev.quartet.numerics.internal.saddle;

import org.jspecify.annotations.NullMarked;
