/** The input of COYOTE II. */
@NullMarked
package dev.quartet.decks.internal.coyote;

import org.jspecify.annotations.NullMarked;
