package dev.quartet.decks.internal;

import dev.quartet.decks.internal.common.DeckOptions;
import dev.quartet.decks.internal.common.Translation;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Types;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens the file that a command names, which may be a case file or a deck of another program. */
public final class CaseOrDeck {
  private static final String CASE = "case";
  private static final Pattern LOOKS_LIKE_A_CASE =
      Pattern.compile("^[\"{ ]*+(subsystems|mesh|materials)\"?+ *+:", Pattern.MULTILINE);

  private CaseOrDeck() {}

  public static CaseFile open(Path path, List<String> settings) {
    String text = TextFile.read(path, Place.of(path.toString(), 0), TextFile.DECK_LIMIT);
    DeckOptions options = new DeckOptions(path, settings);
    Optional<Translation> translation =
        format(text, options).map(format -> format.translate(text, options, "mesh"));
    return translation.isPresent()
        ? CaseFile.translated(
            translation.get(), path, options.forTranslation(), options.filesFound())
        : CaseFile.of(path, text, options.forCaseFile());
  }

  /** Empty for a case file. */
  static Optional<DeckFormat> format(String text, DeckOptions options) {
    Path deck = options.deck();
    List<DeckFormat> all = List.of(DeckFormat.values());
    Optional<String> named =
        options.option("format").map(name -> name.toLowerCase(Locale.ROOT).replace('_', '-'));
    if (named.isPresent()) {
      List<String> labels = Stream.concat(Stream.of(CASE), all.stream().map(Types::label)).toList();
      if (!labels.contains(named.get())) {
        throw Place.of("--format", 0)
            .error(
                "there is no format "
                    + Spelling.quote(named.get())
                    + "; "
                    + Spelling.advice(named.get(), labels));
      }
      return all.stream().filter(format -> Types.label(format).equals(named.get())).findFirst();
    }
    if (deck.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(ya?ml|json)")
        || LOOKS_LIKE_A_CASE.matcher(text).find()) {
      return Optional.empty();
    }
    List<DeckFormat> fitting = all.stream().filter(format -> format.fits(text)).toList();
    if (fitting.size() > 1) {
      throw Place.of(deck.toString(), 0)
          .error(
              "could be a deck of "
                  + Spelling.list(fitting.stream().map(Types::label).toList())
                  + "; say which with --format");
    }
    return fitting.stream().findFirst();
  }
}
