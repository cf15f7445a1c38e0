/**
 * Translates the input decks of five older programs into cases. Start with {@code CaseOrDeck} and
 * {@code DeckFormat}.
 */
@NullMarked
package dev.quartet.decks.internal;

import org.jspecify.annotations.NullMarked;
