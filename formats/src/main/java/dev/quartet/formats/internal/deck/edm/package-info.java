/** The input of EDM. */
@NullMarked
package dev.quartet.formats.internal.deck.edm;

import org.jspecify.annotations.NullMarked;
