package dev.quartet.coordinator.internal.actor;

/**
 * A subsystem's answer to one request.
 *
 * @param answer what the command asked for, or a {@link Fault}
 * @param seconds how long the work took
 */
record Reply(long request, Object answer, double seconds) {}
