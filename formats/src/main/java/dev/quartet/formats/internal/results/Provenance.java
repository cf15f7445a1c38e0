package dev.quartet.formats.internal.results;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.InputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** What a run's results were made with: the release of Quartet, and the files and plug-ins read. */
public record Provenance(String release, CaseSource source) {
  void writeTo(JsonGenerator json) throws IOException {
    json.writeStringField("release", release);
    json.writeArrayFieldStart("inputs");
    Set<Path> listed = new HashSet<>();
    for (InputFile file : source.files()) {
      if (file.kind() != InputFile.Kind.GENERATED
          && file.sha256().isPresent()
          && listed.add(file.path().toAbsolutePath().normalize())) {
        writeInput(
            json,
            file.kind() == InputFile.Kind.CASE ? "case" : "file",
            file.name(),
            file.sha256().get());
      }
    }
    for (Map.Entry<String, String> plugin : source.plugins().entrySet()) {
      writeInput(json, "plug-in", plugin.getKey(), plugin.getValue());
    }
    json.writeEndArray();
  }

  private static void writeInput(JsonGenerator json, String kind, String name, String sha256)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("kind", kind);
    json.writeStringField("name", name);
    json.writeStringField("sha256", sha256);
    json.writeEndObject();
  }
}
