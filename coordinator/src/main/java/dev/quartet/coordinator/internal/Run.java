package dev.quartet.coordinator.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.actor.RunSystem;
import dev.quartet.coordinator.internal.actor.SubsystemSpec;
import dev.quartet.coordinator.internal.checkpoint.Checkpoints;
import dev.quartet.coordinator.internal.cluster.Placing;
import dev.quartet.coordinator.internal.cluster.RemotePeer;
import dev.quartet.coordinator.internal.external.CouplingServer;
import dev.quartet.coordinator.internal.external.Listening;
import dev.quartet.coordinator.internal.peer.SubsystemHost;
import dev.quartet.coordinator.internal.stepping.Coordinator;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.subsystem.Port;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.internal.Endpoint;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a case, with each subsystem in an actor of its own, here or on a node. */
public final class Run implements AutoCloseable {
  /** The name of the file that an {@link Invitation} is posted as. */
  public static final String INVITATION = Endpoint.FILE;

  /** How long an interrupted run may take to reach a step at which external codes can save too. */
  private static final Duration LAST_STEP = Duration.ofSeconds(6);

  private final Optional<Placing> placing;
  private final RunSystem actors;
  private @Nullable CouplingServer server;
  private volatile @Nullable Coordinator coordinator;
  private volatile Runnable onInterrupt = this::abort;

  /** A file that tells others how to reach the run. */
  public record Invitation(String fileName, Supplier<byte[]> content) {}

  /** Without {@code placing} it opens no cluster port. */
  public Run(Optional<Placing> placing) {
    this.placing = placing;
    actors = new RunSystem(placing);
  }

  public boolean solvesHere(String subsystem) {
    return placing.map(remote -> !remote.roles().containsKey(subsystem)).orElse(true);
  }

  /** Opens the port for external codes, if the case has any or an address is given. */
  public Optional<Invitation> listen(Case plan, Listening listening, RunObserver observer) {
    placing.ifPresent(remote -> remote.verify(plan));
    Map<String, Port.Patience> participants = new LinkedHashMap<>();
    plan.members()
        .forEach(
            member ->
                member
                    .port()
                    .ifPresent(
                        port -> participants.put(member.blueprint().name(), port.patience())));
    if (participants.isEmpty() && listening.address().isEmpty()) {
      return Optional.empty();
    }
    CouplingServer started =
        new CouplingServer(listening, participants, actors::abort, observer::alerted);
    server = started;
    return Optional.of(new Invitation(INVITATION, started.endpoint()::toJson));
  }

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void execute(
      Case plan,
      CaseSource source,
      Checkpoints checkpoints,
      Workers workers,
      RunObserver observer) {
    onInterrupt = () -> stop(plan, checkpoints);
    if (placing.isPresent()
        && plan.stages().stream()
            .anyMatch(
                stage ->
                    stage.scheme() == Stage.Scheme.FULLY_COUPLED
                        && stage.jacobian() == Stage.JacobianForm.GATHERED)) {
      observer.noted(
          "the nodes' matrices are gathered and solved here; solve.jacobian: block leaves"
              + " them there");
    }
    RunObserver all =
        server == null ? observer : RunObserver.all(List.of(observer, server.watchers()));
    try {
      actors.run(
          plan.members().stream().map(member -> spec(member, source, workers, observer)).toList(),
          peers -> {
            Coordinator started = new Coordinator(plan, peers, workers, all, checkpoints);
            coordinator = started;
            started.run();
          });
    } finally {
      checkpoints.salvage();
    }
  }

  private SubsystemSpec spec(
      Member member, CaseSource source, Workers workers, RunObserver observer) {
    Blueprint blueprint = member.blueprint();
    if (!solvesHere(blueprint.name())) {
      Placing remote = placing.orElseThrow();
      return new SubsystemSpec.Remote(
          requireNonNull(remote.roles().get(blueprint.name())),
          connection -> new RemotePeer(blueprint, remote, connection, source, observer));
    }
    return new SubsystemSpec.Local(
        blueprint,
        blueprint.external()
            ? requireNonNull(server).host(member, workers)
            : new SubsystemHost(member, workers));
  }

  /** How far it has got, whether or not it failed. */
  public Summary summary() {
    return coordinator == null
        ? new Summary(0, 0, 0, 0, 0, 0, Optional.empty(), Map.of(), Map.of(), List.of())
        : coordinator.summary();
  }

  /** Writes a checkpoint, and makes {@link #execute} fail. May be called from any thread. */
  public void interrupt() {
    onInterrupt.run();
  }

  private void stop(Case plan, Checkpoints checkpoints) {
    if (plan.hasExternal() && checkpoints.held().isPresent()) {
      checkpoints.writeNext(this::abort);
      CompletableFuture.delayedExecutor(LAST_STEP.toMillis(), TimeUnit.MILLISECONDS)
          .execute(this::abort);
    } else {
      abort();
      // The coordinator's own thread may be in a factorisation for minutes yet.
      checkpoints.salvage();
    }
  }

  private void abort() {
    actors.abort(
        new RunFailure(
            RunFailure.Kind.INTERRUPTED, "the run was interrupted; go on with --restart"));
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
