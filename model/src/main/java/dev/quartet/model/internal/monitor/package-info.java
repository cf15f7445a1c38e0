/** Numbers measured of a solution at every step. */
@NullMarked
package dev.quartet.model.internal.monitor;

import org.jspecify.annotations.NullMarked;
