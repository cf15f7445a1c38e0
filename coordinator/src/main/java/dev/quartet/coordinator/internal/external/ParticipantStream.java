package dev.quartet.coordinator.internal.external;

import static java.util.Objects.requireNonNull;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.protocol.internal.FieldParts;
import dev.quartet.protocol.v1.Failed;
import dev.quartet.protocol.v1.FieldPart;
import dev.quartet.protocol.v1.Finish;
import dev.quartet.protocol.v1.FromParticipant;
import dev.quartet.protocol.v1.ToParticipant;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The gRPC stream to one participant. Messages are checked as they arrive, so a protocol error ends
 * the run at once. The participant's actor blocks here until its answer is complete.
 */
final class ParticipantStream {
  private enum Phase {
    DESCRIBING,
    IDLE,
    SOLVING,
    RELEASED,
    FINISHED
  }

  /**
   * What a solve returned.
   *
   * @param longestNext 0 for no limit
   */
  record Answer(Map<String, double[]> fields, double longestNext, Optional<String> refusal) {}

  /** When and why its stream ended. */
  record Departure(long nanoTime, String reason) {}

  /** The stream has ended, and the participant may rejoin. */
  @SuppressWarnings("serial")
  static final class Dropped extends RuntimeException {
    Dropped() {
      super(null, null, false, false);
    }
  }

  private final String name;
  private final ServerCallStreamObserver<ToParticipant> stream;
  private final boolean wantsCheckpoint;
  private final boolean mayRejoin;
  private final Consumer<RunFailure> onFailure;
  private final ParticipantMesh mesh = new ParticipantMesh();
  private final Map<String, Integer> received = new HashMap<>();
  private Map<String, double[]> fields = Map.of();
  private Phase phase = Phase.DESCRIBING;
  private @Nullable Answer answer;
  private @Nullable RunFailure failure;
  private @Nullable Departure departure;

  ParticipantStream(
      String name,
      ServerCallStreamObserver<ToParticipant> stream,
      boolean wantsCheckpoint,
      boolean mayRejoin,
      Consumer<RunFailure> onFailure) {
    this.name = name;
    this.stream = stream;
    this.wantsCheckpoint = wantsCheckpoint;
    this.mayRejoin = mayRejoin;
    this.onFailure = onFailure;
  }

  boolean wantsCheckpoint() {
    return wantsCheckpoint;
  }

  synchronized Optional<Departure> departure() {
    return Optional.ofNullable(departure);
  }

  /** Records that the stream has ended. That ends the run, unless the participant may rejoin. */
  synchronized void drop(String reason) {
    if (!mayRejoin || failure != null || phase == Phase.RELEASED || phase == Phase.FINISHED) {
      fail(reason);
    } else if (departure == null) {
      departure = new Departure(System.nanoTime(), reason);
      finish(Finish.newBuilder().setReason("the participant " + name + " " + reason).build());
    }
  }

  synchronized void receive(FromParticipant message) {
    if (failure != null || phase == Phase.FINISHED) {
      return;
    }
    if (message.hasFailed() && !(phase == Phase.SOLVING && message.getFailed().getRetry())) {
      fail("failed: " + reason(message.getFailed()));
    } else if (phase == Phase.DESCRIBING && message.hasMesh()) {
      if (!mesh.add(message.getMesh())) {
        fail("sent a mesh that is too large for the run's memory");
      }
    } else if (phase == Phase.DESCRIBING && message.hasReady()) {
      enter(Phase.IDLE);
    } else if (phase == Phase.SOLVING && message.hasField()) {
      store(message.getField());
    } else if (phase == Phase.SOLVING && message.hasSolved()) {
      complete(message.getSolved().getMaxStep());
    } else if (phase == Phase.SOLVING && message.hasFailed()) {
      answer = new Answer(Map.of(), 0, Optional.of(reason(message.getFailed())));
      enter(Phase.IDLE);
    } else {
      fail("sent " + message.getMessageCase() + " out of order, when " + due() + " was due");
    }
  }

