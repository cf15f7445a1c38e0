/** What the translators of other programs' decks share. */
@NullMarked
package dev.quartet.formats.internal.deck;

import org.jspecify.annotations.NullMarked;
