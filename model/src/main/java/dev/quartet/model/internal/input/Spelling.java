package dev.quartet.model.internal.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Suggests the right name for a misspelt one, and quotes users' text in messages. */
public final class Spelling {
  private static final int LONGEST_QUOTE = 80;
  private static final int LONGEST_LIST = 40;

  private Spelling() {}

  /** The known name that a word is probably a misspelling of. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    if (word.length() > LONGEST_QUOTE) {
      return Optional.empty();
    }
    return known.stream()
        .filter(name -> distance(word, name) <= Math.min(word.length(), name.length()) / 3)
        .min(Comparator.comparingInt(name -> distance(word, name)));
  }

  /** The end of a message about an unknown word: a guess if there is one, and the choices. */
  public static String advice(String word, Collection<String> known) {
    return nearest(word, known).map(name -> "did you mean " + name + "? ").orElse("")
        + (known.isEmpty() ? "there are none" : "the choices are " + list(known));
  }

  public static String list(Collection<?> names) {
    return names.stream()
            .limit(LONGEST_LIST)
            .map(Object::toString)
            .collect(Collectors.joining(", "))
        + (names.size() > LONGEST_LIST ? " and " + (names.size() - LONGEST_LIST) + " more" : "");
  }

  /** A user's text, short enough for a message. */
  public static String quote(String text) {
    return "'"
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + "'";
  }

  /** A user's text without terminal control characters. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(c -> safe.appendCodePoint(Character.isISOControl(c) && c != '\n' ? '?' : c));
    return safe.toString();
  }

  /** The Damerau-Levenshtein distance, ignoring case. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
