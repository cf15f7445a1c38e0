package dev.quartet.coordinator.internal.external;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.internal.Endpoint;
import dev.quartet.protocol.v1.CouplingGrpc;
import dev.quartet.protocol.v1.Finish;
import dev.quartet.protocol.v1.FromParticipant;
import dev.quartet.protocol.v1.RunState;
import dev.quartet.protocol.v1.ToParticipant;
import dev.quartet.protocol.v1.WatchRequest;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.netty.shaded.io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslProvider;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The gRPC server of one run. External codes join through it, and any client with the token may
 * watch the run.
 */
public final class CouplingServer {
  /**
   * A participant that answers no ping for this long has frozen. One that is only busy still
   * answers.
   */
  private static final int PING_INTERVAL_SECONDS = 10;

  private static final int PING_TIMEOUT_SECONDS = 15;

  /** The protocol says 1 MiB; a part that is somewhat larger does no harm. */
  private static final int MESSAGE_LIMIT = 16 << 20;

  private final Map<String, ParticipantSlot> slots = new LinkedHashMap<>();
  private final Consumer<RunFailure> onFailure;
  private final Watchers watchers = new Watchers();
  private final HealthStatusManager health = new HealthStatusManager();
  private final Server server;
  private final Endpoint endpoint;

  /**
   * Starts to listen. Throws {@link BadInput} if it cannot.
   *
   * @param onFailure hears at once of a participant's fault, on any thread
   */
  public CouplingServer(
      ServerOptions serverOptions,
      Map<String, ExternalPort.Timeouts> participants,
      Consumer<RunFailure> onFailure,
      Consumer<String> warnings) {
    this.onFailure = onFailure;
    participants.forEach(
        (name, timeouts) ->
            slots.put(name, new ParticipantSlot(name, timeouts, onFailure, warnings)));
    TokenCheck tokens = new TokenCheck();
    InetSocketAddress socket = serverOptions.socket();
    health.setStatus(CouplingGrpc.SERVICE_NAME, HealthCheckResponse.ServingStatus.SERVING);
    // The handlers never block, so they run on the network's thread.
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(socket)
            .directExecutor()
            .addService(new Service())
            .addService(health.getHealthService())
            .intercept(tokens)
            .maxInboundMessageSize(MESSAGE_LIMIT)
            .maxConcurrentCallsPerConnection(64)
            .keepAliveTime(PING_INTERVAL_SECONDS, TimeUnit.SECONDS)
            .keepAliveTimeout(PING_TIMEOUT_SECONDS, TimeUnit.SECONDS)
            .permitKeepAliveTime(1, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true);
    Optional<String> certificate = serverOptions.tls().map(tls -> secure(builder, tls));
    try {
      server = builder.build().start();
      endpoint =
          new Endpoint(advertised(socket) + ":" + server.getPort(), tokens.token(), certificate);
    } catch (IOException problem) {
      throw Place.of("--listen", 0)
          .error(
              "cannot listen on "
                  + serverOptions.address().orElse("loopback")
                  + ": "
                  + Objects.requireNonNullElse(problem.getCause(), problem).getMessage()
                  + "; choose another port, or 0 for a free one");
    }
  }

  /** Returns the certificates, for clients to trust. */
  private static String secure(NettyServerBuilder builder, ServerOptions.Tls tls) {
    try {
      builder.sslContext(
          GrpcSslContexts.configure(
                  SslContextBuilder.forServer(tls.certificate().toFile(), tls.key().toFile()),
                  SslProvider.JDK)
              .build());
      // The file may hold the key too, which must not be handed on.
      return Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----")
          .matcher(Files.readString(tls.certificate(), StandardCharsets.ISO_8859_1))
          .results()
          .map(found -> found.group() + "\n")
          .collect(Collectors.joining());
    } catch (IOException | IllegalArgumentException problem) {
      throw Place.of("--tls-certificate", 0)
          .error(
              problem.getMessage()
                  + "; give a certificate and its unencrypted PKCS#8 key, both in PEM");
    }
  }

