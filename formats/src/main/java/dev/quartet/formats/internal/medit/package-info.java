/** Meshes in Medit's text format. */
@NullMarked
package dev.quartet.formats.internal.medit;

import org.jspecify.annotations.NullMarked;
