package dev.quartet.coordinator.internal.checkpoint;

import dev.quartet.coordinator.internal.acceleration.Accelerator;
import dev.quartet.coordinator.internal.peer.Saved;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.stepping.March;
import dev.quartet.coordinator.internal.stepping.Snapshot;
import dev.quartet.coordinator.internal.stepping.WarningLog;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.run.Bookmark;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Memory;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.protocol.internal.wire.Kept;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a snapshot as the messages of checkpoint.proto, with its arrays in a packet, and back. */
public record SnapshotCodec(Packet packet) {

  /** Without the subsystems' shapes and the monitors' names, which the case knows. */
  Kept.Checkpoint.Builder encode(Snapshot snapshot) {
    Snapshot.Tally tally = snapshot.tally();
    Snapshot.Standing standing = snapshot.standing();
    Kept.Checkpoint.Builder message =
        Kept.Checkpoint.newBuilder()
            .setTime(tally.time())
            .setSeconds(tally.elapsed())
            .setSteps(tally.steps())
            .setRejectedSteps(tally.rejected())
            .setCouplingIterations(tally.iterations())
            .setLinearIterations(tally.linearIterations())
            .addAllMonitorValues(tally.monitors().values())
            .setStage(standing.stage())
            .setWaypoints(standing.waypoints())
            .setSolved(standing.solved())
            .putAllParameters(encode(snapshot.parameters()))
            .setValuesArray(packet.add(snapshot.values()))
            .setNoiseArray(packet.add(snapshot.noise()))
            .setOutput(encode(snapshot.output()));
    snapshot
        .warnings()
        .entries()
        .forEach(entry -> message.addWarnings(encode(entry.warning()).setStage(entry.stage())));
    standing.march().ifPresent(march -> message.setMarch(encode(march)));
    for (int i = 0; i < snapshot.subsystems().size(); i++) {
      message
          .addSubsystemsBuilder()
          .setSaved(encode(snapshot.subsystems().get(i)))
          .setSeconds(tally.seconds().get(i));
    }
    return message;
  }

  Snapshot decode(Kept.Checkpoint message) {
    Map<String, Double> monitors = new LinkedHashMap<>();
    IntStream.range(0, message.getMonitorValuesCount())
        .forEach(i -> monitors.put(message.getMonitorNames(i), message.getMonitorValues(i)));
    List<Kept.Subsystem> subsystems = message.getSubsystemsList();
    return new Snapshot(
        new Snapshot.Tally(
            message.getTime(),
            message.getSteps(),
            message.getRejectedSteps(),
            message.getCouplingIterations(),
            message.getLinearIterations(),
            Collections.unmodifiableMap(monitors),
            message.getSeconds(),
            subsystems.stream().map(Kept.Subsystem::getSeconds).toList()),
        new WarningLog(
            message.getWarningsList().stream()
                .map(warning -> new WarningLog.Entry(warning.getStage(), decode(warning)))
                .toList()),
        new Snapshot.Standing(
            message.getStage(),
            message.getWaypoints(),
            message.getSolved(),
            message.hasMarch() ? Optional.of(decode(message.getMarch())) : Optional.empty()),
        decode(message.getParametersMap()),
        packet.array(message.getValuesArray()),
        packet.array(message.getNoiseArray()),
        subsystems.stream().map(subsystem -> decode(subsystem.getSaved())).toList(),
        decode(message.getOutput()));
  }

  public static Map<String, Double> encode(Map<Scalar, Double> parameters) {
    return parameters.entrySet().stream()
        .collect(Collectors.toMap(entry -> entry.getKey().name(), Map.Entry::getValue));
  }

  public static Map<Scalar, Double> decode(Map<String, Double> parameters) {
    return parameters.entrySet().stream()
        .collect(
            Collectors.toUnmodifiableMap(entry -> new Scalar(entry.getKey()), Map.Entry::getValue));
  }

  public static Kept.Warning.Builder encode(Warning warning) {
    return Kept.Warning.newBuilder()
        .setTopic(warning.topic())
        .setSeverity(warning.severity())
        .setText(warning.text());
  }

  public static Warning decode(Kept.Warning message) {
    return new Warning(message.getTopic(), message.getSeverity(), message.getText());
  }

  public Kept.Saved encode(Saved saved) {
    Memory memory = saved.memory();
    Kept.Saved.Builder message =
        Kept.Saved.newBuilder()
            .setStateArray(packet.add(memory.state()))
            .setDuration(memory.duration())
            .setReversals(memory.reversals())
            .setLongestStep(saved.longestStep());
    new TreeMap<>(memory.stored())
        .forEach((key, values) -> message.putStoredArray(key, packet.add(values)));
    return message.build();
  }

