package dev.quartet.coordinator.internal.external;

import dev.quartet.model.internal.run.Progress;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.protocol.v1.Finish;
import dev.quartet.protocol.v1.RunState;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Streams the run's state to the clients of the Watch RPC. A slow client misses states, and never
 * delays the run.
 */
final class Watchers implements RunObserver {
  /** Each watcher, and whether it has yet to be sent the latest state. */
  private final Map<ServerCallStreamObserver<RunState>, Boolean> behind = new HashMap<>();

  private final RunState.Builder state = RunState.newBuilder();

  synchronized void add(ServerCallStreamObserver<RunState> watcher) {
    watcher.setOnCancelHandler(() -> remove(watcher));
    watcher.setOnReadyHandler(() -> catchUp(watcher));
    behind.put(watcher, true);
    if (state.hasFinish()) {
      finish(state.getFinish());
    }
    catchUp(watcher);
  }

  @Override
  public synchronized void progressed(Progress progress) {
    state.setCouplingIterations(progress.iterations()).setDone(progress.done());
    publish();
  }

  @Override
  public synchronized void accepted(double time, Map<String, Double> monitors) {
    state.setSteps(state.getSteps() + 1).setTime(time).putAllMonitors(monitors);
    publish();
  }

  @Override
  public synchronized void resumed(long steps, double time, Map<String, Double> monitors) {
    state.setSteps(steps).setTime(time).clearMonitors().putAllMonitors(monitors);
  }

  synchronized void finish(Finish finish) {
    state.setFinish(finish).setDone(finish.getCompleted() ? 1 : state.getDone());
    for (ServerCallStreamObserver<RunState> watcher : List.copyOf(behind.keySet())) {
      behind.remove(watcher);
      watcher.onNext(state.build());
      watcher.onCompleted();
    }
  }

  private void publish() {
    behind.replaceAll((watcher, late) -> true);
    List.copyOf(behind.keySet()).forEach(this::catchUp);
  }

  private synchronized void catchUp(ServerCallStreamObserver<RunState> watcher) {
    if (watcher.isReady() && behind.replace(watcher, true, false)) {
      watcher.onNext(state.build());
    }
  }

  private synchronized void remove(ServerCallStreamObserver<RunState> watcher) {
    behind.remove(watcher);
  }
}
