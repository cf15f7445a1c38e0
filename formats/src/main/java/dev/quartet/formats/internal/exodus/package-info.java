/**
 * Reads and writes Exodus II meshes and results. Start with {@code ExodusReader} and {@code
 * ExodusWriter}.
 */
@NullMarked
package dev.quartet.formats.internal.exodus;

import org.jspecify.annotations.NullMarked;
