/** Heat that crosses between surfaces whose meshes do not match. */
@NullMarked
package dev.quartet.physics.thermal.internal.contact;

import org.jspecify.annotations.NullMarked;