  private String due() {
    return switch (phase) {
      case DESCRIBING -> "MESH or READY";
      case SOLVING -> "FIELD, SOLVED or FAILED";
      default -> "nothing";
    };
  }

  private static String reason(Failed failed) {
    return failed.getReason().substring(0, Math.min(2000, failed.getReason().length()));
  }

  private void store(FieldPart part) {
    double[] values = fields.get(part.getName());
    int at = received.getOrDefault(part.getName(), 0);
    if (values == null) {
      fail(
          "sent the field "
              + Spelling.quote(part.getName())
              + ", but the case lists "
              + fields.keySet()
              + " under provides");
    } else if (part.getValuesCount() > values.length - at) {
      fail("sent too many values of " + part.getName() + ": " + values.length + " are due");
    } else {
      received.put(part.getName(), FieldParts.copy(part, values, at));
    }
  }

  private void complete(double longestNext) {
    fields.forEach(
        (field, values) -> {
          int count = received.getOrDefault(field, 0);
          int undefined = Vectors.firstNonFinite(values);
          if (count < values.length) {
            fail("sent too few values of " + field + ": " + count + " of " + values.length);
          } else if (undefined >= 0) {
            fail(
                "sent "
                    + values[undefined]
                    + " as value "
                    + undefined
                    + " of "
                    + field
                    + "; every value must be finite");
          }
        });
    if (!(longestNext >= 0)) {
      fail("sent a max_step of " + longestNext + "; it must be positive, or 0 for no limit");
    }
    answer = new Answer(fields, longestNext, Optional.empty());
    enter(Phase.IDLE);
  }

  /** Ends the run, unless it no longer needs the participant. Returns the failure to throw. */
  synchronized RunFailure fail(String what) {
    RunFailure fault =
        failure != null
            ? failure
            : new RunFailure(RunFailure.Kind.PARTICIPANT, "the participant " + name + " " + what);
    if (failure == null && phase != Phase.RELEASED && phase != Phase.FINISHED) {
      failure = fault;
      onFailure.accept(fault);
      notifyAll();
    }
    return fault;
  }

  synchronized void wake() {
    notifyAll();
  }

  /** Waits for the participant's mesh, without a timeout. */
  synchronized ParticipantMesh awaitReady() {
    while (phase == Phase.DESCRIBING || phase == Phase.FINISHED) {
      pause();
    }
    return mesh;
  }

  /** Waits until the stream has room, so that messages do not accumulate for a slow reader. */
  synchronized void send(ToParticipant.Builder message) {
    while (failure != null || phase == Phase.FINISHED || !stream.isReady()) {
      pause();
    }
    stream.onNext(message.build());
  }

  /** Sends a request, and waits without a timeout for the given number of values of each field. */
  synchronized Answer solve(ToParticipant.Builder request, Map<String, Integer> sizes) {
    Map<String, double[]> room = new LinkedHashMap<>();
    sizes.forEach((field, size) -> room.put(field, new double[size]));
    send(request);
    fields = room;
    received.clear();
    phase = Phase.SOLVING;
    while (phase != Phase.IDLE || failure != null) {
      pause();
    }
    return requireNonNull(answer);
  }

  /** Sends the last message that the participant needs. It may disconnect after that. */
  synchronized void release(ToParticipant.Builder message) {
    send(message);
    phase = Phase.RELEASED;
  }

  synchronized void finish(Finish finish) {
    if (phase != Phase.FINISHED && !stream.isCancelled()) {
      stream.onNext(ToParticipant.newBuilder().setFinish(finish).build());
      stream.onCompleted();
    }
    enter(Phase.FINISHED);
  }

  private void enter(Phase next) {
    phase = next;
    notifyAll();
  }

  @SuppressWarnings("WaitNotInLoop") // Every caller loops.
  private void pause() {
    if (departure != null) {
      throw new Dropped();
    }
    if (failure != null || phase == Phase.FINISHED) {
      throw fail("is no longer part of the run");
    }
    try {
      wait(200);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw new RunFailure(RunFailure.Kind.INTERRUPTED, "the run was interrupted");
    }
  }
}
