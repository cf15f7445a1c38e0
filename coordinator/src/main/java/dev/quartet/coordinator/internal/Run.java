package dev.quartet.coordinator.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.actor.RunSystem;
import dev.quartet.coordinator.internal.actor.SubsystemSpec;
import dev.quartet.coordinator.internal.checkpoint.Checkpoints;
import dev.quartet.coordinator.internal.cluster.ClusterSettings;
import dev.quartet.coordinator.internal.cluster.RemotePeer;
import dev.quartet.coordinator.internal.external.CouplingServer;
import dev.quartet.coordinator.internal.external.ServerOptions;
import dev.quartet.coordinator.internal.peer.LastIterate;
import dev.quartet.coordinator.internal.peer.NewtonTrace;
import dev.quartet.coordinator.internal.peer.SubsystemSolver;
import dev.quartet.coordinator.internal.stepping.Coordinator;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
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

/**
 * Executes one case. It starts the actor system and the gRPC server, and says where each subsystem
 * is solved.
 */
public final class Run implements AutoCloseable {
  /** The name of the {@link EndpointFile} in the results folder. */
  public static final String ENDPOINT_FILE = Endpoint.FILE;

  /** How long an interrupted run may take to reach a step at which external codes can save too. */
  private static final Duration LAST_STEP = Duration.ofSeconds(6);

  /** How long an interrupted steady stage waits for the stepping thread to stop. */
  private static final Duration LAST_ITERATION = Duration.ofSeconds(1);

  private final LastIterate lastIterate = new LastIterate();
  private final Optional<ClusterSettings> cluster;
  private final RunSystem actors;
  private @Nullable CouplingServer server;
  private volatile @Nullable Coordinator coordinator;
  private volatile Runnable onInterrupt = this::abort;

  /** A file that tells others how to reach the run. */
  public record EndpointFile(String fileName, Supplier<byte[]> content) {}

  /** Without {@code cluster} it opens no cluster port. */
  public Run(Optional<ClusterSettings> cluster) {
    this.cluster = cluster;
    actors = new RunSystem(cluster);
  }

  public boolean solvesHere(String subsystem) {
    return cluster.map(remote -> !remote.roles().containsKey(subsystem)).orElse(true);
  }

  /** Opens the port for external codes, if the case has any or an address is given. */
  public Optional<EndpointFile> listen(
      Case plan, ServerOptions serverOptions, RunObserver observer) {
    cluster.ifPresent(remote -> remote.verify(plan));
    Map<String, ExternalPort.Timeouts> participants = new LinkedHashMap<>();
    plan.instances()
        .forEach(
            instance ->
                instance
                    .port()
                    .ifPresent(
                        port -> participants.put(instance.descriptor().name(), port.timeouts())));
    if (participants.isEmpty() && serverOptions.address().isEmpty()) {
      return Optional.empty();
    }
    CouplingServer started =
        new CouplingServer(serverOptions, participants, actors::abort, observer::alerted);
    server = started;
    return Optional.of(new EndpointFile(ENDPOINT_FILE, started.endpoint()::toJson));
  }

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void execute(
      Case plan,
      CaseSource source,
      Checkpoints checkpoints,
      Workers workers,
      RunObserver observer) {
    onInterrupt = () -> stop(plan, checkpoints);
    if (cluster.isPresent()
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
          plan.instances().stream()
              .map(instance -> spec(instance, source, workers, observer))
              .toList(),
          peers -> {
            Coordinator started =
                new Coordinator(plan, peers, workers, all, checkpoints, lastIterate);
            coordinator = started;
            started.run();
          });
    } finally {
      checkpoints.writeFinal();
    }
  }

  private SubsystemSpec spec(
      SubsystemInstance instance, CaseSource source, Workers workers, RunObserver observer) {
    SubsystemDescriptor descriptor = instance.descriptor();
    if (!solvesHere(descriptor.name())) {
      ClusterSettings remote = cluster.orElseThrow();
      return new SubsystemSpec.Remote(
          requireNonNull(remote.roles().get(descriptor.name())),
          connection -> new RemotePeer(descriptor, remote, connection, source, observer));
    }
    return new SubsystemSpec.Local(
        descriptor,
        descriptor.external()
            ? requireNonNull(server).handlerFor(instance, workers)
            : new SubsystemSolver(
                instance, workers, new NewtonTrace.Sink(observer::working, lastIterate)));
  }

  /** The counts and monitors so far, also after a failure. */
  public Summary summary() {
    return coordinator == null
        ? new Summary(0, 0, 0, 0, 0, 0, Optional.empty(), Map.of(), Map.of(), List.of(), List.of())
        : coordinator.summary();
  }

  /** After a failure in a steady stage, the fields of each subsystem at the last finite iterate. */
  public Optional<Map<String, List<NodalField>>> unconvergedFields(Case plan) {
    return lastIterate
        .unknowns()
        .map(
            unknowns -> {
              Map<String, List<NodalField>> fields = new LinkedHashMap<>();
              for (SubsystemInstance instance : plan.instances()) {
                String name = instance.descriptor().name();
                fields.put(
                    name, instance.subsystem().unknownFields(requireNonNull(unknowns.get(name))));
              }
              return fields;
            });
  }

  /** Writes a checkpoint, and makes {@link #execute} fail. May be called from any thread. */
  public void interrupt() {
    onInterrupt.run();
  }

  private void stop(Case plan, Checkpoints checkpoints) {
    if (plan.hasExternal() && checkpoints.latest().isPresent()) {
      checkpoints.writeNext(this::abort);
      CompletableFuture.delayedExecutor(LAST_STEP.toMillis(), TimeUnit.MILLISECONDS)
          .execute(this::abort);
    } else {
      abort();
      // The stepping thread may be in a factorisation for minutes, so this thread writes the
      // checkpoint.
      checkpoints.writeFinal();
    }
  }

  private void abort() {
    RunFailure reason =
        new RunFailure(
            RunFailure.Kind.INTERRUPTED, "the run was interrupted; go on with --restart");
    actors.abort(reason);
    // A factorisation cannot be interrupted, and the last iterate can be written without waiting
    // for it. The aborted stepping thread accepts no further result.
    CompletableFuture.delayedExecutor(LAST_ITERATION.toMillis(), TimeUnit.MILLISECONDS)
        .execute(
            () -> {
              if (lastIterate.isInSteadyStage()) {
                actors.abandon(reason);
              }
            });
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
