package dev.quartet.formats.internal.results;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.formats.internal.text.WholeFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.run.Content;
import dev.quartet.model.internal.run.RunFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Writes the report of a run that has ended, was killed, or is still running. */
public final class ReportOfFolder {
  private ReportOfFolder() {}

  /** Writes the report into the folder, which no run may be using. Returns the file. */
  public static Path write(Path results, ReportMaker reports) {
    Content report = of(results, reports);
    if (FolderLock.isHeld(results)) {
      throw new RunFailure(
          RunFailure.Kind.OUTPUT,
          "a run is writing to "
              + results
              + "; wait for it, or name a file elsewhere with --output");
    }
    try (ResultsFolder folder = ResultsFolder.open(results)) {
      // A folder without a manifest is a copy. Creating a manifest there would hide its other
      // files.
      if (!new Manifest(results).exists()) {
        return write(results, reports, results.resolve(ReportMaker.FILE_NAME));
      }
      folder.adopt();
      folder.write(ReportMaker.FILE_NAME, report);
    }
    return results.resolve(ReportMaker.FILE_NAME);
  }

  public static Path write(Path results, ReportMaker reports, Path target) {
    if (!target.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.html?")) {
      throw Place.of(target.toString(), 0).error("a report is a web page; end its name with .html");
    }
    WholeFile.write(target, of(results, reports));
    return target;
  }

  private static Content of(Path results, ReportMaker reports) {
    Place place = Place.of(results.toString(), 0);
    if (!Files.exists(results.resolve(Results.MONITORS))
        && !Files.exists(results.resolve(SummaryJson.NAME))) {
      throw place.error(
          "there are no results here; name the folder that a run has written, or one within a"
              + " sweep's, such as results/heated-cavity");
    }
    Manifest manifest = new Manifest(results);
    try (Stream<Path> files = Files.list(results)) {
      return reports.page(
          results,
          manifest.exists()
              ? manifest.names()
              : files.map(file -> String.valueOf(file.getFileName())).toList(),
          Map.of());
    } catch (IOException problem) {
      throw FileFaults.unreadable(results, problem, place);
    }
  }
}
