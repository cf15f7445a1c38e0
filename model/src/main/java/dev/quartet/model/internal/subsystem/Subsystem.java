package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Equations R(t, x, dx/dt, inputs) = 0, and what can be measured of their solution. It is plain
 * Java with one owner. It keeps no state of the run, since that arrives in each {@link TrialState}.
 */
public interface Subsystem {
  /** The unknowns at the start. For a steady stage it may be a guess of the subsystem's own. */
  double[] initial(Interval at, boolean steady);

  /** The unknowns at the end of an interval, if they are known without solving. */
  default Optional<double[]> prescribedValues(TrialState trial) {
    return Optional.empty();
  }

  double[] residual(TrialState trial);

  /** The derivative of the residual with respect to the whole state, inputs included. */
  SparseMatrix jacobian(TrialState trial);

  /** The bodies whose balance has replaced an equation in the latest Jacobian. */
  default List<FloatingBody> floatingBodies() {
    return List.of();
  }

  /** The matrix-free part of that derivative, times a change of the unknowns. */
  default double[] matrixFreeTimes(Doubles direction) {
    return new double[direction.size()];
  }

  /** The longest step that it could take explicitly from a state. */
  default double stableStep(TrialState trial) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * Applies discrete events, such as element death. Returns the history to start the next step
   * from, or empty if there were none.
   */
  default Optional<SubsystemHistory> applyEvents(TrialState settled) {
    return Optional.empty();
  }

  /**
   * An interval's length over the longest that the internal variables allow, as during an ignition.
   */
  default double stepSizeRatio(TrialState trial) {
    return 0;
  }

  /**
   * Ends an interval at its solution, and returns the new history. For a steady result the interval
   * is {@link Interval#settled settled}.
   */
  SubsystemHistory advance(TrialState trial);

  /** Brings its caches, such as view factors, in line with a history that has been restored. */
  default void resume(SubsystemHistory history) {}

  /**
   * Throws {@link BadInput} if something that no field affects, such as a load, is out of bounds.
   */
  void verifyData(TrialState trial);

  /** Throws {@link BadInput} if a solution takes a property or a table out of bounds. */
  void verifySolution(TrialState trial);

  /**
   * The warnings about a solution. A {@code result} is one that ends a stage or is at an output
   * time.
   */
  default List<Warning> diagnose(TrialState trial, boolean result) {
    return List.of();
  }

  /** The derived fields of its {@link SubsystemDescriptor}, one after another. */
  double[] derive(TrialState trial);

  /** The monitors that this subsystem works out, by name. */
  Map<String, Double> measure(TrialState trial);

  /** What goes into the result files. */
  List<NodalField> fields(TrialState trial);

  /**
   * Those of its fields that are unknowns. It evaluates no equation, so any thread may call it,
   * even while the owner is solving.
   */
  default List<NodalField> unknownFields(Doubles unknowns) {
    return List.of();
  }
}
