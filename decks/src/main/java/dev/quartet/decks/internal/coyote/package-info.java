/** Translates the input of COYOTE II. Start with {@code CoyoteDeck}. */
@NullMarked
package dev.quartet.decks.internal.coyote;

import org.jspecify.annotations.NullMarked;
