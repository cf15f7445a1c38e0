/** The command line. */
@NullMarked
package dev.quartet.cli.internal;

import org.jspecify.annotations.NullMarked;
