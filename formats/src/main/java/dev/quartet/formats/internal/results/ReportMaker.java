package dev.quartet.formats.internal.results;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.run.Content;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Makes the report of a results folder. The report module implements it. */
public interface ReportMaker {
  String FILE_NAME = "report.html";

  /**
   * The page, which reads the folder when it is written.
   *
   * @param files the names of the run's files
   * @param meshes those meshes that are still in memory, by the name of their Exodus file
   */
  Content page(Path folder, List<String> files, Map<String, Mesh> meshes);
}
