package dev.quartet.model.internal.input;

import java.nio.file.Path;
import java.util.Optional;

/**
 * A file that a run has read.
 *
 * @param name the name that the case uses for it
 * @param path where it was found
 * @param sha256 the checksum of its bytes, in hexadecimal; empty if there was no regular file
 * @param copy holds those bytes until the run ends, if copies are kept for nodes
 */
public record InputFile(
    Kind kind, String name, Path path, Optional<String> sha256, Optional<Path> copy) {
  /** Why a file was read. */
  public enum Kind {
    /** The case file or the deck. */
    CASE,
    /** The case names it, or a file that the case names does. */
    NAMED,
    /** It was read to translate a deck. */
    DECK_DATA,
    /** The translation of a deck made it, and it lasts only as long as the run. */
    GENERATED
  }
}
