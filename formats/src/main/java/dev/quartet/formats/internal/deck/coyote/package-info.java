/** The input of COYOTE II. */
@NullMarked
package dev.quartet.formats.internal.deck.coyote;

import org.jspecify.annotations.NullMarked;
