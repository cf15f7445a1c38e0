/** Reads meshes in Medit's text format. Start with {@code MeditReader}. */
@NullMarked
package dev.quartet.formats.internal.medit;

import org.jspecify.annotations.NullMarked;
