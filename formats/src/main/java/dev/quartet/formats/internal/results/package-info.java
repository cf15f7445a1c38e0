/** What a run leaves in its folder. */
@NullMarked
package dev.quartet.formats.internal.results;

import org.jspecify.annotations.NullMarked;
