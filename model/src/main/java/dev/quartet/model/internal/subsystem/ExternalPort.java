package dev.quartet.model.internal.subsystem;

import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import java.util.List;

/**
 * How an external code is attached to a run.
 *
 * @param space the nodes, with their elements or faces, at which fields are exchanged
 * @param reads the fields that it is sent, with their offsets in the subsystem's state
 * @param provides the fields that it returns, likewise
 */
public record ExternalPort(
    Space space,
    boolean axisymmetric,
    List<ExchangedField> reads,
    List<ExchangedField> provides,
    Timeouts timeouts) {
  /** The seconds that the run waits for it to join, and to rejoin after a disconnection. */
  public record Timeouts(double join, double rejoin) {}

  /** One field that is sent or returned. */
  public record ExchangedField(Field field, int offset, MappingKind mappingKind) {}
}
