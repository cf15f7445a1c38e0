/** The input of PAK-KTM. */
@NullMarked
package dev.quartet.decks.internal.pak;

import org.jspecify.annotations.NullMarked;
