package dev.quartet.formats.internal.exodus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.fem.internal.mesh.Label;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Gives the blocks and sets of a file names that are unique among all of them, as IOSS requires.
 * Attributes keep what was changed, so that Quartet reads the original labels back.
 */
final class ExodusNames {
  /** The longest name, in bytes. */
  static final int LIMIT = 255;

  private static final String NAME = "quartet_name_";
  private static final String ID = "quartet_id_";

  /** IOSS also knows each block and set by its kind and number. */
  private static final Pattern ALIAS =
      Pattern.compile("(block|surface|sideset|nodelist|nodeset|nodeblock|region)_(\\d+)");

  private static final Map<String, String> KIND_OF_ALIAS =
      Map.of("block", "eb", "surface", "ss", "sideset", "ss", "nodelist", "ns", "nodeset", "ns");

  /** The names of one kind, and the attributes of their variable. */
  record Written(List<String> names, Map<String, Object> attributes) {}

  private final Set<String> originals;
  private final Set<String> taken = new HashSet<>();

  /** Generated names avoid those in {@code all}. */
  ExodusNames(List<Label> all) {
    originals = all.stream().map(label -> key(cut(label.name(), ""))).collect(Collectors.toSet());
  }

  /** Blocks that are parts of one region have the same label. Each of them gets its suffix. */
  Written assign(String kind, List<Label> labels, int[] ids, List<String> suffixes) {
    Map<Label, Long> counts =
        labels.stream().collect(Collectors.groupingBy(label -> label, Collectors.counting()));
    Map<Label, Integer> firstIds = new HashMap<>();
    Written written = new Written(new ArrayList<>(), new HashMap<>());
    for (int i = 0; i < labels.size(); i++) {
      Label label = labels.get(i);
      String name = cut(label.name(), "");
      if (counts.getOrDefault(label, 0L) > 1 || !claim(name, kind, ids[i])) {
        name = cut(label.name(), "_" + suffixes.get(i));
        for (int n = 2; originals.contains(key(name)) || !claim(name, kind, ids[i]); n++) {
          name = cut(label.name(), "_" + suffixes.get(i) + "_" + n);
        }
      }
      written.names.add(name);
      if (!name.equals(label.name())) {
        written.attributes.put(NAME + (i + 1), label.name());
      }
      Integer first = firstIds.putIfAbsent(label, ids[i]);
      if (first != null) {
        written.attributes.put(ID + (i + 1), first.toString());
      }
    }
    return written;
  }

  /** The label that the block or set at an index had before it was written. */
  static Label restore(Label found, int index, Function<String, Optional<String>> attributes) {
    return new Label(
        attributes.apply(NAME + (index + 1)).orElse(found.name()),
        attributes
            .apply(ID + (index + 1))
            .filter(digits -> digits.matches("\\d{1,10}"))
            .map(digits -> (int) Long.parseLong(digits))
            .orElse(found.id()));
  }

  private boolean claim(String name, String kind, int id) {
    Matcher alias = ALIAS.matcher(key(name));
    boolean ofAnother =
        alias.matches()
            && !(kind.equals(KIND_OF_ALIAS.get(alias.group(1)))
                && alias.group(2).equals(String.valueOf(id)));
    return !ofAnother && taken.add(key(name));
  }

  /** A name as IOSS compares it. */
  private static String key(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace(' ', '_');
  }

  /** With the suffix, and shortened by whole characters to fit. */
  private static String cut(String name, String suffix) {
    String stem =
        name.substring(
            0, name.offsetByCodePoints(0, Math.min(LIMIT, name.codePointCount(0, name.length()))));
    while ((stem + suffix).getBytes(UTF_8).length > LIMIT) {
      stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
    }
    return stem + suffix;
  }
}
