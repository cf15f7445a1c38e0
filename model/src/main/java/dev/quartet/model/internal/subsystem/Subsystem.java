package dev.quartet.model.internal.subsystem;

import dev.quartet.numerics.internal.solve.FloatingBody;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Equations R(t, x, dx/dt, inputs) = 0 and what can be measured of their solution. It is plain Java
 * with one owner, and keeps no state of the run: that arrives in each {@link Moment}.
 */
public interface Subsystem {
  /** The unknowns at the start. For a steady stage it may be a guess of the subsystem's own. */
  double[] initial(Interval at, boolean steady);

  /** The unknowns at the end of an interval, if they are known without solving. */
  default Optional<double[]> known(Moment moment) {
    return Optional.empty();
  }

  double[] residual(Moment moment);

  /** The derivative of the residual by every entry of the state, inputs too. */
  SparseMatrix jacobian(Moment moment);

  /** The bodies whose balance has replaced an equation in the latest Jacobian. */
  default List<FloatingBody> floatingBodies() {
    return List.of();
  }

  /** The part of that derivative which the matrix leaves out, times a change of the unknowns. */
  default double[] unassembledTimes(Doubles direction) {
    return new double[direction.size()];
  }

  /** The longest step that it could take explicitly from a state. */
  default double stableStep(Moment moment) {
    return Double.POSITIVE_INFINITY;
  }

  /** The memory to start the next step from, if it changes at a stroke, as when elements die. */
  default Optional<Memory> upheaval(Moment settled) {
    return Optional.empty();
  }

  /** By how many times an interval was too long for something in it, such as an ignition. */
  default double overreach(Moment moment) {
    return 0;
  }

  /** Ends an interval at its solution. A steady result is one whose interval is settled. */
  Memory advance(Moment moment);

  /** Brings what it keeps only for speed, such as view factors, in line with a memory. */
  default void resume(Memory memory) {}

  /**
   * Throws {@link BadInput} if something that no field affects, such as a load, is out of bounds.
   */
  void verifyData(Moment moment);

  /** Throws {@link BadInput} if a solution takes a property or a table out of bounds. */
  void verifySolution(Moment moment);

  /** The reasons to doubt a solution. A {@code result} ends a stage or is at an output time. */
  default List<Warning> diagnose(Moment moment, boolean result) {
    return List.of();
  }

  /** The derived fields of the blueprint, one after another. */
  double[] derive(Moment moment);

  /** The monitors that this subsystem works out, by name. */
  Map<String, Double> measure(Moment moment);

  /** What goes into the result files. */
  List<NodalField> fields(Moment moment);
}
