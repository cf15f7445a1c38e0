/**
 * Reads case files: YAML, the overrides of the command line, and the files that a case names. Start
 * with {@code CaseFile}.
 */
@NullMarked
package dev.quartet.formats.internal.casefile;

import org.jspecify.annotations.NullMarked;
