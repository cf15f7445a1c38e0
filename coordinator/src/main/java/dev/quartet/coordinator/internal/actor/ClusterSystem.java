package dev.quartet.coordinator.internal.actor;

import akka.actor.Address;
import akka.actor.BootstrapSetup;
import akka.actor.PoisonPill;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.remote.artery.tcp.SSLEngineProvider;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.quartet.coordinator.internal.cluster.Credentials;
import dev.quartet.coordinator.internal.cluster.NodeAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;

/** Starts and stops an actor system that is a member of a run's cluster, over mutual TLS. */
final class ClusterSystem {
  private static final String SYSTEM = "quartet";

  /** A prefix that keeps users' roles apart from Akka's own. */
  private static final String ROLE = "quartet:";

  /** Somewhat longer than Artery waits for its last messages to be sent. */
  private static final Duration FLUSHING = Duration.ofMillis(1500);

  private ClusterSystem() {}

  static <T> ActorSystem<T> start(
      Behavior<T> guardian, NodeAddress address, Credentials credentials, List<String> roles) {
    Config config =
        ConfigFactory.parseMap(
                Map.of(
                    "akka.remote.artery.canonical.hostname", address.host(),
                    "akka.remote.artery.canonical.port", address.port(),
                    "akka.cluster.roles", roles.stream().map(role -> ROLE + role).toList()))
            .withFallback(ConfigFactory.load("quartet-cluster"));
    return ActorSystem.create(
        guardian,
        SYSTEM,
        ActorSystemSetup.create(
            BootstrapSetup.create(config),
            SSLEngineProviderSetup.create(extended -> new MutualTls(credentials.context()))));
  }

  /**
   * Stops a system, and waits a limited time for it to send its last messages and free its port.
   */
  static void stop(ActorSystem<?> system, Duration patience) {
    system.terminate();
    if (!stopsWithin(system, FLUSHING)) {
      // Artery can wait for ever on a connection that opens as it shuts down.
      system
          .classicSystem()
          .actorSelection("/system/remoting-terminator")
          .tell(PoisonPill.getInstance(), akka.actor.ActorRef.noSender());
      stopsWithin(system, patience);
    }
  }

  private static boolean stopsWithin(ActorSystem<?> system, Duration time) {
    return system
        .getWhenTerminated()
        .toCompletableFuture()
        .handle((done, failure) -> true)
        .completeOnTimeout(false, time.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  static Address address(NodeAddress address) {
    return new Address("akka", SYSTEM, address.host(), address.port());
  }

  /** The roles that the user gave a member. */
  static Set<String> rolesOf(Member member) {
    return member.getRoles().stream()
        .filter(role -> role.startsWith(ROLE))
        .map(role -> role.substring(ROLE.length()))
        .collect(Collectors.toUnmodifiableSet());
  }

  /** The number that tells this system from earlier ones at its address. */
  static long incarnation(ActorSystem<?> system) {
    return Cluster.get(system).selfMember().uniqueAddress().longUid();
  }

  private record MutualTls(SSLContext context) implements SSLEngineProvider {
    @Override
    public SSLEngine createServerSSLEngine(String host, int port) {
      SSLEngine engine = engine(host, port, false);
      engine.setNeedClientAuth(true);
      return engine;
    }

    @Override
    public SSLEngine createClientSSLEngine(String host, int port) {
      return engine(host, port, true);
    }

    private SSLEngine engine(String host, int port, boolean client) {
      SSLEngine engine = context.createSSLEngine(host, port);
      engine.setUseClientMode(client);
      engine.setEnabledProtocols(new String[] {Credentials.PROTOCOL});
      return engine;
    }

    @Override
    public scala.Option<Throwable> verifyClientSession(String host, SSLSession session) {
      return scala.Option.empty();
    }

    @Override
    public scala.Option<Throwable> verifyServerSession(String host, SSLSession session) {
      return scala.Option.empty();
    }
  }
}
