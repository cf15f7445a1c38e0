package dev.quartet.model.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Suggestions for misspelt names. */
class SpellingTest {
  private static final List<String> KEYS = List.of("density", "viscosity", "conductivity");

  @ParameterizedTest
  @CsvSource({
    "desnity, density",
    "viscosty, viscosity",
    "Conductivity, conductivity",
    "conducttivity, conductivity"
  })
  void suggestsTheNameThatIsOneEditAway(String word, String meant) {
    assertThat(Spelling.nearest(word, KEYS)).contains(meant);
  }

  @Test
  void onlyListsTheChoicesForAnUnrelatedWord() {
    assertThat(Spelling.advice("colour", KEYS)).contains(KEYS).doesNotContain("did you mean");
  }

  @Test
  void replacesTerminalControlCharacters() {
    assertThat(Spelling.printable("a\033[2J\nb")).isEqualTo("a?[2J\nb");
  }
}
