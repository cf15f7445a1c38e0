package dev.quartet.formats.internal.gmsh;

import java.util.List;

/**
 * Elements of one type on one entity, with their physical groups if the file gives each its own.
 */
record Origin(GmshType type, int entity, List<Integer> groups) {
  int dimension() {
    return type.shape().dimension();
  }
}
