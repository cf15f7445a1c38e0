/**
 * Terms and conditions that any physics can use, such as anisotropy, periodicity, point loads and
 * mortar interfaces. {@code PointLoads} is the shortest.
 */
@NullMarked
package dev.quartet.model.internal.terms;

import org.jspecify.annotations.NullMarked;
