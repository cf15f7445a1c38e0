package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.Member;
import dev.quartet.coordinator.internal.cluster.Hosting;
import dev.quartet.coordinator.internal.cluster.Tenancy;
import dev.quartet.protocol.internal.wire.Wire;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A node's part in one run. It has an actor system of its own, as none can join a second cluster.
 */
public final class Engagement implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration JOINING = Duration.ofSeconds(30);
  private static final Duration STOPPING = Duration.ofMinutes(1);

  private final Hosting hosting;
  private final ActorSystem<Void> system;
  private final Membership membership;
  private final ActorRef<Object> switchboard;
  private final List<Tenancy> tenancies = new CopyOnWriteArrayList<>();
  private volatile boolean dismissed;

  /** Starts to listen. */
  public Engagement(Hosting hosting) {
    this.hosting = hosting;
    system =
        Membership.start(
            Behaviors.empty(), hosting.locus(), hosting.credentials(), hosting.roles());
    membership = new Membership(system);
    switchboard = Switchboard.spawn(system, this::greet);
  }

  /** Joins the run and serves it until that is over, or until told to stop. Says how it ended. */
  public String serve(BooleanSupplier stopping) {
    membership.join(hosting.run());
    long deadline = System.nanoTime() + JOINING.toNanos();
    for (boolean joined = false; !dismissed; LockSupport.parkNanos(POLL.toNanos())) {
      Optional<Member> run =
          membership.others().stream()
              .filter(member -> member.address().equals(Membership.address(hosting.run())))
              .findFirst();
      if (stopping.getAsBoolean()) {
        takeLeave();
        return "stopped";
      } else if (joined
          && (!run.map(membership::hears).orElse(false) || !Membership.isIn(membership.self()))) {
        return "lost the run";
      } else if (!joined && run.isPresent()) {
        joined = true;
        hosting.log().accept("joined the run at " + hosting.run());
      } else if (!joined && System.nanoTime() - deadline > 0) {
        return "the run at "
            + hosting.run()
            + " did not answer; --join must name the address that it has as --cluster, and it must"
            + " be able to reach "
            + hosting.locus();
      }
    }
    return "the run is over";
  }

  /** Spares the run the wait for heartbeats that will not come. */
  private void takeLeave() {
    Switchboard.at(Membership.address(hosting.run()), system)
        .tell(Wire.Envelope.newBuilder().setIncarnation(incarnation()).setDismissed(true).build());
  }

  private long incarnation() {
    return membership.self().uniqueAddress().longUid();
  }

  private Optional<Switchboard.Open> greet(Wire.Envelope envelope) {
    if (envelope.getIncarnation() != incarnation()) {
      return Optional.empty();
    } else if (envelope.getDismissed()) {
      dismissed = true;
      return Optional.empty();
    }
    long line = envelope.getLine();
    Tenancy tenancy = new Tenancy(hosting);
    tenancies.add(tenancy);
    ActorRef<Object> tenant =
        system.systemActorOf(
            Tenant.of(tenancy, packet -> switchboard.tell(new Switchboard.Send(line, packet))),
            "tenant-" + tenancies.size(),
            SubsystemActor.OWN_THREAD);
    return Optional.of(
        new Switchboard.Open(
            line,
            Membership.address(hosting.run()),
            incarnation(),
            packet -> tenant.tell(new Tenant.Arrival(packet))));
  }

  /** Returns once the port is free again. */
  @Override
  public void close() {
    tenancies.forEach(Tenancy::close);
    Membership.stop(system, STOPPING);
    // Until the system has stopped, a tenant may still arrive or store a file.
    tenancies.forEach(Tenancy::close);
  }
}
