/**
 * The command line, with one class for each subcommand. Start with {@code Main}, then {@code
 * RunCommand} and {@code Job}.
 */
@NullMarked
package dev.quartet.cli.internal;

import org.jspecify.annotations.NullMarked;
