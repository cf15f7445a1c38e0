/** VTK's XML files, as ParaView reads and writes them. */
@NullMarked
package dev.quartet.formats.internal.vtk;

import org.jspecify.annotations.NullMarked;
