/**
 * Species transport, tissue perfusion, pipe networks and electric conduction. {@code Electric} is
 * the shortest physics; then read {@code Transport}.
 */
@NullMarked
package dev.quartet.physics.transport.internal;

import org.jspecify.annotations.NullMarked;
