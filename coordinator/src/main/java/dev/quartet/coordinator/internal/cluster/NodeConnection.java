package dev.quartet.coordinator.internal.cluster;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The run's connection to the node of one subsystem. If that node is lost, it connects to another.
 */
public interface NodeConnection {
  /**
   * The node that a subsystem is placed on.
   *
   * @param isNew whether the subsystem has yet to be deployed there
   */
  record Placement(String node, boolean isNew) {}

  /** Keeps the present node, or waits for a free one. Empty if none has joined in time. */
  Optional<Placement> connect(Duration wait);

  /** Sends a request. The supplier waits for the answer, and throws if the node has been lost. */
  Supplier<List<ByteString>> call(List<ByteString> request);
}
