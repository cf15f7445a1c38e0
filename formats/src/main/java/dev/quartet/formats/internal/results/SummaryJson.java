package dev.quartet.formats.internal.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Writes summary.json, which tells other programs how a run ended. */
final class SummaryJson {
  static final String NAME = "summary.json";
  private static final int VERSION = 1;

  private SummaryJson() {}

  static void write(
      ResultsFolder folder,
      String title,
      List<SubsystemDescriptor> descriptors,
      Summary summary,
      Provenance provenance,
      Optional<String> failure,
      List<String> unconverged) {
    folder.write(
        NAME,
        out -> {
          try (JsonGenerator json =
              new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("format_version", VERSION);
            json.writeStringField("status", failure.isEmpty() ? "completed" : "failed");
            if (failure.isPresent()) {
              json.writeStringField("error", failure.get());
            }
            if (!unconverged.isEmpty()) {
              json.writeArrayFieldStart("unconverged");
              for (String file : unconverged) {
                json.writeString(file);
              }
              json.writeEndArray();
            }
            json.writeStringField("title", title);
            json.writeNumberField("time", summary.time());
            json.writeNumberField("seconds", summary.seconds());
            json.writeNumberField("steps", summary.steps());
            json.writeNumberField("rejected_steps", summary.rejectedSteps());
            json.writeNumberField("coupling_iterations", summary.couplingIterations());
            json.writeNumberField("linear_iterations", summary.linearIterations());
            if (summary.stoppedBy().isPresent()) {
              json.writeStringField("stopped_by", summary.stoppedBy().get());
            }
            json.writeArrayFieldStart("warnings");
            for (String warning : summary.warnings()) {
              json.writeString(warning);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("solver_fallbacks");
            for (String fallback : summary.solverFallbacks()) {
              json.writeString(fallback);
            }
            json.writeEndArray();
            writeNumbers(json, "monitors", summary.monitors());
            writeSubsystems(json, summary.subsystems());
            writeWires(json, descriptors);
            writeBudgets(json, summary.subsystems());
            provenance.writeTo(json);
            json.writeEndObject();
            json.writeRaw('\n');
          }
        });
  }

  /** Whether a folder holds the summary of a run that completed. */
  static boolean saysCompleted(Path folder) throws IOException {
    return Files.exists(folder.resolve(NAME))
        && TextFile.decode(Files.readAllBytes(folder.resolve(NAME)))
            .contains("\"status\" : \"completed\"");
  }

  private static void writeNumbers(JsonGenerator json, String name, Map<String, Double> numbers)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, Double> number : numbers.entrySet()) {
      if (Double.isFinite(number.getValue())) {
        json.writeNumberField(number.getKey(), number.getValue());
      } else {
        json.writeNullField(number.getKey());
      }
    }
    json.writeEndObject();
  }

  private static void writeWires(JsonGenerator json, List<SubsystemDescriptor> descriptors)
      throws IOException {
    json.writeArrayFieldStart("wires");
    for (SubsystemDescriptor.FieldConnection connection : SubsystemDescriptor.wires(descriptors)) {
      json.writeStartObject();
      json.writeStringField("from", connection.from());
      json.writeStringField("to", connection.to());
      json.writeStringField("field", connection.field());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void writeBudgets(
      JsonGenerator json, Map<String, Summary.SubsystemSummary> subsystems) throws IOException {
    json.writeObjectFieldStart("energy_balance");
    for (Map.Entry<String, Summary.SubsystemSummary> subsystem : subsystems.entrySet()) {
      for (Budget budget : budgets(subsystem.getValue(), Budget.Subject.ENERGY::equals)) {
        writeBudget(json, subsystem.getKey(), budget.steady() ? "power" : "energy", budget);
      }
    }
    json.writeEndObject();
    json.writeObjectFieldStart("mass_balance");
    for (Map.Entry<String, Summary.SubsystemSummary> subsystem : subsystems.entrySet()) {
      for (Budget budget :
          budgets(
              subsystem.getValue(), Set.of(Budget.Subject.MASS, Budget.Subject.VOLUME)::contains)) {
        writeBudget(
            json,
            subsystem.getKey(),
            budget.subject().kind() + (budget.steady() ? " rate" : ""),
            budget);
      }
    }
    json.writeEndObject();
    json.writeObjectFieldStart("species_balance");
    for (Map.Entry<String, Summary.SubsystemSummary> subsystem : subsystems.entrySet()) {
      List<Budget> species = budgets(subsystem.getValue(), subject -> !subject.species().isEmpty());
      if (!species.isEmpty()) {
        json.writeObjectFieldStart(subsystem.getKey());
        for (Budget budget : species) {
          writeBudget(
              json, budget.subject().species(), budget.steady() ? "rate" : "amount", budget);
        }
        json.writeEndObject();
      }
    }
    json.writeEndObject();
  }

  private static List<Budget> budgets(
      Summary.SubsystemSummary effort, Predicate<Budget.Subject> wanted) {
    return effort.budgets().stream().filter(budget -> wanted.test(budget.subject())).toList();
  }

  private static void writeBudget(JsonGenerator json, String name, String of, Budget budget)
      throws IOException {
    json.writeObjectFieldStart(name);
    json.writeStringField("of", of);
    for (Map.Entry<Budget.Item, Double> item : budget.items().entrySet()) {
      json.writeNumberField(item.getKey().label(), item.getValue() + 0.0);
    }
    writeNumbers(json, "boundaries", budget.boundaries());
    if (!budget.radiation().isEmpty()) {
      writeNumbers(json, "radiation", budget.radiation());
    }
    json.writeNumberField("remainder", budget.remainder());
    json.writeEndObject();
  }

  private static void writeSubsystems(
      JsonGenerator json, Map<String, Summary.SubsystemSummary> subsystems) throws IOException {
    json.writeObjectFieldStart("subsystems");
    for (Map.Entry<String, Summary.SubsystemSummary> subsystem : subsystems.entrySet()) {
      json.writeObjectFieldStart(subsystem.getKey());
      json.writeNumberField("unknowns", subsystem.getValue().unknowns());
      json.writeNumberField("seconds", subsystem.getValue().seconds());
      if (subsystem.getValue().node().isPresent()) {
        json.writeStringField("node", subsystem.getValue().node().get());
      }
      for (Map.Entry<String, Double> figure : subsystem.getValue().figures().entrySet()) {
        json.writeNumberField(figure.getKey(), figure.getValue());
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }
}
