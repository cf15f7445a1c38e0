package dev.quartet.model.internal.physics;

import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.subsystem.ExternalPort;
import java.util.List;

/**
 * Declares that an external code solves for a subsystem's fields.
 *
 * @param where the boundaries that it is coupled on; empty for the volume
 */
public record ExternalCoupling(
    List<Name> reads, List<Name> where, ExternalPort.Timeouts timeouts) {}
