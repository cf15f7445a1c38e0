package dev.quartet.decks.internal.common;

import static java.util.Objects.requireNonNull;

import dev.quartet.formats.internal.casefile.Setter;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Types;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The command-line options for a deck: its format, and the files and functions that go with it. */
public final class DeckOptions {
  private static final String PREFIX = "deck";

  private final Path deck;
  private final List<String> settings;
  private final Map<String, Node> options = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>(Set.of("format"));
  private final List<String> parameters = new ArrayList<>();
  private final Set<Path> found = new LinkedHashSet<>();

  public DeckOptions(Path deck, List<String> settings) {
    this.deck = deck;
    this.settings = settings;
    for (String setting : settings) {
      // An invalid setting is reported when the case is read, with all other errors.
      Problems later = new Problems();
      later.attemptTo(() -> Setter.parse(setting, later)).ifPresent(this::note);
    }
  }

  public static String settingForFormat(String name) {
    return PREFIX + ".format='" + name.replace("'", "''") + "'";
  }

  private void note(Setter setter) {
    List<String> path = setter.path();
    if (path.size() == 2 && path.get(0).equals(PREFIX)) {
      options.put(path.get(1).toLowerCase(Locale.ROOT), setter.value());
    } else if (path.equals(List.of("mesh", "file"))) {
      options.put("mesh", setter.value());
    } else if (path.size() == 2 && path.get(0).equals("parameters")) {
      parameters.add(path.get(1));
    }
  }

  public List<String> forCaseFile() {
    return settings.stream().filter(setting -> !setting.startsWith(PREFIX + ".format=")).toList();
  }

  public List<String> forTranslation() {
    return settings.stream()
        .filter(
            setting ->
                !setting.matches(
                    "(?s)\\s*("
                        + PREFIX
                        + "\\.|mesh\\.file\\s*=|mesh\\.(box|blocks|lines)=null).*"))
        .toList();
  }

  public Path deck() {
    return deck;
  }

  /** What {@code --set deck.NAME} gives. */
  public Optional<String> option(String name) {
    used.add(name);
    return Optional.ofNullable(options.get(name))
        .map(node -> Types.text(node, "one word, in quotes if need be"));
  }

  /** A file that an option names, relative to where the command is given. */
  public Optional<Path> file(String name) {
    try {
      return option(name).map(Path::of).map(Path::toAbsolutePath).map(this::noteFound);
    } catch (InvalidPathException invalid) {
      throw Place.of("--set", 0)
          .error(PREFIX + "." + name + " is not a path: " + invalid.getReason());
    }
  }

  /** The file that a card names, if there is one. The case names it too if the run reads it. */
  public Optional<Path> existing(String name) {
    try {
      return Optional.of(deck.resolveSibling(name)).filter(Files::isRegularFile);
    } catch (InvalidPathException invalid) {
      return Optional.empty();
    }
  }

  /** A file beside the deck, by a name in any letter case. */
  public Optional<Path> beside(String name) {
    try (Stream<Path> all = Files.list(requireNonNull(deck.toAbsolutePath().getParent()))) {
      return all.filter(
              file ->
                  String.valueOf(file.getFileName()).equalsIgnoreCase(name)
                      && Files.isRegularFile(file))
          .sorted()
          .findFirst()
          .map(this::noteFound);
    } catch (IOException | UncheckedIOException unlisted) {
      return Optional.of(deck.resolveSibling(name))
          .filter(Files::isRegularFile)
          .map(this::noteFound);
    }
  }

  private Path noteFound(Path file) {
    found.add(file);
    return file;
  }

  /** The files beside the deck, or named by options, that the translation has asked for. */
  public List<Path> filesFound() {
    return List.copyOf(found);
  }

  /** Whether a name occurs in the text of any {@code --set} option. */
  public boolean isMentioned(String name) {
    return settings.stream()
        .anyMatch(Pattern.compile("\\b" + Pattern.quote(name) + "\\b").asPredicate());
  }

  Optional<String> parameter(String name) {
    return parameters.stream().filter(name::equalsIgnoreCase).findFirst();
  }

  void refuseUnused(Problems problems) {
    options.keySet().stream()
        .filter(name -> !used.contains(name))
        .forEach(
            name ->
                problems.add(
                    Place.of(name.equals("mesh") ? "--mesh" : "--set", 0),
                    (name.equals("mesh")
                            ? "this deck holds its own mesh"
                            : "no card of this deck asks for " + PREFIX + "." + name)
                        + "; remove it"));
  }
}
