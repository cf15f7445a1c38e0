package dev.quartet.decks.internal.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quartet.model.internal.input.BadInput;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Reading free-field decks. */
class CardsTest {
  private static Cards cards(String text) {
    return Cards.freeField(text, Path.of("deck"));
  }

  @Test
  void commasEqualsSignsAndBlanksSeparateFields() {
    assertThat(cards("TIME = 1 2,,4 $ a remark").next("a card").fields())
        .containsExactly("TIME", "1", "2", "", "4");
  }

  @Test
  void aStarContinuesACardWhichKeepsItsFirstLineNumber() {
    Cards cards = cards("$ title\nPOINT,1,*\n2\nEND");
    Card point = cards.next("a point");
    assertThat(point.fields()).containsExactly("POINT", "1", "2");
    assertThat(point.place().line()).isEqualTo(2);
    assertThat(cards.remaining()).isEqualTo(1);
  }

  @Test
  void aCountBeyondTheEndOfTheDeckIsRefused() {
    Cards cards = cards("1000000\n1\n2");
    Card count = cards.next("a count");
    assertThatThrownBy(() -> cards.count(count, 0, "the number of nodes", 1))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("the number of nodes");
  }
}
