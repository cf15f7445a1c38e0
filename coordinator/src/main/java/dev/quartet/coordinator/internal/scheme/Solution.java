package dev.quartet.coordinator.internal.scheme;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.numerics.internal.algebra.Segment;

/**
 * The unknowns of all subsystems, with the roundoff level of each field. It is mutable, and only
 * the stepping thread uses it.
 */
public final class Solution {
  private final double[] values;
  private final double[] noise;

  Solution(double[] values, double[] noise) {
    this.values = values;
    this.noise = noise;
  }

  public double[] values() {
    return values;
  }

  public double[] noise() {
    return noise;
  }

  public Solution copy() {
    return new Solution(values.clone(), noise.clone());
  }

  public void set(Solution other) {
    System.arraycopy(other.values, 0, values, 0, values.length);
    System.arraycopy(other.noise, 0, noise, 0, noise.length);
  }

  /** Takes the unknowns and derived fields of one subsystem from the values of all. */
  public void set(CoupledSystem.Handle subsystem, double[] all) {
    int size =
        subsystem.descriptor().unknowns()
            + subsystem.descriptor().derived().stream().mapToInt(Segment::size).sum();
    System.arraycopy(all, subsystem.offset(), values, subsystem.offset(), size);
  }

  void set(CoupledSystem.Handle subsystem, Command.Solved solved) {
    solved.unknowns().copyTo(values, subsystem.offset());
    solved.noise().copyTo(noise, subsystem.firstSegment());
  }
}
