/** The supported way for a Java program to take part in a run. Start with {@code Participant}. */
@NullMarked
package dev.quartet.protocol;

import org.jspecify.annotations.NullMarked;
