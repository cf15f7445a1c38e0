package dev.quartet.coordinator.internal.actor;

import dev.quartet.coordinator.internal.cluster.NodeConnection;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.function.Function;

/** Where one subsystem of a run is to be solved. */
public sealed interface SubsystemSpec {
  /** In this process. An external code counts as local, since its host is. */
  record Local(SubsystemDescriptor descriptor, CommandHandler handler) implements SubsystemSpec {}

  /** On a node with some role. {@code peer} encodes commands for the connection to that node. */
  record Remote(String role, Function<NodeConnection, Peer> peer) implements SubsystemSpec {}
}
