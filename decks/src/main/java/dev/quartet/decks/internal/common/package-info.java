/**
 * What the translators share: cards, and the case and mesh that they build. Start with {@code Card}
 * and {@code CaseDraft}.
 */
@NullMarked
package dev.quartet.decks.internal.common;

import org.jspecify.annotations.NullMarked;
