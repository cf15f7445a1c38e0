/**
 * Reads and writes VTK's XML files, as ParaView uses them. Start with {@code VtuReader} and {@code
 * VtuWriter}.
 */
@NullMarked
package dev.quartet.formats.internal.vtk;

import org.jspecify.annotations.NullMarked;
