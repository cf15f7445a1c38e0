/** The input of NACHOS II. */
@NullMarked
package dev.quartet.decks.internal.nachos;

import org.jspecify.annotations.NullMarked;
