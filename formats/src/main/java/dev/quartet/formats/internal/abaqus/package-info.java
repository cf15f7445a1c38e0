/** Meshes in the input files of Abaqus and CalculiX. Start with {@code InpReader}. */
@NullMarked
package dev.quartet.formats.internal.abaqus;

import org.jspecify.annotations.NullMarked;
