/** The input of MESH9, FRONT9 and PLAST9. */
@NullMarked
package dev.quartet.formats.internal.deck.coupleflo;

import org.jspecify.annotations.NullMarked;
