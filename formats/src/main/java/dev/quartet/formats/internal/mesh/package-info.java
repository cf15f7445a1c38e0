/** Mesh files as other tools write them, before they are made fit to solve on. */
@NullMarked
package dev.quartet.formats.internal.mesh;

import org.jspecify.annotations.NullMarked;