  public Saved decode(Kept.Saved message) {
    Map<String, Doubles> stored = new HashMap<>();
    message.getStoredArrayMap().forEach((key, number) -> stored.put(key, packet.array(number)));
    return new Saved(
        new Memory(
            packet.array(message.getStateArray()),
            Map.copyOf(stored),
            message.getDuration(),
            message.getReversals()),
        message.getLongestStep());
  }

  private Kept.March encode(March march) {
    Kept.March.Builder message =
        Kept.March.newBuilder()
            .setStageStart(march.start())
            .setSteps(march.steps())
            .setFixedStep(march.fixedStep())
            .setNextStep(march.nextStep())
            .setJumps(march.jumps())
            .setStepsSinceStart(march.rhythm().stepsSinceStart())
            .setTrapezoidsInARow(march.rhythm().trapezoidsInARow())
            .setRinging(march.rhythm().ringing());
    march
        .history()
        .forEach(
            point ->
                message
                    .addHistoryBuilder()
                    .setTime(point.time())
                    .setValuesArray(packet.add(point.values())));
    message
        .getScalesBuilder()
        .setStartArray(packet.add(march.scales().start()))
        .putAllTravels(march.scales().travels());
    march.lore().ifPresent(lore -> message.setAccelerator(encode(lore)));
    return message.build();
  }

  private March decode(Kept.March message) {
    return new March(
        message.getStageStart(),
        message.getSteps(),
        message.getFixedStep(),
        message.getNextStep(),
        message.getJumps(),
        new March.Rhythm(
            message.getStepsSinceStart(), message.getTrapezoidsInARow(), message.getRinging()),
        message.getHistoryList().stream()
            .map(point -> new March.Point(point.getTime(), packet.array(point.getValuesArray())))
            .toList(),
        new March.Scales(
            packet.array(message.getScales().getStartArray()), message.getScales().getTravelsMap()),
        decode(message.getAccelerator()));
  }

  private Kept.Accelerator encode(Scheme.Lore lore) {
    Kept.Accelerator.Builder message =
        Kept.Accelerator.newBuilder()
            .addAllFields(lore.fields())
            .setLastDuration(lore.lastDuration())
            .setMethod(Types.label(lore.lessons().method()))
            .setFactor(lore.lessons().factor());
    for (Accelerator.Column column : lore.lessons().columns()) {
      message
          .addColumnsBuilder()
          .setResidualArray(packet.add(column.residual()))
          .setResultArray(packet.add(column.result()))
          .setAge(column.age());
    }
    return message.build();
  }

  private Optional<Scheme.Lore> decode(Kept.Accelerator message) {
    List<Accelerator.Column> columns =
        message.getColumnsList().stream()
            .map(
                column ->
                    new Accelerator.Column(
                        packet.array(column.getResidualArray()),
                        packet.array(column.getResultArray()),
                        column.getAge()))
            .toList();
    return Arrays.stream(Stage.Acceleration.values())
        .filter(method -> Types.label(method).equals(message.getMethod()))
        .findFirst()
        .map(
            method ->
                new Scheme.Lore(
                    message.getFieldsList(),
                    message.getLastDuration(),
                    new Accelerator.Lessons(method, message.getFactor(), columns)));
  }

  private static Kept.Output encode(Bookmark bookmark) {
    Kept.Output.Builder message =
        Kept.Output.newBuilder()
            .setMonitorRows(bookmark.monitorRows())
            .setConvergenceRows(bookmark.convergenceRows())
            .putAllProfileRows(bookmark.profileRows());
    bookmark
        .series()
        .forEach(
            (stem, series) ->
                message.putSeries(
                    stem,
                    Kept.Series.newBuilder()
                        .setFrames(series.frames())
                        .setLastTime(series.lastTime())
                        .setExodusRecords(series.exodusRecords())
                        .setExodusBytes(series.exodusBytes())
                        .setExodusVariables(series.exodusVariables())
                        .build()));
    return message.build();
  }

  private static Bookmark decode(Kept.Output message) {
    Map<String, Bookmark.Series> all = new HashMap<>();
    message
        .getSeriesMap()
        .forEach(
            (stem, series) ->
                all.put(
                    stem,
                    new Bookmark.Series(
                        series.getFrames(),
                        series.getLastTime(),
                        series.getExodusRecords(),
                        series.getExodusBytes(),
                        series.getExodusVariables())));
    return new Bookmark(
        message.getMonitorRows(),
        message.getConvergenceRows(),
        Map.copyOf(all),
        Map.copyOf(message.getProfileRowsMap()));
  }
}
