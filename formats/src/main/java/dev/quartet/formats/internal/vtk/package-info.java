/** VTK's XML files, as ParaView reads them. */
@NullMarked
package dev.quartet.formats.internal.vtk;

import org.jspecify.annotations.NullMarked;
