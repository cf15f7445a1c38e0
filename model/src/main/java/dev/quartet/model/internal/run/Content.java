package dev.quartet.model.internal.run;

import java.io.IOException;
import java.io.OutputStream;

/** Writes what a file is to hold. */
public interface Content {
  void writeTo(OutputStream out) throws IOException;
}
