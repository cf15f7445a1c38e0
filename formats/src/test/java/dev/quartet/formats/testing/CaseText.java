package dev.quartet.formats.testing;

import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.numerics.internal.parallel.Workers;
import java.nio.file.Path;
import java.util.List;

/** Reads a case from a string. */
public final class CaseText {
  private CaseText() {}

  /** Each setting is an assignment, as for {@code --set}. */
  public static Case read(String text, String... settings) {
    try (CaseFile file =
        new CaseFile("case.yaml", text, List.of(settings), name -> Path.of(name.text()))) {
      return file.read(subsystem -> true, Workers.SERIAL);
    }
  }
}
