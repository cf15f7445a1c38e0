package dev.quartet.coordinator.internal.stepping;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.scheme.Network;
import dev.quartet.model.internal.run.Progress;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.OutputPlan;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.solve.Change;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps the count of a run, and tells the observer of everything that is accepted. */
final class Ledger {
  /** A length, and the subsystem that sets it. */
  record StepLimit(double length, String setter) {}

  private final Case plan;
  private final Network network;
  private final RunObserver observer;
  private double time;
  private long steps;
  private long rejected;
  private long iterations;
  private Map<String, Double> monitors = Map.of();
  private int stage;
  private double doneInStage;
  private double stepLength;
  private StepLimit stepLimit = new StepLimit(Double.POSITIVE_INFINITY, "");

  Ledger(Case plan, Network network, RunObserver observer) {
    this.plan = plan;
    this.network = network;
    this.observer = observer;
  }

  double time() {
    return time;
  }

  long iterations() {
    return iterations;
  }

  void beginStage(int index) {
    stage = index;
    attempting(0, 0);
  }

  /** Says how much of the stage is done, and how long the step being tried is. */
  void attempting(double done, double length) {
    doneInStage = done;
    stepLength = length;
  }

  void iterated(Change change) {
    iterations++;
    observer.progressed(
        new Progress(
            (stage + doneInStage) / plan.stages().size(),
            time,
            stepLength,
            steps,
            iterations,
            change.relative()));
  }

  void note(String remark) {
    observer.noted(remark);
  }

  /** Takes the state that was last advanced to as the start of the run. */
  void acceptStart(Interval at) {
    commit(0, false);
    if (plan.output().fields()) {
      sample(at, measure(at, false));
    }
  }

  /** Takes the state that was last advanced to as a result. */
  void accept(Interval interval, boolean endsStage, boolean outputDue) {
    Interval at = interval.settled();
    Map<String, Double> measured = measure(at, true);
    commit(steps + 1, endsStage && stage + 1 == plan.stages().size());
    steps++;
    time = interval.end();
    monitors = measured;
    observer.accepted(time, monitors);
    if (plan.output().fields()
        && (endsStage
            || outputDue
            || plan.output().every().stream().anyMatch(every -> steps % every == 0))) {
      sample(at, measured);
    }
  }

  OutputPlan output() {
    return plan.output();
  }

  private Map<String, Double> measure(Interval at, boolean solved) {
    Map<String, Double> measured = new HashMap<>();
    network.askAll(station -> new Command.Measure(at, solved)).forEach(measured::putAll);
    Map<String, Double> ordered = new LinkedHashMap<>();
    plan.monitors().forEach(name -> ordered.put(name, requireNonNull(measured.get(name))));
    return Collections.unmodifiableMap(ordered);
  }

  /** The longest step that every subsystem can take next. */
  StepLimit stepLimit() {
    return stepLimit;
  }

  private void commit(long step, boolean last) {
    List<Double> limits = network.askAll(station -> new Command.Accept(step, last));
    stepLimit =
        new StepLimit(
            Collections.min(limits),
            network.stations().get(limits.indexOf(Collections.min(limits))).name());
  }

  void reject() {
    rejected++;
    network.askAll(station -> new Command.RollBack());
  }

  Summary summary() {
    Map<String, Summary.Effort> efforts = new LinkedHashMap<>();
    network
        .stations()
        .forEach(
            station ->
                efforts.put(
                    station.name(),
                    new Summary.Effort(
                        station.blueprint().fieldUnknowns(),
                        station.peer().seconds(),
                        station.blueprint().figures())));
    return new Summary(time, steps, rejected, iterations, monitors, efforts);
  }

  private void sample(Interval at, Map<String, Double> measured) {
    Iterator<List<NodalField>> answers =
        network.askAll(station -> new Command.Sample(at)).iterator();
    Map<String, List<NodalField>> fields = new LinkedHashMap<>();
    network.stations().forEach(station -> fields.put(station.name(), answers.next()));
    observer.sampled(time, fields, measured);
  }
}
