/**
 * Computes view factors, with shadows and symmetry planes. Start with {@code EnclosureGeometry} and
 * {@code ViewFactors}.
 */
@NullMarked
package dev.quartet.physics.thermal.internal.view;

import org.jspecify.annotations.NullMarked;
