package dev.quartet.coordinator.internal.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.cluster.Member;
import dev.quartet.coordinator.internal.cluster.Line;
import dev.quartet.coordinator.internal.cluster.Locus;
import dev.quartet.coordinator.internal.cluster.Nodes;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.protocol.internal.wire.Wire;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The run's side of its cluster. It alone puts members out, and only those that it cannot hear
 * itself; a node that cannot hear the run leaves. So whatever the split, the run's side survives.
 */
final class Roster implements Nodes {
  private static final Duration REVIEW = Duration.ofMillis(200);

  private record Placement(long number, Member node, Line line) {}

  private final ActorSystem<?> system;
  private final Membership membership;
  private final ActorRef<Object> switchboard;
  private final List<Placement> placements = new ArrayList<>();
  private final SecureRandom numbers = new SecureRandom();
  private @Nullable Fault ending;

  Roster(ActorSystem<?> system, Locus locus) {
    this.system = system;
    membership = new Membership(system);
    switchboard = Switchboard.spawn(system, this::heed);
    membership.join(locus);
    system
        .scheduler()
        .scheduleWithFixedDelay(REVIEW, REVIEW, this::review, system.executionContext());
  }

  @Override
  public synchronized Optional<Line> connect(String role) {
    if (ending != null) {
      throw ending.raise();
    }
    return membership.others().stream()
        .filter(node -> Membership.hasRole(node, role) && membership.hears(node))
        .min(
            Comparator.comparingLong(
                node ->
                    placements.stream().filter(placement -> placement.node.equals(node)).count()))
        .map(this::open);
  }

  private Line open(Member node) {
    long number = numbers.nextLong();
    Line line =
        new Line(
            Membership.describe(node),
            packet -> switchboard.tell(new Switchboard.Send(number, packet)));
    switchboard.tell(
        new Switchboard.Open(
            number, node.address(), node.uniqueAddress().longUid(), line::answered));
    placements.add(new Placement(number, node, line));
    return line;
  }

  /** All that is heeded from outside a line is a node's taking its leave. */
  private Optional<Switchboard.Open> heed(Wire.Envelope envelope) {
    membership.others().stream()
        .filter(
            node ->
                envelope.getDismissed()
                    && node.uniqueAddress().longUid() == envelope.getIncarnation())
        .forEach(membership::putOut);
    return Optional.empty();
  }

  private synchronized void review() {
    Map<Boolean, List<Member>> heard =
        membership.others().stream().collect(Collectors.partitioningBy(membership::hears));
    requireNonNull(heard.get(false)).forEach(membership::putOut);
    for (Placement placement : List.copyOf(placements)) {
      if (!requireNonNull(heard.get(true)).contains(placement.node)) {
        placements.remove(placement);
        switchboard.tell(new Switchboard.Close(placement.number));
        placement.line.end(
            new Fault.Lost("the node " + Membership.describe(placement.node) + " was lost", false));
      }
    }
  }

  synchronized void abort(Fault fault) {
    ending = fault;
    placements.forEach(placement -> placement.line.end(fault));
  }

  /** Frees the nodes for the next run at once. */
  void dismiss() {
    for (Member node : membership.others()) {
      Switchboard.at(node.address(), system)
          .tell(
              Wire.Envelope.newBuilder()
                  .setIncarnation(node.uniqueAddress().longUid())
                  .setDismissed(true)
                  .build());
    }
  }
}
