/** The input of NACHOS II. */
@NullMarked
package dev.quartet.formats.internal.deck.nachos;

import org.jspecify.annotations.NullMarked;
