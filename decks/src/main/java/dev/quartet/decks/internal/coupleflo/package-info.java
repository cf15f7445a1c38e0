/**
 * Translates the input of COUPLEFLO's programs MESH9, FRONT9 and PLAST9. Start with {@code
 * CouplefloDeck}.
 */
@NullMarked
package dev.quartet.decks.internal.coupleflo;

import org.jspecify.annotations.NullMarked;
