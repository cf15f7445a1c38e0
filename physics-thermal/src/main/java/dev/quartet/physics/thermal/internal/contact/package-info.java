/** Thermal contact between surfaces whose meshes need not match. Start with {@code Contact}. */
@NullMarked
package dev.quartet.physics.thermal.internal.contact;

import org.jspecify.annotations.NullMarked;
