/**
 * Reads text files in any common encoding, and CSV tables. Start with {@code TextFile} and {@code
 * CsvTable}.
 */
@NullMarked
package dev.quartet.formats.internal.text;

import org.jspecify.annotations.NullMarked;
