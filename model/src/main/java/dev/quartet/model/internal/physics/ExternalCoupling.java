package dev.quartet.model.internal.physics;

import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.subsystem.ExternalPort;
import java.util.List;

/**
 * Says that a subsystem's fields are solved for by a code of someone else's.
 *
 * @param where the boundaries that it is coupled on; none for the volume
 */
public record ExternalCoupling(
    List<Name> reads, List<Name> where, ExternalPort.Timeouts timeouts) {}
