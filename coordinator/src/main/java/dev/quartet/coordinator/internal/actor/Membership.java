package dev.quartet.coordinator.internal.actor;

import akka.actor.Address;
import akka.actor.BootstrapSetup;
import akka.actor.PoisonPill;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.JoinSeedNodes;
import akka.remote.artery.tcp.SSLEngineProvider;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.quartet.coordinator.internal.cluster.Credentials;
import dev.quartet.coordinator.internal.cluster.Locus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.StreamSupport;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;

/** One machine's part in the cluster of a run, which it speaks to over mutual TLS. */
final class Membership {
  private static final String SYSTEM = "quartet";

  /** Keeps users' roles apart from those that Akka gives a meaning. */
  private static final String ROLE = "quartet:";

  /** Somewhat more than Artery allows its last messages. */
  private static final Duration FLUSHING = Duration.ofMillis(1500);

  private final ActorSystem<?> system;
  private final Cluster cluster;

  Membership(ActorSystem<?> system) {
    this.system = system;
    cluster = Cluster.get(system);
  }

  static <T> ActorSystem<T> start(
      Behavior<T> guardian, Locus locus, Credentials credentials, List<String> roles) {
    Config config =
        ConfigFactory.parseMap(
                Map.of(
                    "akka.remote.artery.canonical.hostname", locus.host(),
                    "akka.remote.artery.canonical.port", locus.port(),
                    "akka.cluster.roles", roles.stream().map(role -> ROLE + role).toList()))
            .withFallback(ConfigFactory.load("quartet-cluster"));
    return ActorSystem.create(
        guardian,
        SYSTEM,
        ActorSystemSetup.create(
            BootstrapSetup.create(config),
            SSLEngineProviderSetup.create(extended -> new MutualTls(credentials.context()))));
  }

  /** Waits a while for a system's last messages to leave, and for it to free its port. */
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

  static Address address(Locus locus) {
    return new Address("akka", SYSTEM, locus.host(), locus.port());
  }

  static String describe(Member member) {
    return member.address().getHost().orElseThrow()
        + ":"
        + member.address().getPort().orElseThrow();
  }

  static boolean hasRole(Member member, String role) {
    return member.hasRole(ROLE + role);
  }

  void join(Locus run) {
    cluster.manager().tell(new JoinSeedNodes(List.of(address(run))));
  }

  Member self() {
    return cluster.selfMember();
  }

  /** The others that have joined, and are neither leaving nor put out. */
  List<Member> others() {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
        .filter(member -> isIn(member) && !member.address().equals(self().address()))
        .toList();
  }

  /** A member that is still joining can work already, and waiting for gossip would take seconds. */
  static boolean isIn(Member member) {
    return List.of(MemberStatus.joining(), MemberStatus.weaklyUp(), MemberStatus.up())
        .contains(member.status());
  }

  /** By this machine's own heartbeats, whatever others say. */
  boolean hears(Member member) {
    return akka.cluster.Cluster.get(system).failureDetector().isAvailable(member.address());
  }

  void putOut(Member member) {
    cluster.manager().tell(new Down(member.address()));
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
