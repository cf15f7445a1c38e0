package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Equations R(t, x, dx/dt, inputs) = 0 and what can be measured of their solution. It is plain Java
 * with one owner, and keeps no state of the run: that arrives in each {@link TrialState}.
 */
public interface Subsystem {
  /** The unknowns at the start. For a steady stage it may be a guess of the subsystem's own. */
  double[] initial(Interval at, boolean steady);

  /** The unknowns at the end of an interval, if they are known without solving. */
  default Optional<double[]> prescribedValues(TrialState trial) {
    return Optional.empty();
  }

  double[] residual(TrialState trial);

  /** The derivative of the residual by every entry of the state, inputs too. */
  SparseMatrix jacobian(TrialState trial);

  /** The bodies whose balance has replaced an equation in the latest Jacobian. */
  default List<FloatingBody> floatingBodies() {
    return List.of();
  }

  /** The part of that derivative which the matrix leaves out, times a change of the unknowns. */
  default double[] matrixFreeTimes(Doubles direction) {
    return new double[direction.size()];
  }

  /** The longest step that it could take explicitly from a state. */
  default double stableStep(TrialState trial) {
    return Double.POSITIVE_INFINITY;
  }

  /** The memory to start the next step from, if it changes at a stroke, as when elements die. */
  default Optional<SubsystemHistory> applyEvents(TrialState settled) {
    return Optional.empty();
  }

  /** By how many times an interval was too long for something in it, such as an ignition. */
  default double stepSizeRatio(TrialState trial) {
    return 0;
  }

  /** Ends an interval at its solution. A steady result is one whose interval is settled. */
  SubsystemHistory advance(TrialState trial);

  /** Brings what it keeps only for speed, such as view factors, in line with a memory. */
  default void resume(SubsystemHistory history) {}

  /**
   * Throws {@link BadInput} if something that no field affects, such as a load, is out of bounds.
   */
  void verifyData(TrialState trial);

  /** Throws {@link BadInput} if a solution takes a property or a table out of bounds. */
  void verifySolution(TrialState trial);

  /** The reasons to doubt a solution. A {@code result} ends a stage or is at an output time. */
  default List<Warning> diagnose(TrialState trial, boolean result) {
    return List.of();
  }

  /** The derived fields of the blueprint, one after another. */
  double[] derive(TrialState trial);

  /** The monitors that this subsystem works out, by name. */
  Map<String, Double> measure(TrialState trial);

  /** What goes into the result files. */
  List<NodalField> fields(TrialState trial);
}
