package dev.quartet.coordinator.internal.scheme;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.function.Consumer;

/**
 * Solves the components of a {@link FieldGraph} once each, in topological order. No component reads
 * a later one, so this solves the whole system.
 */
record ComponentSequence(List<Scheme> components) implements Scheme {
  @Override
  public void solve(
      Interval interval,
      Solution solution,
      SolverSettings settings,
      Consumer<RelativeChange> observer) {
    components.forEach(component -> component.solve(interval, solution, settings, observer));
  }

  @Override
  public boolean iterates() {
    return components.stream().allMatch(Scheme::iterates);
  }

  @Override
  public List<AcceleratorState> acceleratorStates() {
    return components.stream()
        .flatMap(component -> component.acceleratorStates().stream())
        .toList();
  }

  @Override
  public void restore(AcceleratorState acceleratorState) {
    components.forEach(component -> component.restore(acceleratorState));
  }
}
