/**
 * Block preconditioners, which treat each field by the method that suits it. Start with {@code
 * BlockPreconditioner} for flow, and {@code SolidPreconditioner} for solids.
 */
@NullMarked
package dev.quartet.numerics.internal.fieldsplit;

import org.jspecify.annotations.NullMarked;
