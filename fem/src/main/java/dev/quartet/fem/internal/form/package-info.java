/**
 * The notation that weak forms are written in, and its translation to reference elements. Start
 * with {@code Calculus}.
 */
@NullMarked
package dev.quartet.fem.internal.form;

import org.jspecify.annotations.NullMarked;
