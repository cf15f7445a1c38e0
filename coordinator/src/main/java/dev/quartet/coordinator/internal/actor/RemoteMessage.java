package dev.quartet.coordinator.internal.actor;

/** Marks the actor messages that {@link RemoteMessageSerializer} sends between machines. */
interface RemoteMessage {}
