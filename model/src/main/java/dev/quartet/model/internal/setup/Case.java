package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import java.util.List;
import java.util.Map;

/**
 * A case that has passed every check. It can be run once.
 *
 * @param parameters the starting values of those that a continuation varies
 * @param monitors their names, in the order written
 */
public record Case(
    String title,
    List<SubsystemInstance> instances,
    double start,
    List<Stage> stages,
    Map<Scalar, Double> parameters,
    List<String> monitors,
    OutputPlan output,
    List<Problem> warnings) {
  public boolean hasExternal() {
    return descriptors().stream().anyMatch(SubsystemDescriptor::external);
  }

  public List<SubsystemDescriptor> descriptors() {
    return instances.stream().map(SubsystemInstance::descriptor).toList();
  }
}
