package dev.quartet.coordinator.internal.external;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Host;
import dev.quartet.coordinator.internal.peer.SubsystemHost;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Port;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Roundoff;
import dev.quartet.numerics.internal.solve.SolveFailure;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.protocol.internal.FieldParts;
import dev.quartet.protocol.v1.Accept;
import dev.quartet.protocol.v1.MeshPart;
import dev.quartet.protocol.v1.Solve;
import dev.quartet.protocol.v1.ToParticipant;
import dev.quartet.protocol.v1.Welcome;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A subsystem with a gRPC stream behind it. It can solve, but not linearise. */
final class ExternalHost implements Host {
  private static final int CELLS_PER_PART = 4096;

  private final Blueprint blueprint;
  private final Port port;
  private final Link link;
  private final Workers workers;

  /** Keeps the fields between solves, for monitors and results. */
  private final Host keeper;

  private @Nullable Exchange exchange;
  private long step;
  private int attempt;
  private double longestNext;

  ExternalHost(Member member, Link link, Workers workers) {
    blueprint = member.blueprint();
    port = member.port().orElseThrow();
    this.link = link;
    this.workers = workers;
    keeper = new SubsystemHost(member, workers);
  }

  @Override
  public Doubles initialise(Command.Initialise command) {
    OwnMesh own = link.awaitReady(port.joinTimeout());
    try {
      exchange = new Exchange(port, own, workers);
    } catch (BadMesh fault) {
      throw link.fail("sent a mesh that cannot be used: " + fault.reason());
    }
    if (own.isEmpty()) {
      sendMesh(port.space());
    }
    link.send(
        ToParticipant.newBuilder()
            .setWelcome(
                Welcome.newBuilder()
                    .setDimension(port.space().mesh().dimension())
                    .setPointCount(exchange.pointCount())
                    .addAllReads(names(port.reads()))
                    .addAllProvides(names(port.provides()))));
    step = command.steady() ? 1 : 0;
    return keeper.initialise(command);
  }

  @Override
  public Command.Solved solve(Command.Solve command) {
    Exchange points = requireNonNull(exchange);
    for (Port.Traded traded : port.reads()) {
      double[] values = new double[traded.field().size()];
      command.state().copyTo(traded.offset(), values, 0, values.length);
      FieldParts.split(
          traded.field().name(),
          points.toParticipant(traded, values),
          part -> link.send(ToParticipant.newBuilder().setField(part)));
    }
    Interval interval = command.interval();
    Map<String, Integer> sizes = new LinkedHashMap<>();
    port.provides()
        .forEach(
            traded ->
                sizes.put(
                    traded.field().name(),
                    Math.multiplyExact(points.pointCount(), traded.field().components())));
    Link.Answer answer =
        link.solve(
            ToParticipant.newBuilder()
                .setSolve(
                    Solve.newBuilder()
                        .setStep(step)
                        .setAttempt(++attempt)
                        .setTimeStart(interval.start())
                        .setTimeEnd(interval.end())),
            sizes);
    if (answer.refusal().isPresent()) {
      if (!interval.passesTime()) {
        throw link.fail("asked for a shorter step where no time passes: " + answer.refusal().get());
      }
      throw new SolveFailure(
          "the participant " + blueprint.name() + " refused the step: " + answer.refusal().get(),
          true);
    }
    longestNext = answer.longestNext();
    List<double[]> fields =
        port.provides().stream()
            .map(
                traded ->
                    points.fromParticipant(
                        traded, requireNonNull(answer.fields().get(traded.field().name()))))
            .toList();
    double[] unknowns =
        fields.size() == 1
            ? fields.get(0)
            : Doubles.join(fields.stream().map(Doubles::adopt).toList());
    return new Command.Solved(
        Doubles.adopt(unknowns),
        Doubles.adopt(
            blueprint.segments().stream()
                .mapToDouble(segment -> Roundoff.of(segment, unknowns))
                .toArray()));
  }

  @Override
  public double accept(Command.Accept command) {
    keeper.accept(command);
    ToParticipant.Builder message =
        ToParticipant.newBuilder().setAccept(Accept.newBuilder().setStep(command.step()));
    if (command.last()) {
      link.release(message);
    } else {
      link.send(message);
    }
    step = command.step() + 1;
    attempt = 0;
    return longestNext > 0 ? longestNext : Double.POSITIVE_INFINITY;
  }

  @Override
  public Command.Solved derive(Command.Derive command) {
    return keeper.derive(command);
  }

  @Override
  public double pace(Command.Pace command) {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean advance(Command.Advance command) {
    return keeper.advance(command);
  }

  @Override
  public Map<String, Double> measure(Command.Measure command) {
    return keeper.measure(command);
  }

  @Override
  public void rollBack() {
    keeper.rollBack();
  }

  @Override
  public List<NodalField> sample(Command.Sample command) {
    return keeper.sample(command);
  }

  private static List<String> names(List<Port.Traded> fields) {
    return fields.stream().map(traded -> traded.field().name()).toList();
  }

  private void sendMesh(Space space) {
    for (int first = 0; first < space.size(); first += FieldParts.VALUES_PER_PART) {
      MeshPart.Builder part = MeshPart.newBuilder();
      IntStream.range(first, Math.min(space.size(), first + FieldParts.VALUES_PER_PART))
          .forEach(index -> Arrays.stream(space.point(index)).forEach(part::addCoordinates));
      link.send(ToParticipant.newBuilder().setMesh(part));
    }
    int[] ids = space.cells().toArray();
    for (int first = 0; first < ids.length; first += CELLS_PER_PART) {
      Map<ElementType, dev.quartet.protocol.v1.Cells.Builder> byType =
          new EnumMap<>(ElementType.class);
      for (int i = first; i < Math.min(ids.length, first + CELLS_PER_PART); i++) {
        Cell cell = space.cell(ids[i]);
        var cells =
            byType.computeIfAbsent(
                cell.type(),
                type -> dev.quartet.protocol.v1.Cells.newBuilder().setVtkType(type.vtkType()));
        Arrays.stream(cell.type().vtkOrder())
            .forEach(local -> cells.addPoints(space.indexAt(cell.node(local))));
      }
      MeshPart.Builder part = MeshPart.newBuilder();
      byType.values().forEach(part::addCells);
      link.send(ToParticipant.newBuilder().setMesh(part));
    }
  }
}
