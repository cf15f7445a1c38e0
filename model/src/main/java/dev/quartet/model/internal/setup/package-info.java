/**
 * Turns the tree of a case into subsystems, field connections and stages that are ready to run. It
 * knows no particular physics. Start with {@code CaseReader}.
 */
@NullMarked
package dev.quartet.model.internal.setup;

import org.jspecify.annotations.NullMarked;
