/** The input of MESH9, FRONT9 and PLAST9. */
@NullMarked
package dev.quartet.decks.internal.coupleflo;

import org.jspecify.annotations.NullMarked;
