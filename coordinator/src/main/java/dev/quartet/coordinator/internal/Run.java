package dev.quartet.coordinator.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.actor.Actors;
import dev.quartet.coordinator.internal.external.CouplingServer;
import dev.quartet.coordinator.internal.external.Listening;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.SubsystemHost;
import dev.quartet.coordinator.internal.stepping.Coordinator;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.internal.Endpoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a case, with each subsystem in an actor of its own. */
public final class Run implements AutoCloseable {
  private final Actors actors = new Actors();
  private @Nullable CouplingServer server;
  private @Nullable Coordinator coordinator;

  /** A file that tells others how to reach the run. */
  public record Invitation(String fileName, Supplier<byte[]> content) {}

  /** Opens the port, if the case has external codes or an address is given. */
  public Optional<Invitation> listen(Case plan, Listening listening) {
    List<String> participants =
        plan.blueprints().stream().filter(Blueprint::external).map(Blueprint::name).toList();
    if (participants.isEmpty() && listening.address().isEmpty()) {
      return Optional.empty();
    }
    CouplingServer started = new CouplingServer(listening, participants, actors::abort);
    server = started;
    return Optional.of(new Invitation(Endpoint.FILE, started.endpoint()::toJson));
  }

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void execute(Case plan, Workers workers, RunObserver observer) {
    List<Peer> peers =
        plan.members().stream()
            .map(
                member ->
                    actors.spawn(
                        member.blueprint(),
                        member.port().isPresent()
                            ? requireNonNull(server).host(member, workers)
                            : new SubsystemHost(member, workers)))
            .toList();
    Coordinator started =
        new Coordinator(
            plan,
            peers,
            workers,
            server == null ? observer : RunObserver.all(List.of(observer, server.watchers())));
    coordinator = started;
    started.run();
  }

  /** How far it has got, whether or not it failed. */
  public Summary summary() {
    return coordinator == null
        ? new Summary(0, 0, 0, 0, Map.of(), Map.of())
        : coordinator.summary();
  }

  /** Makes {@link #execute} fail at its next exchange. May be called from any thread. */
  public void interrupt() {
    actors.abort(new RunFailure(RunFailure.Kind.INTERRUPTED, "the run was interrupted"));
  }

  /** Tells external codes and watchers how the run has ended. */
  public void finish(Optional<String> failure) {
    if (server != null) {
      server.finish(failure);
    }
  }

  @Override
  public void close() {
    actors.close();
  }
}
