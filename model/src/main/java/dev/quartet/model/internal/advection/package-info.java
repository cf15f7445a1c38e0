/**
 * The advection-diffusion equation that heat and species share, with its stabilisation, boundary
 * conditions and checks. Start with {@code AdvectionDiffusion}.
 */
@NullMarked
package dev.quartet.model.internal.advection;

import org.jspecify.annotations.NullMarked;
