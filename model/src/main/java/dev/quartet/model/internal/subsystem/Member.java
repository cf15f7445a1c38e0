package dev.quartet.model.internal.subsystem;

/** A subsystem of a case, until its actor takes it over. */
public record Member(Blueprint blueprint, Subsystem subsystem) {}
