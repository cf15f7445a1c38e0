/**
 * What a run reports, and where it stores it. Start with {@code RunObserver} and {@code
 * ResultStore}.
 */
@NullMarked
package dev.quartet.model.internal.run;

import org.jspecify.annotations.NullMarked;
