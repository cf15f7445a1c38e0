/**
 * Reacting materials, with their composition stored at the integration points. Start with {@code
 * Chemistry}.
 */
@NullMarked
package dev.quartet.physics.thermal.internal.chemistry;

import org.jspecify.annotations.NullMarked;
