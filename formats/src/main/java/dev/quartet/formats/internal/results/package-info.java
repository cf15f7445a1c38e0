/** Writes the files in a run's results folder. Start with {@code Results}. */
@NullMarked
package dev.quartet.formats.internal.results;

import org.jspecify.annotations.NullMarked;
