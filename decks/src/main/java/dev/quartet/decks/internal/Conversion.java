package dev.quartet.decks.internal;

import static java.util.Objects.requireNonNull;

import dev.quartet.decks.internal.common.DeckOptions;
import dev.quartet.decks.internal.common.Translation;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.formats.internal.casefile.YamlText;
import dev.quartet.formats.internal.text.FileFaults;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.numerics.internal.parallel.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a deck as a case file. */
public final class Conversion {
  private Conversion() {}

  /** Nothing is written unless the case passes its checks. Returns the warnings. */
  public static List<Problem> write(Path deck, List<String> settings, Path target) {
    String text = TextFile.read(deck, Place.of(deck.toString(), 0), TextFile.DECK_LIMIT);
    DeckOptions options = new DeckOptions(deck, settings);
    DeckFormat format =
        CaseOrDeck.format(text, options)
            .orElseThrow(
                () ->
                    Place.of(deck.toString(), 0)
                        .error(
                            "does not look like a deck of another program; if it is one, name that"
                                + " with --format"));
    String stem = String.valueOf(target.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    try (Translation translation = format.translate(text, options, stem + "-mesh");
        CaseFile file =
            CaseFile.translated(
                translation, deck, options.forTranslation(), options.filesFound())) {
      List<Problem> warnings = file.read(subsystem -> false, Workers.SERIAL).warnings();
      String remarks =
          Stream.concat(
                  Stream.of("Converted from " + deck.getFileName() + "."),
                  translation.warnings().stream()
                      .map(
                          warning ->
                              "Line " + warning.place().line() + ": " + warning.message() + "."))
              .map(line -> "# " + line.replaceAll("[^ -~]", "?") + "\n")
              .collect(Collectors.joining());
      if (Files.exists(target) && Files.isSameFile(deck, target)) {
        throw Place.of(target.toString(), 0).error("is the deck itself; choose another name");
      }
      Files.createDirectories(requireNonNull(target.toAbsolutePath().getParent()));
      for (String name : translation.fileNames()) {
        Path source = translation.find(name).orElseThrow();
        Files.copy(source, target.resolveSibling(name), StandardCopyOption.REPLACE_EXISTING);
      }
      Files.writeString(target, remarks + YamlText.of(file.tree(new Problems())));
      return warnings;
    } catch (IOException problem) {
      throw FileFaults.unwritable(target, problem);
    }
  }
}
