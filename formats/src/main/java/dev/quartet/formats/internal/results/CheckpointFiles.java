package dev.quartet.formats.internal.results;

import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.model.internal.run.Content;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * The files of the two latest checkpoints. Whenever the process is killed, one of them is complete.
 */
record CheckpointFiles(ResultsFolder folder) {
  static final String FOLDER = "checkpoint";
  static final List<String> NAMES = List.of(FOLDER + "/latest.qcp", FOLDER + "/earlier.qcp");
  private static final String PARTIAL = FOLDER + "/partial";

  static List<Path> in(Path results) {
    return NAMES.stream().map(results::resolve).toList();
  }

  void store(Content content) {
    Path shelf = folder.path().resolve(FOLDER);
    try {
      Files.createDirectories(shelf);
      Path partial = folder.claim(PARTIAL);
      Path latest = folder.claim(NAMES.get(0));
      Path earlier = folder.claim(NAMES.get(1));
      folder.sync();
      try {
        write(partial, content);
        if (Files.exists(latest)) {
          Files.move(latest, earlier, StandardCopyOption.ATOMIC_MOVE);
        }
        Files.move(partial, latest, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
      ResultsFolder.syncNames(shelf);
    } catch (IOException problem) {
      throw FileFaults.unwritable(shelf, problem);
    }
  }

  private static void write(Path file, Content content) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
      content.writeTo(out);
      out.flush();
      channel.force(false);
    }
  }
}
