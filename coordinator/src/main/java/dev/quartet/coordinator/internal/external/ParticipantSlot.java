package dev.quartet.coordinator.internal.external;

import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.numerics.internal.text.Numbers;
import dev.quartet.protocol.v1.Finish;
import dev.quartet.protocol.v1.Join;
import dev.quartet.protocol.v1.ToParticipant;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The place of one named participant in a run. It outlasts a stream if the participant may rejoin.
 */
final class ParticipantSlot {
  private final String name;
  private final ExternalPort.Timeouts timeouts;
  private final Consumer<RunFailure> onFailure;
  private final Consumer<String> warnings;
  private @Nullable ParticipantStream current;
  private boolean finished;

  ParticipantSlot(
      String name,
      ExternalPort.Timeouts timeouts,
      Consumer<RunFailure> onFailure,
      Consumer<String> warnings) {
    this.name = name;
    this.timeouts = timeouts;
    this.onFailure = onFailure;
    this.warnings = warnings;
  }

  /** Gives the slot to a stream. Empty if another stream has it. */
  synchronized Optional<ParticipantStream> take(
      ServerCallStreamObserver<ToParticipant> stream, Join join) {
    if (finished || (current != null && current.departure().isEmpty())) {
      return Optional.empty();
    }
    current =
        new ParticipantStream(
            name, stream, join.getFromCheckpoint(), timeouts.rejoin() > 0, onFailure);
    notifyAll();
    return Optional.of(current);
  }

  /** Waits for a stream that is still open. */
  synchronized ParticipantStream await() {
    Optional<ParticipantStream.Departure> left =
        Optional.ofNullable(current).flatMap(ParticipantStream::departure);
    if (current != null && left.isEmpty()) {
      return current;
    }
    ParticipantStream before = current;
    double allowed = left.isPresent() ? timeouts.rejoin() : timeouts.join();
    long start = left.map(ParticipantStream.Departure::nanoTime).orElseGet(System::nanoTime);
    String seconds = Numbers.brief(allowed) + " s";
    left.ifPresent(
        gone ->
            warnings.accept(
                "the participant "
                    + name
                    + " "
                    + gone.reason()
                    + "; it has "
                    + seconds
                    + " to rejoin"));
    while (current == null || current == before) {
      if (finished || (System.nanoTime() - start) * 1e-9 > allowed) {
        RunFailure failure =
            new RunFailure(
                RunFailure.Kind.PARTICIPANT,
                "the participant "
                    + name
                    + " "
                    + left.map(
                            gone ->
                                gone.reason()
                                    + ", and did not rejoin within "
                                    + seconds
                                    + "; go on with --restart, or raise rejoin_timeout")
                        .orElse(
                            "did not join within "
                                + seconds
                                + "; start it with the address and token in endpoint.json, or raise"
                                + " join_timeout"));
        onFailure.accept(failure);
        throw failure;
      }
      try {
        wait(200);
      } catch (InterruptedException stopping) {
        Thread.currentThread().interrupt();
        throw new RunFailure(RunFailure.Kind.INTERRUPTED, "the run was interrupted");
      }
    }
    return current;
  }

  synchronized void finish(Finish finish) {
    finished = true;
    if (current != null) {
      current.finish(finish);
    }
    notifyAll();
  }
}
