package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.setup.OutputPlan;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes other programs' result formats. They are made from the Exodus files of a completed run, so
 * they are complete after a restart too.
 */
final class LegacyFiles {
  private LegacyFiles() {}

  static void write(
      OutputPlan.Legacy kind, ResultsFolder folder, List<String> stems, String title) {
    List<ExodusRecording> recordings = new ArrayList<>();
    try {
      stems.stream()
          .map(stem -> folder.path().resolve(stem + ".exo"))
          .filter(Files::exists)
          .forEach(file -> recordings.add(MeshFiles.recording(file, Place.of(file.toString(), 0))));
      if (recordings.isEmpty()) {
        return;
      }
      ExodusRecording first = recordings.get(0);
      if (kind != OutputPlan.Legacy.EDM) {
        folder.write(
            "results.unv",
            new UniversalFile(recordings, title, kind == OutputPlan.Legacy.PAK_KTM)::writeTo);
        return;
      }
      folder.write("RESULTS.plt", new TecplotFile(first)::writeTo);
      if (first.nodalVariables().contains(StandardFields.TEMPERATURE)) {
        folder.write("TEMPERATURE.DAT", out -> out.write(temperatures(first).getBytes(UTF_8)));
      }
    } finally {
      recordings.forEach(ExodusRecording::close);
    }
  }

  private static String temperatures(ExodusRecording results) {
    double[] last = results.atAllNodes(StandardFields.TEMPERATURE, results.times().length - 1);
    return IntStream.range(0, last.length)
        .mapToObj(
            node ->
                String.format(
                    Locale.ROOT,
                    "%12d %24.16E\n",
                    results.raw().metadata().nodeNumber(node),
                    last[node]))
        .collect(Collectors.joining("", String.format(Locale.ROOT, "%12d\n", last.length), ""));
  }
}