  private static String advertised(InetSocketAddress socket) throws IOException {
    String host =
        socket.getAddress().isAnyLocalAddress()
            ? InetAddress.getLocalHost().getHostName()
            : socket.getHostString();
    return host.contains(":") ? "[" + host + "]" : host;
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** An observer that passes the run's progress on to the watchers. */
  public RunObserver watchers() {
    return watchers;
  }

  /** The command handler for one of the participants. */
  public CommandHandler handlerFor(SubsystemInstance instance, Workers workers) {
    return new ExternalCodeHandler(
        instance,
        requireNonNull(slots.get(instance.descriptor().name())),
        slots.size() == 1,
        workers);
  }

  /** Tells everyone how the run has ended, and stops listening. */
  public void finish(Optional<String> failure) {
    Finish finish =
        Finish.newBuilder().setCompleted(failure.isEmpty()).setReason(failure.orElse("")).build();
    health.enterTerminalState();
    slots.values().forEach(slot -> slot.finish(finish));
    watchers.finish(finish);
    try {
      server.shutdown().awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    } finally {
      server.shutdownNow();
    }
  }

  private final class Service extends CouplingGrpc.CouplingImplBase {
    @Override
    public StreamObserver<FromParticipant> participate(StreamObserver<ToParticipant> outgoing) {
      return new IncomingStream((ServerCallStreamObserver<ToParticipant>) outgoing);
    }

    @Override
    public void watch(WatchRequest request, StreamObserver<RunState> outgoing) {
      watchers.add((ServerCallStreamObserver<RunState>) outgoing);
    }
  }

  /**
   * One incoming stream. It is given to a participant's slot once its first message has named that.
   */
  private final class IncomingStream implements StreamObserver<FromParticipant> {
    private final ServerCallStreamObserver<ToParticipant> outgoing;
    private volatile @Nullable ParticipantStream stream;
    private boolean turnedAway;

    IncomingStream(ServerCallStreamObserver<ToParticipant> outgoing) {
      this.outgoing = outgoing;
      outgoing.setOnReadyHandler(
          () -> Optional.ofNullable(stream).ifPresent(ParticipantStream::wake));
      outgoing.setOnCancelHandler(this::lost);
    }

    @Override
    public void onNext(FromParticipant message) {
      ParticipantStream joined = stream;
      if (joined != null) {
        joined.receive(message);
      } else if (!turnedAway) {
        introduce(message);
      }
    }

    private void introduce(FromParticipant message) {
      String name = message.getJoin().getName();
      ParticipantSlot named = slots.get(name);
      stream = named == null ? null : named.take(outgoing, message.getJoin()).orElse(null);
      if (stream != null) {
        return;
      }
      turnedAway = true;
      if (named != null || slots.isEmpty()) {
        outgoing.onError(
            Status.ALREADY_EXISTS
                .withDescription(
                    "the run has no free place for "
                        + Spelling.quote(name)
                        + "; if one of that name has frozen, try again in half a minute")
                .asException());
        return;
      }
      String reason =
          (message.hasJoin()
                  ? "a participant joined as " + Spelling.quote(name)
                  : "a participant sent " + message.getMessageCase() + " before JOIN")
              + ", but the case's external subsystems are "
              + Spelling.list(slots.keySet())
              + "; it must join by one of those names";
      outgoing.onNext(
          ToParticipant.newBuilder().setFinish(Finish.newBuilder().setReason(reason)).build());
      outgoing.onCompleted();
      onFailure.accept(new RunFailure(RunFailure.Kind.PARTICIPANT, reason));
    }

    @Override
    public void onError(Throwable cause) {
      lost();
    }

    @Override
    public void onCompleted() {
      ParticipantStream joined = stream;
      if (joined != null) {
        joined.drop("closed its stream before the run had finished");
      } else if (!turnedAway) {
        outgoing.onCompleted();
      }
    }

    private void lost() {
      Optional.ofNullable(stream)
          .ifPresent(
              joined ->
                  joined.drop(
                      "was lost: it has died or frozen, the network has failed, or it sent a"
                          + " message over "
                          + (MESSAGE_LIMIT >> 20)
                          + " MiB"));
    }
  }
}
