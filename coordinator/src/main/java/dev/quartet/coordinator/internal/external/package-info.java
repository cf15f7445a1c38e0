/**
 * The gRPC server, and the protocol with external codes. Start with {@code CouplingServer} and
 * {@code ExternalCodeHandler}.
 */
@NullMarked
package dev.quartet.coordinator.internal.external;

import org.jspecify.annotations.NullMarked;
