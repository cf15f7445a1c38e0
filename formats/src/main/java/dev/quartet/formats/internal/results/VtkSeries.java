package dev.quartet.formats.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.formats.internal.vtk.VtuWriter;
import dev.quartet.model.internal.subsystem.NodalField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One .vtu file for each time, and the .pvd file that lists them. */
final class VtkSeries implements AutoCloseable {
  private static final String HEADER =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
  private static final String FOOTER = "</Collection>\n</VTKFile>\n";

  private final ResultsFolder folder;
  private final String stem;
  private final Mesh mesh;
  private @Nullable VtuWriter writer;
  private @Nullable GrowingFile collection;
  private int frames;

  /** Continues after a number of frames, and removes any later ones. */
  VtkSeries(ResultsFolder folder, String stem, Mesh mesh, int frames, Consumer<String> warnings) {
    this.folder = folder;
    this.stem = stem;
    this.mesh = mesh;
    this.frames = frames;
    if (frames == 0) {
      folder.remove((stem + ".pvd")::equals);
    } else {
      List<String> kept = earlierEntries();
      folder.adopt(stem + ".pvd");
      collection =
          folder.grow(
              stem + ".pvd",
              out -> out.write((HEADER + String.join("", kept) + FOOTER).getBytes(UTF_8)));
      if (kept.size() < frames) {
        warnings.accept(
            stem
                + ".pvd has lost "
                + (frames - kept.size())
                + " of the times before the checkpoint");
      }
    }
    Pattern frame = Pattern.compile(Pattern.quote(stem) + "\\.(\\d{1,9})\\.vtu");
    folder.remove(
        name ->
            frame.matcher(name).matches()
                && Integer.parseInt(frame.matcher(name).replaceFirst("$1")) >= frames);
  }

  private List<String> earlierEntries() {
    Path file = folder.path().resolve(stem + ".pvd");
    try {
      return Pattern.compile(
              "<DataSet timestep=\"[^\"]*\" file=\"("
                  + Pattern.quote(stem)
                  + "\\.(\\d{1,9})\\.vtu)\"/>")
          .matcher(Files.exists(file) ? TextFile.decode(Files.readAllBytes(file)) : "")
          .results()
          .filter(
              entry ->
                  Integer.parseInt(entry.group(2)) < frames
                      && Files.exists(folder.path().resolve(entry.group(1))))
          .map(entry -> entry.group() + "\n")
          .toList();
    } catch (IOException problem) {
      throw FileFaults.unwritable(file, problem);
    }
  }

  int frames() {
    return frames;
  }

  void add(double time, List<NodalField> fields) {
    VtuWriter vtu = writer != null ? writer : new VtuWriter(mesh);
    writer = vtu;
    if (collection == null) {
      collection = folder.grow(stem + ".pvd", out -> out.write((HEADER + FOOTER).getBytes(UTF_8)));
    }
    String name = String.format(Locale.ROOT, "%s.%06d.vtu", stem, frames);
    folder.write(name, out -> vtu.write(fields, out));
    collection.append("<DataSet timestep=\"" + time + "\" file=\"" + name + "\"/>\n", FOOTER);
    frames++;
  }

  @Override
  public void close() {
    if (collection != null) {
      collection.close();
    }
  }
}
