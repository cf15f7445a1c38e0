/** Translates the input of PAK-KTM. Start with {@code PakDeck}. */
@NullMarked
package dev.quartet.decks.internal.pak;

import org.jspecify.annotations.NullMarked;
