package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.model.internal.run.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The progress bar of a run, and the lines that replace it in a file. */
class ProgressDisplayTest {
  private final List<String> lines = new ArrayList<>();
  private double now;
  private final ProgressDisplay plain = ProgressDisplay.lines(lines::add, () -> now);

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      now++;
      plain.tick();
    }
  }

  @Test
  void aShortRunPrintsNoActivity() {
    plain.working("solving heat");
    pass(7);
    assertThat(lines).isEmpty();
  }

  @Test
  void aLongPhaseIsNamedAgainAndAgain() {
    plain.working("computing view factors");
    pass(17);
    plain.noted("ramping the load");
    plain.working("solving heat");
    pass(8);
    assertThat(lines)
        .containsExactly(
            "0:00:08 elapsed, computing view factors",
            "0:00:16 elapsed, computing view factors",
            "ramping the load",
            "0:00:25 elapsed, solving heat");
  }

  @Test
  void aLongRunOfQuickStepsPrintsItsTimeEveryFewSeconds() {
    for (int step = 0; step < 1000; step++) {
      plain.progressed(new Progress(step / 1000.0, step, 1, step, step, 0));
      pass(1);
    }
    assertThat(lines).hasSizeBetween(125, 200).allMatch(line -> line.startsWith("t = "));
  }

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
