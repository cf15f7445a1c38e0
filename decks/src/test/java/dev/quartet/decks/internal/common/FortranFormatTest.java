package dev.quartet.decks.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading fixed columns as Fortran does. */
class FortranFormatTest {
  private final Problems problems = new Problems();

  private Card read(String format, String line) {
    return new FortranFormat(format).read(new Card(Place.of("deck", 1), line), problems);
  }

  @Test
  void numbersMayTouchAndBlankFieldsAreZero() {
    assertThat(read("3i3 2x f5.0", "123456   xx  2.5").reals(0, 4))
        .containsExactly(123, 456, 0, 2.5);
    assertThat(problems.warnings()).isEmpty();
  }

  @Test
  void anImpliedDecimalPointIsAppliedWithAWarning() {
    assertThat(read("2f6.2", "  1250  12.5").reals(0, 2)).containsExactly(12.5, 12.5);
    assertThat(problems.warnings()).hasSize(1);
  }

  @Test
  void aLineThatIgnoresTheColumnsIsSplitAtBlanksAndCommas() {
    assertThat(read("2i5 f10.0", "1 2, 3.5").reals(0, 3)).containsExactly(1, 2, 3.5);
  }

  @ParameterizedTest
  @CsvSource({"1.5E2, 150", "1.5D2, 150", "1.5+2, 150", "-.5-1, -0.05"})
  void everyFormOfExponentIsRead(String text, double value) {
    assertThat(read("f10.0", text).real(0)).isEqualTo(value);
  }
}
