/** Translates the input of EDM. Start with {@code EdmDeck}. */
@NullMarked
package dev.quartet.decks.internal.edm;

import org.jspecify.annotations.NullMarked;
