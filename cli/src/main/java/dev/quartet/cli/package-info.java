/** The supported way to run Quartet from a Java program. */
@NullMarked
package dev.quartet.cli;

import org.jspecify.annotations.NullMarked;
