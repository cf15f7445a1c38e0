package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.fem.internal.element.ElementType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/** What holds for the decks of all five programs. */
class DeckTest {
  static final List<String> ALL =
      List.of("wall.coyote", "channel.nachos", "upsetting.coupleflo", "membrane.pak", "slab.edm");

  @TempDir Path scratch;

  @BeforeEach
  void writeMesh() {
    Decks.writeMesh(scratch, ElementType.QUAD9);
  }

  @ParameterizedTest
  @FieldSource("ALL")
  void theConvertedCaseAndAnyWayOfSavingGiveTheSameAnswer(String name) throws IOException {
    Outcome plain = Decks.run(scratch, Decks.text(name));
    assertThat(plain.out()).as(plain.err()).isNotEmpty();
    Path converted = scratch.resolve("elsewhere/case.yaml");
    Outcome conversion =
        Outcome.of(
            scratch,
            List.of("convert", scratch.resolve("deck.inp").toString(), "-o", converted.toString()));
    assertThat(conversion.status()).as(conversion.err()).isZero();
    assertThat(Outcome.ofFile(converted, scratch.resolve("again"), List.of()).out())
        .isEqualTo(plain.out());
    assertThat(
            Decks.run(
                    scratch,
                    "\ufeff" + Decks.text(name).toLowerCase(Locale.ROOT).replace("\n", "\r\n"))
                .out())
        .isEqualTo(plain.out());
  }

  @Tag("slow")
  @ParameterizedTest
  @FieldSource("ALL")
  void aDamagedDeckIsTakenOrRefusedButNeverABug(String name) {
    Random random = new Random(5);
    List<String> junk =
        List.of("", "0", "-1", "999999999", "1e300", "x", ".", ",", "*", "\n", "7", "2.5");
    for (int trial = 0; trial < 150; trial++) {
      StringBuilder text = new StringBuilder(Decks.text(name));
      int at = random.nextInt(text.length());
      switch (trial % 5) {
        case 0 -> text.setLength(at);
        case 1 -> text.delete(text.lastIndexOf("\n", at) + 1, text.indexOf("\n", at) + 1);
        default -> {
          List<MatchResult> numbers = Pattern.compile("[\\d.]+").matcher(text).results().toList();
          MatchResult number = numbers.get(at % numbers.size());
          text.replace(number.start(), number.end(), junk.get(random.nextInt(junk.size())));
        }
      }
      Outcome outcome =
          Outcome.of(
              scratch,
              List.of(
                  "check",
                  Outcome.write(scratch.resolve("deck.inp"), text.toString()).toString(),
                  "--format",
                  name.replaceFirst(".*\\.", "").replace("pak", "pak-ktm")));
      assertThat(outcome.status())
          .as("%s%n%s", outcome.err().lines().limit(5).toList(), text)
          .isIn(0, 2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "wall.coyote|CONDUCTIVITY=1.|CONDUCTIVITY=-1.|deck.inp:6:",
        "wall.coyote|GEOMETRY|GEMOETRY|did you mean GEOMETRY",
        "wall.coyote|CONDUCTIVITY=1.|COND=USER|parameters.USRCON_BRICK=",
        "wall.coyote|BLOCK=20|BLOCK=30|no element block 30",
        "channel.nachos|JLOOP,2,2|JLOOP,999999,2|the limit",
        "channel.nachos|INTERNAL,9,5|INTERNAL,99999,99999|limit of",
        "channel.nachos|STICK,1,3,3|STICK,2,3,3|no element has its first node at 2, 3",
        "slab.edm|2 1 2 9 15 2 1|2 1 2 9 900000000 2 1|lines follow",
        "membrane.pak|STOP|NEXT|expected STOP",
        "membrane.pak|0    1    1    1    0    1|0    1    1   -2    0    1|equivalent diffusion"
            + " coefficient",
        "wall.coyote|POST|SOLUTION,2,TIME INDEP;RESTART STEP=1;END;POST|a RESTART after another",
        "slab.edm|2 2 |1 2 |has this number"
      })
  void faultsAreNamed(String name, String right, String wrong, String words) {
    Decks.run(
            scratch,
            Decks.changed(Decks.text(name), right, wrong.replace(';', '\n')),
            "--format=" + name.replaceFirst(".*\\.", "").replace("pak", "pak-ktm"))
        .assertFailed(2, words);
  }

  @Test
  void optionsThatNoCardAsksForAreRefused() {
    Decks.run(scratch, Decks.text("slab.edm"), "--mesh", "other.exo")
        .assertFailed(2, "its own mesh");
    Decks.run(scratch, Decks.text("slab.edm"), "--format", "nastran").assertFailed(2, "nachos");
  }
}
