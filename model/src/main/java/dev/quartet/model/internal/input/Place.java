package dev.quartet.model.internal.input;

import java.util.List;

/**
 * A location in the input.
 *
 * @param line counted from 1; 0 if there is none
 * @param path the keys that lead there, such as {@code materials.air.density}
 */
public record Place(String file, int line, String path) {
  public static Place of(String file, int line) {
    return new Place(file, line, "");
  }

  public Place at(int otherLine) {
    return new Place(file, otherLine, path);
  }

  public Place child(String key, int childLine) {
    return new Place(file, childLine, path.isEmpty() ? key : path + "." + key);
  }

  public Place item(int index, int itemLine) {
    return new Place(file, itemLine, path + "[" + index + "]");
  }

  /** An error here, to be thrown. The message says what is wrong and what would be right. */
  public BadInput error(String message) {
    return new BadInput(List.of(new Problem(this, message)));
  }

  @Override
  public String toString() {
    return file + (line > 0 ? ":" + line : "") + (path.isEmpty() ? "" : ": " + path);
  }
}
