package dev.quartet.formats.internal.results;

import dev.quartet.model.internal.run.RunFailure;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * Writes run.log. Lines are held back until the run has its results folder, so that a case that is
 * refused leaves no file. Any thread may use it.
 */
public final class RunLog {
  private static final String NAME = "run.log";

  private final StringBuilder pending = new StringBuilder();
  private @Nullable GrowingFile file;

  public synchronized void add(String line) {
    pending.append(line).append('\n');
    flush();
  }

  /** Continues the log of the run that is being restarted, or begins a new one. */
  synchronized void open(ResultsFolder folder) {
    boolean continues =
        folder.names().contains(NAME) && Files.isRegularFile(folder.path().resolve(NAME));
    file = continues ? folder.reopen(NAME) : folder.grow(NAME, out -> {});
    flush();
  }

  private void flush() {
    if (file != null) {
      try {
        file.append(pending.toString(), "");
        pending.setLength(0);
      } catch (RunFailure unwritable) {
        // The lines are tried again with the next one. The result files report a full disk.
      }
    }
  }

  synchronized void close() {
    GrowingFile open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }
}
