/**
 * The messages between coordinator and subsystem, and the subsystem's side of them. No actors here.
 */
@NullMarked
package dev.quartet.coordinator.internal.peer;

import org.jspecify.annotations.NullMarked;
