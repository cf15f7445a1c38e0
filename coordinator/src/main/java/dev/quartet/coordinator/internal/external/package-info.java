/** The gRPC server, and the hosts that stand for external codes. */
@NullMarked
package dev.quartet.coordinator.internal.external;

import org.jspecify.annotations.NullMarked;
