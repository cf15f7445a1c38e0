/** The input of EDM. */
@NullMarked
package dev.quartet.decks.internal.edm;

import org.jspecify.annotations.NullMarked;
