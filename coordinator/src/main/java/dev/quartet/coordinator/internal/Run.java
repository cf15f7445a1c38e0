package dev.quartet.coordinator.internal;

import dev.quartet.coordinator.internal.actor.Actors;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.SubsystemHost;
import dev.quartet.coordinator.internal.stepping.Coordinator;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of a case, with each subsystem in an actor of its own. */
public final class Run implements AutoCloseable {
  private final Actors actors = new Actors();
  private @Nullable Coordinator coordinator;

  /** Throws {@link RunFailure} or {@link BadInput} if it cannot reach the end. */
  public void execute(Case plan, Workers workers, RunObserver observer) {
    List<Peer> peers =
        plan.members().stream()
            .map(member -> actors.spawn(member.blueprint(), new SubsystemHost(member, workers)))
            .toList();
    Coordinator started = new Coordinator(plan, peers, workers, observer);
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

  @Override
  public void close() {
    actors.close();
  }
}
