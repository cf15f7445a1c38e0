/** Keeps solutions and flows accurate where conductivities differ by many orders of magnitude. */
@NullMarked
package dev.quartet.model.internal.contrast;

import org.jspecify.annotations.NullMarked;
