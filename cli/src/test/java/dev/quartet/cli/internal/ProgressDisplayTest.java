package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.run.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

/** The progress bar of a run. */
class ProgressDisplayTest {
  @Test
  void aTerminalGetsABar() {
    StringWriter screen = new StringWriter();
    try (ProgressDisplay display = ProgressDisplay.on(new PrintWriter(screen), 100)) {
      display.progressed(new Progress(0.5, 2, 0.25, 8, 17, 0));
    }
    assertThat(screen.toString())
        .containsPattern(
            "\r.*\\[=+ +] t = 2, step 9 of length 0.25, 17 iterations, 0:00:\\d\\d left");
  }
}
