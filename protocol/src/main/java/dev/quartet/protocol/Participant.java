package dev.quartet.protocol;

import dev.quartet.protocol.internal.Endpoint;
import dev.quartet.protocol.internal.FieldParts;
import dev.quartet.protocol.v1.CouplingGrpc;
import dev.quartet.protocol.v1.Failed;
import dev.quartet.protocol.v1.FieldPart;
import dev.quartet.protocol.v1.FromParticipant;
import dev.quartet.protocol.v1.Join;
import dev.quartet.protocol.v1.MeshPart;
import dev.quartet.protocol.v1.Ready;
import dev.quartet.protocol.v1.Solved;
import dev.quartet.protocol.v1.ToParticipant;
import dev.quartet.protocol.v1.Welcome;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * An external code's side of a run.
 *
 * <pre>{@code
 * try (Participant me = Participant.join(Path.of("results/wire"), "electric")) {
 *   me.serve(step -> step.provide("joule_heating", heating(me.points(), step.read("temperature"))));
 * }
 * }</pre>
 */
public final class Participant implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final ManagedChannel channel;
  private final BlockingClientCall<FromParticipant, ToParticipant> call;
  private final List<MeshPart> mesh = new ArrayList<>();
  private Welcome welcome = Welcome.getDefaultInstance();

  private Participant(Endpoint endpoint) {
    channel = endpoint.connect();
    call = CouplingGrpc.newBlockingV2Stub(channel).participate();
  }

  /** Joins the run that writes to a folder, on the case's own nodes. Waits for it to start. */
  public static Participant join(Path results, String name) {
    return join(results, name, List.of());
  }

  /**
   * Joins with the participant's own points, with or without cells. Keep each part within 1 MiB.
   */
  public static Participant join(Path results, String name, List<MeshPart> ownMesh) {
    return join(results, Join.newBuilder().setName(name), ownMesh);
  }

  /**
   * Like {@link #join(Path, String, List)}, but if the participant had left the run, the run
   * returns to its last checkpoint.
   */
  public static Participant joinFromCheckpoint(Path results, String name, List<MeshPart> ownMesh) {
    return join(results, Join.newBuilder().setName(name).setFromCheckpoint(true), ownMesh);
  }

  private static Participant join(Path results, Join.Builder join, List<MeshPart> ownMesh) {
    Participant participant;
    try {
      participant = new Participant(Endpoint.await(results, PATIENCE));
    } catch (IOException problem) {
      throw new CouplingException(
          "cannot join the run in " + results + ": " + problem.getMessage(), problem);
    }
    try {
      participant.introduce(join, ownMesh);
      return participant;
    } catch (RuntimeException failure) {
      participant.close();
      throw failure;
    }
  }

  public int dimension() {
    return welcome.getDimension();
  }

  /** The step that the run goes on from: 0 at the start, later after a restart or a rejoin. */
  public long startStep() {
    return welcome.getStep();
  }

  /** The time of that step. */
  public double startTime() {
    return welcome.getTime();
  }

  /** The undisplaced coordinates of the points that fields are given at, point after point. */
  public double[] points() {
    return mesh.stream()
        .flatMap(part -> part.getCoordinatesList().stream())
        .mapToDouble(x -> x)
        .toArray();
  }

  /** The {@link #points} with their cells. */
  public List<MeshPart> mesh() {
    return List.copyOf(mesh);
  }

  /**
   * Calls the solver for each step until the run completes. Throws {@link CouplingException} if it
   * does not complete.
   */
  public void serve(Consumer<Step> solver) {
    serve(solver, step -> {});
  }

  /**
   * Like {@link #serve(Consumer)}, for a code that has its own state.
   *
   * @param saver is called with the number of the last solved step whenever the run writes a
   *     checkpoint of it
   */
  public void serve(Consumer<Step> solver, LongConsumer saver) {
    Map<String, List<FieldPart>> parts = new LinkedHashMap<>();
    for (ToParticipant message = receive(); !message.hasFinish(); message = receive()) {
      if (message.hasField()) {
        parts
            .computeIfAbsent(message.getField().getName(), name -> new ArrayList<>())
            .add(message.getField());
      } else if (message.hasSolve()) {
        Map<String, double[]> given = new LinkedHashMap<>();
        parts.forEach((name, list) -> given.put(name, FieldParts.join(list)));
        parts.clear();
        answer(new Step(message.getSolve(), given), solver);
      } else if (message.getAccept().getCheckpoint()) {
        saver.accept(message.getAccept().getStep());
      }
    }
  }

  @Override
  public void close() {
    try {
      call.halfClose();
      // Gives a last message, such as the reason for a failure, time to be sent.
      channel.shutdown().awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    } finally {
      channel.shutdownNow();
    }
  }

  private void introduce(Join.Builder join, List<MeshPart> ownMesh) {
    mesh.addAll(ownMesh);
    send(FromParticipant.newBuilder().setJoin(join));
    ownMesh.forEach(part -> send(FromParticipant.newBuilder().setMesh(part)));
    send(FromParticipant.newBuilder().setReady(Ready.getDefaultInstance()));
    ToParticipant message = receive();
    for (; message.hasMesh(); message = receive()) {
      mesh.add(message.getMesh());
    }
    welcome = message.getWelcome();
  }

  private void answer(Step step, Consumer<Step> solver) {
    try {
      solver.accept(step);
    } catch (RuntimeException thrown) {
      send(
          FromParticipant.newBuilder().setFailed(Failed.newBuilder().setReason(thrown.toString())));
      throw thrown;
    }
    if (step.failure != null) {
      send(FromParticipant.newBuilder().setFailed(step.failure));
      return;
    }
    step.provided.forEach(
        (name, values) ->
            FieldParts.split(
                name, values, part -> send(FromParticipant.newBuilder().setField(part))));
    send(FromParticipant.newBuilder().setSolved(Solved.newBuilder().setMaxStep(step.longestNext)));
  }

  /** If the run has ended meanwhile, the next read says why. */
  private void send(FromParticipant.Builder message) {
    try {
      var unused = call.write(message.build());
    } catch (StatusException ended) {
      // Its last message may still be waiting.
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CouplingException("interrupted", interrupted);
    }
  }

  private ToParticipant receive() {
    try {
      ToParticipant message = call.read();
      if (message == null || (message.hasFinish() && !message.getFinish().getCompleted())) {
        throw new CouplingException(
            "the run has failed" + (message == null ? "" : ": " + message.getFinish().getReason()),
            null);
      }
      return message;
    } catch (StatusException lost) {
      throw new CouplingException("lost the run: " + lost.getMessage(), lost);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CouplingException("interrupted", interrupted);
    }
  }
}
