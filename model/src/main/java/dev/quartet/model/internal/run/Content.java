package dev.quartet.model.internal.run;

import java.io.IOException;
import java.io.OutputStream;

/** Writes the content of a file. */
public interface Content {
  void writeTo(OutputStream out) throws IOException;
}
