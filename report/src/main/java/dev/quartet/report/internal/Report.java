package dev.quartet.report.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.run.Content;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts the files of a results folder, and the scripts that show them, into one page. */
public final class Report {

  /** The byte budget for all meshes and fields. Base64 adds a third, and the tables up to 4 MB. */
  private static final long FIELD_BYTES = 11_000_000;

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
  private static final List<String> SCRIPTS =
      List.of(
          "dom",
          "colours",
          "scene",
          "camera",
          "raster",
          "solids",
          "flow-lines",
          "axes",
          "picture",
          "viewer",
          "charts",
          "diagram",
          "page");

  private final Path folder;
  private final List<String> files;
  private final Map<String, Mesh> meshes;

  /**
   * Prepares the report of a folder.
   *
   * @param files the names of the run's own files in the folder
   * @param meshes the meshes that are already in memory, by the name of their Exodus file
   */
  public Report(Path folder, List<String> files, Map<String, Mesh> meshes) {
    this.folder = folder;
    this.files =
        files.stream().filter(name -> Files.isRegularFile(folder.resolve(name))).sorted().toList();
    this.meshes = meshes;
  }

  /** Throws {@link BadInput} if a file is damaged. */
  public void writeTo(OutputStream out) throws IOException {
    for (String part : new String(resource("page.html"), UTF_8).split("@@", -1)) {
      switch (part) {
        case "licence" -> out.write(resource(UPLOT + "LICENSE"));
        case "styles" -> {
          out.write(resource(UPLOT + "dist/uPlot.min.css"));
          out.write(resource("page.css"));
        }
        case "data" -> writeData(out);
        case "library" -> out.write(resource(UPLOT + "dist/uPlot.iife.min.js"));
        case "scripts" -> {
          for (String script : SCRIPTS) {
            out.write(resource(script + ".js"));
          }
        }
        default -> out.write(part.getBytes(UTF_8));
      }
    }
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    }
  }

  private void writeData(OutputStream out) throws IOException {
    try (JsonGenerator json = PageJson.to(out)) {
      json.writeStartObject();
      for (String name : named("summary\\.json")) {
        json.writeFieldName("summary");
        PageJson.copySummary(folder.resolve(name), json);
      }
      for (String name : named("(monitors|convergence)\\.csv")) {
        json.writeFieldName(name.replace(".csv", ""));
        Histories.write(folder.resolve(name), json);
      }
      json.writeArrayFieldStart("profiles");
      List<String> profiles = named("profile-.+\\.csv");
      for (String name : profiles) {
        Profiles.write(folder.resolve(name), 1.0 / profiles.size(), json);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("scenes");
      List<String> scenes =
          Stream.concat(named("results\\.exo").stream(), named("results-.+\\.exo").stream())
              .toList();
      for (String name : scenes) {
        try (FieldFile fields =
            new FieldFile(folder.resolve(name), Optional.ofNullable(meshes.get(name)))) {
          if (fields.times().length > 0) {
            new Scene(fields, FIELD_BYTES / scenes.size())
                .write(name.replaceFirst("\\.exo$", ""), json);
          }
        }
      }
      json.writeEndArray();
      json.writeEndObject();
    }
  }

  private List<String> named(String pattern) {
    return files.stream().filter(name -> name.matches(pattern)).toList();
  }

  /** Implements {@link ReportMaker}. */
  public static Content page(Path folder, List<String> files, Map<String, Mesh> meshes) {
    return new Report(folder, files, meshes)::writeTo;
  }
}
