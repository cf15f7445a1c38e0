/** Carrying fields between meshes and clouds of points that have nothing to do with each other. */
@NullMarked
package dev.quartet.fem.internal.mapping;

import org.jspecify.annotations.NullMarked;
