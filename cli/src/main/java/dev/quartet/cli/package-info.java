/** The supported way to run Quartet from a Java program. Start with {@code Quartet}. */
@NullMarked
package dev.quartet.cli;

import org.jspecify.annotations.NullMarked;
