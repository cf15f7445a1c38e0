package dev.quartet.coordinator.internal.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.protocol.internal.Endpoint;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Refuses every gRPC call that lacks the run's token, before any of its messages is read. */
final class TokenCheck implements ServerInterceptor {
  private final String token;

  TokenCheck() {
    byte[] secret = new byte[32];
    new SecureRandom().nextBytes(secret);
    token = HexFormat.of().formatHex(secret);
  }

  String token() {
    return token;
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    if (MessageDigest.isEqual(
        ("Bearer " + token).getBytes(UTF_8),
        String.valueOf(headers.get(Endpoint.AUTHORIZATION)).getBytes(UTF_8))) {
      return next.startCall(call, headers);
    }
    call.close(Status.UNAUTHENTICATED, new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
