/**
 * What is sent to nodes and how it is encoded, without the actors that carry it. Start with {@code
 * RemotePeer} on the side of the run, and {@code Deployment} on the node.
 */
@NullMarked
package dev.quartet.coordinator.internal.cluster;

import org.jspecify.annotations.NullMarked;
