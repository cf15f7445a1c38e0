package dev.quartet.decks.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recognising which program a deck was written for. */
class DeckFormatTest {
  @ParameterizedTest
  @CsvSource({
    "channel.nachos, NACHOS",
    "cylinder-in-a-box.nachos, NACHOS",
    "furnace.coyote, COYOTE",
    "wall.coyote, COYOTE",
    "upsetting.coupleflo, COUPLEFLO",
    "manual.pak, PAK_KTM",
    "membrane.pak, PAK_KTM",
    "pipes.pak, PAK_KTM",
    "slab.edm, EDM"
  })
  void eachDeckFitsItsOwnFormatAndNoOther(String file, DeckFormat format) throws IOException {
    String text = Files.readString(Path.of("src/test/resources/decks", file));
    assertThat(Stream.of(DeckFormat.values()).filter(each -> each.fits(text)))
        .containsExactly(format);
  }
}
