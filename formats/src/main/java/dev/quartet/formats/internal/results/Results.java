package dev.quartet.formats.internal.results;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.NodalField;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Writes everything that a run leaves behind, as the run goes. */
public final class Results implements RunObserver, AutoCloseable {
  private final ResultsFolder folder;
  private final String title;
  private final MonitorsCsv monitors;
  private final List<MeshSeries> series = new ArrayList<>();

  public Results(Path path, Case plan) {
    folder = ResultsFolder.open(path);
    title = plan.title();
    monitors = new MonitorsCsv(folder, plan.monitors());
    Map<Mesh, List<Blueprint>> byMesh =
        plan.blueprints().stream()
            // A recording is a results file already. The first mesh to be solved on gets the plain
            // name.
            .filter(
                blueprint ->
                    blueprint.role() != Blueprint.Role.REPLAYED || plan.blueprints().size() == 1)
            .sorted(Comparator.comparing(blueprint -> !blueprint.linearises()))
            .collect(
                Collectors.groupingBy(
                    blueprint -> blueprint.domain().mesh(),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byMesh
        .values()
        .forEach(
            residents ->
                series.add(
                    new MeshSeries(
                        folder,
                        series.isEmpty() ? "results" : "results-" + residents.get(0).name(),
                        title,
                        residents)));
  }

  @Override
  public void accepted(double time, Map<String, Double> values) {
    monitors.add(time, values.values());
  }

  @Override
  public void sampled(
      double time, Map<String, List<NodalField>> fields, Map<String, Double> values) {
    series.forEach(each -> each.add(time, fields, values));
  }

  /** Leaves a file for the owner's eyes only, until the run ends. */
  public void post(String name, byte[] content) {
    folder.writeSecret(name, out -> out.write(content));
  }

  /** Writes the summary: of a failed run if there is a reason. */
  public void finish(Summary summary, Optional<String> failure) {
    SummaryJson.write(folder, title, summary, failure);
    if (failure.isEmpty()) {
      folder.completed();
    }
  }

  @Override
  public void close() {
    try (folder;
        monitors) {
      series.forEach(MeshSeries::close);
    }
  }
}
