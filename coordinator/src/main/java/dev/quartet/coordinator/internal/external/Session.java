package dev.quartet.coordinator.internal.external;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.internal.FieldParts;
import dev.quartet.protocol.v1.Accept;
import dev.quartet.protocol.v1.Solve;
import dev.quartet.protocol.v1.ToParticipant;
import dev.quartet.protocol.v1.Welcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The protocol steps with one participant, from the welcome message until its stream ends. */
final class Session {

  private final ParticipantStream stream;
  private final ExternalPort port;
  private final FieldExchange points;
  private int attempt;

  /** Waits for its mesh, and tells it of the last accepted step. */
  Session(ParticipantStream stream, ExternalPort port, long step, double time, Workers workers) {
    this.stream = stream;
    this.port = port;
    ParticipantMesh own = stream.awaitReady();
    try {
      points = new FieldExchange(port, own, workers);
    } catch (BadMesh fault) {
      throw stream.fail("sent a mesh that cannot be used: " + fault.reason());
    }
    if (own.isEmpty()) {
      sendMesh(port.space());
    }
    stream.send(
        ToParticipant.newBuilder()
            .setWelcome(
                Welcome.newBuilder()
                    .setDimension(port.space().mesh().dimension())
                    .setPointCount(points.pointCount())
                    .addAllReads(names(port.reads()))
                    .addAllProvides(names(port.provides()))
                    .setStep(step)
                    .setTime(time)));
  }

  /** The fields of the answer are on the case's nodes. */
  ParticipantStream.Answer solve(long step, Interval interval, Doubles state) {
    for (ExternalPort.ExchangedField traded : port.reads()) {
      double[] values = new double[traded.field().size()];
      state.copyTo(traded.offset(), values, 0, values.length);
      FieldParts.split(
          traded.field().name(),
          points.toParticipant(traded, values),
          part -> stream.send(ToParticipant.newBuilder().setField(part)));
    }
    Map<String, Integer> sizes = new LinkedHashMap<>();
    port.provides()
        .forEach(
            traded ->
                sizes.put(
                    traded.field().name(),
                    Math.multiplyExact(points.pointCount(), traded.field().components())));
    ParticipantStream.Answer answer =
        stream.solve(
            ToParticipant.newBuilder()
                .setSolve(
                    Solve.newBuilder()
                        .setStep(step)
                        .setAttempt(++attempt)
                        .setTimeStart(interval.start())
                        .setTimeEnd(interval.end())),
            sizes);
    if (answer.refusal().isEmpty()) {
      port.provides()
          .forEach(
              traded ->
                  answer
                      .fields()
                      .computeIfPresent(
                          traded.field().name(),
                          (name, values) -> points.fromParticipant(traded, values)));
    } else if (!interval.passesTime()) {
      throw stream.fail("asked for a shorter step where no time passes: " + answer.refusal().get());
    }
    return answer;
  }

  void accept(Command.Accept command) {
    ToParticipant.Builder message =
        ToParticipant.newBuilder()
            .setAccept(
                Accept.newBuilder().setStep(command.step()).setCheckpoint(command.checkpoint()));
    if (command.last()) {
      stream.release(message);
    } else {
      stream.send(message);
    }
    attempt = 0;
  }

  private static List<String> names(List<ExternalPort.ExchangedField> fields) {
    return fields.stream().map(traded -> traded.field().name()).toList();
  }

  private void sendMesh(Space space) {
    MeshParts.of(space, part -> stream.send(ToParticipant.newBuilder().setMesh(part)));
  }
}
