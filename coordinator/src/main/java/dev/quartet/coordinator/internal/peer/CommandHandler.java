package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.util.List;
import java.util.Map;

/**
 * Carries out the coordinator's commands on one subsystem. {@link Command} describes each of them.
 */
public interface CommandHandler {
  Doubles initialise(Command.Initialise command);

  default Doubles evaluate(Command.Evaluate command) {
    throw onlySolves();
  }

  default Doubles keepJacobian(Command.KeepJacobian command) {
    throw onlySolves();
  }

  default Doubles multiply(Command.Multiply command) {
    throw onlySolves();
  }

  default Doubles relax(Command.Relax command) {
    throw onlySolves();
  }

  default Linearisation linearise(Command.Linearise command) {
    throw onlySolves();
  }

  default Doubles apply(Command.Apply command) {
    throw onlySolves();
  }

  Command.Solved solve(Command.Solve command);

  double responseTime(Command.ResponseTime command);

  default double stableStep(Command.StableStep command) {
    return Double.POSITIVE_INFINITY;
  }

  default Doubles applyEvents(Command.ApplyEvents command) {
    return Doubles.adopt();
  }

  Command.Advanced advance(Command.Advance command);

  Map<String, Double> measure(Command.Measure command);

  default Command.Diagnosis diagnose(Command.Diagnose command) {
    return new Command.Diagnosis(List.of());
  }

  SavedState save();

  boolean accept(Command.Accept command);

  void restore(Command.Restore command);

  Command.Solved derive(Command.Derive command);

  void rollBack();

  List<NodalField> sample(Command.Sample command);

  private static UnsupportedOperationException onlySolves() {
    return new UnsupportedOperationException("it can only solve");
  }
}
