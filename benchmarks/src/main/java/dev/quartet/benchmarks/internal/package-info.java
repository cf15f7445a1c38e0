/** Kernels beside what the machine could do at best. */
@NullMarked
package dev.quartet.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
