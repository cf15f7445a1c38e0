package dev.quartet.model.internal.subsystem;

import java.util.Optional;

/**
 * A subsystem that has been built, and has not yet been given to its actor.
 *
 * @param port present if an external code solves it; the subsystem then only measures its fields
 */
public record SubsystemInstance(
    SubsystemDescriptor descriptor, Subsystem subsystem, Optional<ExternalPort> port) {}
