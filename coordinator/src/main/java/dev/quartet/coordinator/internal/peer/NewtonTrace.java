package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Follows one nonlinear solve: reports its iteration and residual, and keeps its last iterate. */
public final class NewtonTrace {
  /** Where the nonlinear solves of a run report to, from whichever thread they run on. */
  public record Sink(Consumer<String> activity, LastIterate lastIterate) {
    public static Sink unobserved() {
      return new Sink(activity -> {}, new LastIterate());
    }
  }

  private final Sink sink;
  private final List<SubsystemDescriptor> subsystems;
  private final String solving;
  private final String method;
  private int iteration = 1;

  /** The unknowns of the subsystems follow one another in the solve's vector. */
  public NewtonTrace(Sink sink, List<SubsystemDescriptor> subsystems, SolverSettings settings) {
    this.sink = sink;
    this.subsystems = subsystems;
    solving =
        subsystems.stream()
            .map(SubsystemDescriptor::name)
            .collect(Collectors.joining(", ", "solving ", ""));
    method = settings.phases().equals(NonlinearPhase.USUAL) ? "Newton" : "nonlinear";
    sink.activity.accept(solving);
  }

  /** An iteration has computed its correction. */
  public void iterated() {
    iteration++;
  }

  /** The solve goes on from an iterate. */
  public void reached(double[] unknowns, double[] residual) {
    double norm = Math.sqrt(Vectors.dot(residual, residual));
    if (Double.isFinite(norm)) {
      sink.activity.accept(
          solving
              + ": "
              + method
              + " iteration "
              + iteration
              + ", residual "
              + Numbers.rounded(norm, 2));
      keep(unknowns);
    }
  }

  /** Keeps an iterate, or the solution. */
  public void keep(double[] unknowns) {
    int offset = 0;
    for (SubsystemDescriptor subsystem : subsystems) {
      sink.lastIterate.set(subsystem, unknowns, offset);
      offset += subsystem.unknowns();
    }
  }
}
