package dev.quartet.cli.internal;

import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;

/** Describes in text what a run of a case would do. */
final class PlanText {
  private PlanText() {}

  static List<String> of(Case plan) {
    List<String> lines = new ArrayList<>();
    if (!plan.title().isEmpty()) {
      lines.add(plan.title());
    }
    plan.warnings().forEach(warning -> lines.add("warning: " + warning));
    lines.add("Subsystems");
    for (SubsystemDescriptor descriptor : plan.descriptors()) {
      Domain domain = descriptor.domain();
      lines.add(
          "  "
              + descriptor.name()
              + (descriptor.physics().equals(descriptor.name())
                  ? ""
                  : " (" + descriptor.physics() + ")")
              + ": "
              + descriptor.fieldUnknowns()
              + " unknowns on "
              + domain.elements().count()
              + " elements in "
              + NamedParts.regionNames(domain));
    }
    List<String> wires =
        SubsystemDescriptor.wires(plan.descriptors()).stream()
            .map(
                connection ->
                    "  " + connection.from() + " -> " + connection.to() + ": " + connection.field())
            .toList();
    lines.add(wires.isEmpty() ? "No subsystem feeds another" : "Who feeds whom");
    lines.addAll(wires);
    lines.addAll(figures(plan));
    lines.add("Stages");
    plan.stages().forEach(stage -> lines.add("  " + describe(stage)));
    lines.add(
        "Memory: about "
            + Numbers.bytes(MemoryEstimate.bytes(plan))
            + ", of "
            + Numbers.bytes((double) Runtime.getRuntime().maxMemory())
            + " allowed");
    return lines;
  }

  static List<String> figures(Case plan) {
    return plan.descriptors().stream()
        .flatMap(
            descriptor ->
                descriptor.figures().entrySet().stream()
                    .map(
                        figure ->
                            descriptor.name()
                                + ": "
                                + figure.getKey().replace('_', ' ')
                                + " "
                                + Numbers.rounded(figure.getValue(), 2)))
        .toList();
  }

  private static String describe(Stage stage) {
    return Types.label(stage.scheme())
        + ", "
        + stage
            .time()
            .map(
                time ->
                    Types.label(time.method())
                        + " to t = "
                        + Numbers.brief(time.end())
                        + (time.tolerance().isPresent()
                            ? " in adaptive steps"
                            : " in steps of " + Numbers.brief(time.step())))
            .orElse("steady")
        + stage
            .continuation()
            .map(
                continuation ->
                    ", through "
                        + continuation.values().size()
                        + " values of "
                        + continuation.parameter().name())
            .orElse("");
  }
}
