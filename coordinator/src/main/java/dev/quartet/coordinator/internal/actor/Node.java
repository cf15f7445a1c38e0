package dev.quartet.coordinator.internal.actor;

import akka.actor.Address;
import java.util.Set;

/**
 * Another member of the cluster.
 *
 * @param incarnation tells a node from an earlier one at the same address
 */
record Node(Address address, long incarnation, Set<String> roles) {
  /** As users give it. */
  String hostAndPort() {
    return address.getHost().orElseThrow() + ":" + address.getPort().orElseThrow();
  }
}
