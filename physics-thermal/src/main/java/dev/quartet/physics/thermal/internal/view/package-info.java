/** View factors: geometry alone, with no knowledge of meshes or equations. */
@NullMarked
package dev.quartet.physics.thermal.internal.view;

import org.jspecify.annotations.NullMarked;
