/** Translates the input of NACHOS II. Start with {@code NachosDeck}. */
@NullMarked
package dev.quartet.decks.internal.nachos;

import org.jspecify.annotations.NullMarked;
