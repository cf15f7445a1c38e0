/** The supported way for a Java program to take part in a run. */
@NullMarked
package dev.quartet.protocol;

import org.jspecify.annotations.NullMarked;
