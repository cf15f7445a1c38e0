/**
 * Keys and terms that fluids and solids share: forces, stress components and porous media. Start
 * with {@code Momentum}.
 */
@NullMarked
package dev.quartet.model.internal.continuum;

import org.jspecify.annotations.NullMarked;
