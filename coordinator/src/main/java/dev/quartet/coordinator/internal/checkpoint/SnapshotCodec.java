package dev.quartet.coordinator.internal.checkpoint;

import dev.quartet.coordinator.internal.acceleration.Accelerator;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.coordinator.internal.scheme.Scheme;
import dev.quartet.coordinator.internal.stepping.IntegratorState;
import dev.quartet.coordinator.internal.stepping.Snapshot;
import dev.quartet.coordinator.internal.stepping.WarningLog;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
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

/**
 * Converts between a {@link Snapshot} and the messages of checkpoint.proto. Arrays go into the
 * packet.
 */
public record SnapshotCodec(Packet packet) {

  /** The caller adds the subsystems' shapes and the monitors' names. */
  Kept.Checkpoint.Builder encode(Snapshot snapshot) {
    Snapshot.Counters counters = snapshot.counters();
    Snapshot.StagePosition position = snapshot.position();
    Kept.Checkpoint.Builder message =
        Kept.Checkpoint.newBuilder()
            .setTime(counters.time())
            .setSeconds(counters.elapsed())
            .setSteps(counters.steps())
            .setRejectedSteps(counters.rejected())
            .setCouplingIterations(counters.iterations())
            .setLinearIterations(counters.linearIterations())
            .addAllMonitorValues(counters.monitors().values())
            .setStage(position.stage())
            .setWaypoints(position.waypoints())
            .setSolved(position.solved())
            .putAllParameters(encode(snapshot.parameters()))
            .setValuesArray(packet.add(snapshot.values()))
            .setNoiseArray(packet.add(snapshot.noise()))
            .setOutput(encode(snapshot.output()));
    snapshot
        .warnings()
        .entries()
        .forEach(entry -> message.addWarnings(encode(entry.warning()).setStage(entry.stage())));
    position
        .integratorState()
        .ifPresent(integratorState -> message.setMarch(encode(integratorState)));
    for (int i = 0; i < snapshot.subsystems().size(); i++) {
      message
          .addSubsystemsBuilder()
          .setSaved(encode(snapshot.subsystems().get(i)))
          .setSeconds(counters.seconds().get(i));
    }
    return message;
  }

  Snapshot decode(Kept.Checkpoint message) {
    Map<String, Double> monitors = new LinkedHashMap<>();
    IntStream.range(0, message.getMonitorValuesCount())
        .forEach(i -> monitors.put(message.getMonitorNames(i), message.getMonitorValues(i)));
    List<Kept.Subsystem> subsystems = message.getSubsystemsList();
    return new Snapshot(
        new Snapshot.Counters(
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
        new Snapshot.StagePosition(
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

  public Kept.Saved encode(SavedState saved) {
    SubsystemHistory history = saved.history();
    Kept.Saved.Builder message =
        Kept.Saved.newBuilder()
            .setStateArray(packet.add(history.state()))
            .setDuration(history.duration())
            .setReversals(history.reversals())
            .setLongestStep(saved.longestStep());
    new TreeMap<>(history.stored())
        .forEach((key, values) -> message.putStoredArray(key, packet.add(values)));
    return message.build();
  }

  public SavedState decode(Kept.Saved message) {
    Map<String, Doubles> stored = new HashMap<>();
    message.getStoredArrayMap().forEach((key, number) -> stored.put(key, packet.array(number)));
    return new SavedState(
        new SubsystemHistory(
            packet.array(message.getStateArray()),
            Map.copyOf(stored),
            message.getDuration(),
            message.getReversals()),
        message.getLongestStep());
  }

  private Kept.March encode(IntegratorState integratorState) {
    Kept.March.Builder message =
        Kept.March.newBuilder()
            .setStageStart(integratorState.start())
            .setSteps(integratorState.steps())
            .setFixedStep(integratorState.fixedStep())
            .setNextStep(integratorState.nextStep())
            .setJumps(integratorState.jumps())
            .setStepsSinceStart(integratorState.ruleHistory().stepsSinceStart())
            .setTrapezoidsInARow(integratorState.ruleHistory().trapezoidsInARow())
            .setRinging(integratorState.ruleHistory().oscillating());
    integratorState
        .history()
        .forEach(
            point ->
                message
                    .addHistoryBuilder()
                    .setTime(point.time())
                    .setValuesArray(packet.add(point.values())));
    message
        .getScalesBuilder()
        .setStartArray(packet.add(integratorState.scales().start()))
        .putAllTravels(integratorState.scales().excursions());
    integratorState
        .acceleratorStates()
        .forEach(acceleratorState -> message.addAccelerators(encode(acceleratorState)));
    return message.build();
  }

  private IntegratorState decode(Kept.March message) {
    return new IntegratorState(
        message.getStageStart(),
        message.getSteps(),
        message.getFixedStep(),
        message.getNextStep(),
        message.getJumps(),
        new IntegratorState.RuleHistory(
            message.getStepsSinceStart(), message.getTrapezoidsInARow(), message.getRinging()),
        message.getHistoryList().stream()
            .map(
                point ->
                    new IntegratorState.Point(
                        point.getTime(), packet.array(point.getValuesArray())))
            .toList(),
        new IntegratorState.Scales(
            packet.array(message.getScales().getStartArray()), message.getScales().getTravelsMap()),
        message.getAcceleratorsList().stream().flatMap(each -> decode(each).stream()).toList());
  }

  private Kept.Accelerator encode(Scheme.AcceleratorState acceleratorState) {
    Kept.Accelerator.Builder message =
        Kept.Accelerator.newBuilder()
            .addAllFields(acceleratorState.fields())
            .setLastDuration(acceleratorState.lastDuration())
            .setMethod(Types.label(acceleratorState.history().method()))
            .setFactor(acceleratorState.history().factor());
    for (Accelerator.Column column : acceleratorState.history().columns()) {
      message
          .addColumnsBuilder()
          .setResidualArray(packet.add(column.residual()))
          .setResultArray(packet.add(column.result()))
          .setAge(column.age());
    }
    return message.build();
  }

  private Optional<Scheme.AcceleratorState> decode(Kept.Accelerator message) {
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
                new Scheme.AcceleratorState(
                    message.getFieldsList(),
                    message.getLastDuration(),
                    new Accelerator.History(method, message.getFactor(), columns)));
  }

  private static Kept.Output encode(OutputPosition outputPosition) {
    Kept.Output.Builder message =
        Kept.Output.newBuilder()
            .setMonitorRows(outputPosition.monitorRows())
            .setConvergenceRows(outputPosition.convergenceRows())
            .putAllProfileRows(outputPosition.profileRows());
    outputPosition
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

  private static OutputPosition decode(Kept.Output message) {
    Map<String, OutputPosition.Series> all = new HashMap<>();
    message
        .getSeriesMap()
        .forEach(
            (stem, series) ->
                all.put(
                    stem,
                    new OutputPosition.Series(
                        series.getFrames(),
                        series.getLastTime(),
                        series.getExodusRecords(),
                        series.getExodusBytes(),
                        series.getExodusVariables())));
    return new OutputPosition(
        message.getMonitorRows(),
        message.getConvergenceRows(),
        Map.copyOf(all),
        Map.copyOf(message.getProfileRowsMap()));
  }
}
