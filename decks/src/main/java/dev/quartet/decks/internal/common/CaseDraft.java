package dev.quartet.decks.internal.common;

import static java.util.Objects.requireNonNull;

import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Collects the case, the generated files and the warnings while a deck is translated. */
public final class CaseDraft {
  static final String NO_EFFECT = "no effect: ";

  private static final List<String> ORDER =
      List.of(
          "title",
          "parameters",
          "constants",
          "geometry",
          "mesh",
          "materials",
          "subsystems",
          "solve",
          "monitors",
          "output");

  private final DeckOptions options;
  private final String stem;
  private final Place start;
  private final CaseMap root;
  private final Problems problems = new Problems();
  private final Map<String, byte[]> made = new LinkedHashMap<>();
  private final Map<String, Path> borrowed = new LinkedHashMap<>();

  private final List<Cards> decks = new ArrayList<>();
  private final Set<String> given = new HashSet<>();

  public CaseDraft(DeckOptions options, String stem) {
    this.options = options;
    this.stem = stem;
    start = Place.of(options.deck().toString(), 1);
    root = new CaseMap(start);
  }

  /** A card for each line of a file, with no fields yet. Those that end up unused are reported. */
  public Cards lines(String text, Path file) {
    return watched(Cards.lines(text, file));
  }

  /** Like {@link #lines}, for the deck itself, with each line split into free-format fields. */
  public Cards freeField(String text) {
    return watched(Cards.freeField(text, options.deck()));
  }

  private Cards watched(Cards cards) {
    decks.add(cards);
    return cards;
  }

  public CaseMap root() {
    return root;
  }

  public Problems problems() {
    return problems;
  }

  public DeckOptions options() {
    return options;
  }

  public CaseMap subsystem(String name) {
    return root.in("subsystems").in(name);
  }

  public CaseMap material(Card source, String name) {
    return root.in("materials").in(source, name);
  }

  public CaseMap monitor(Card source, String name) {
    return root.in("monitors").in(source, name);
  }

  public CaseMap output() {
    return root.in("output");
  }

  public void title(String line) {
    root.set("title", Spelling.printable(line.strip()));
  }

  /** Adds monitors of the minimum and the maximum of a value, so that a run prints some result. */
  public void extremes(String name, String value) {
    Stream.of("min", "max")
        .forEach(end -> root.in("monitors").in(name + "_" + end).set(end, value));
  }

  /**
   * Warns that a card, or part of one, has no effect because it only controlled the original
   * program.
   */
  public void noEffect(Card card, String what) {
    warn(card.use(), NO_EFFECT + what);
  }

  /** Gives a warning only for the first line on which it occurs. */
  public void warnOnce(Card card, String message) {
    if (given.add(message)) {
      warn(card, message);
    }
  }

  public void noEffectOnce(Card card, String what) {
    warnOnce(card.use(), NO_EFFECT + what);
  }

  public void warn(Card card, String message) {
    problems.warn(card.place(), message);
  }

  /**
   * The name of the parameter that replaces a user subroutine: the one for this particular use if
   * it is given, and otherwise the general one.
   */
  public String subroutine(Card card, String routine, String use, String meaning) {
    String special = use.isEmpty() ? routine : routine + "_" + identifier(use);
    return options
        .parameter(special)
        .or(() -> options.parameter(routine))
        .orElseGet(
            () -> {
              problems.add(
                  card.place(),
                  "this calls for the user subroutine "
                      + routine
                      + "; supply "
                      + meaning
                      + " with --set 'parameters."
                      + special
                      + "=EXPRESSION'"
                      + (use.isEmpty() ? "" : ", or with parameters." + routine + " for every use")
                      + ". The expression may use x, y, z, t, T and other variables, and call a"
                      + " plug-in's function");
              return special;
            });
  }

  public static String identifier(String name) {
    return name.replaceAll("\\W", "_");
  }

  /** An Exodus file of earlier results, which the command line must name. */
  public Path results(Card card, String option, String meaning) {
    return options
        .file(option)
        .orElseThrow(
            () ->
                card.error(
                    "this needs "
                        + meaning
                        + "; name that Exodus file with --set deck."
                        + option
                        + "=FILE"));
  }

  /** The time of a step in such a file, counted from 1; or of its last, for 0. */
  public static double timeOf(Card card, Path results, int step) {
    try (ExodusRecording recording = MeshFiles.recording(results, card.place())) {
      double[] times = recording.times();
      if (step < 0 || step > times.length) {
        throw card.error(
            results
                + " has the steps 1 to "
                + times.length
                + ", and not "
                + step
                + "; choose one of those");
      }
      return times[(step == 0 ? times.length : step) - 1];
    }
  }

  String fileName(String suffix) {
    return stem + suffix + ".exo";
  }

  void store(String name, byte[] content) {
    made.put(name, content);
  }

  /** Makes the case use an existing mesh file unchanged. */
  public void useMesh(Card card, Path file) {
    String name = stem + String.valueOf(file.getFileName()).replaceFirst("^[^.]*$|^.*(?=\\.)", "");
    borrowed.put(name, file);
    root.set(card, "mesh", name);
  }

  public Translation finish() {
    if (problems.isEmpty()) {
      options.refuseUnused(problems);
      UnusedFields.report(decks, problems);
    }
    problems.throwIfAny();
    Map<String, Node> all = root.toNode(start).entries();
    Map<String, Node> ordered = new LinkedHashMap<>();
    ORDER.stream()
        .filter(all::containsKey)
        .forEach(key -> ordered.put(key, requireNonNull(all.get(key))));
    return new Translation(
        new Node.Entries(start, ordered),
        problems.warnings().stream()
            .sorted(Comparator.comparingInt(warning -> warning.place().line()))
            .toList(),
        made,
        borrowed);
  }
}
