/** The input of PAK-KTM. */
@NullMarked
package dev.quartet.formats.internal.deck.pak;

import org.jspecify.annotations.NullMarked;
