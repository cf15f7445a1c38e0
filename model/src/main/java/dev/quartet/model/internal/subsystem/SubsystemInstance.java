package dev.quartet.model.internal.subsystem;

import java.util.Optional;

/**
 * A subsystem of a case, until its actor takes it over.
 *
 * @param port present if an external code solves it; the subsystem then only measures its fields
 */
public record SubsystemInstance(
    SubsystemDescriptor descriptor, Subsystem subsystem, Optional<ExternalPort> port) {}
