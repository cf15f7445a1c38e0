package dev.quartet.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Usage errors, and the plan that {@code quartet check} prints. */
class MainTest {
  @Test
  void checkPrintsThePlan() {
    Invocation plan =
        Invocation.of("check", Invocation.EXAMPLES.resolve("heated-cavity.yaml").toString());
    assertThat(plan.out())
        .contains(
            "flow: 9539 unknowns", "heat -> flow: temperature", "flow -> heat: velocity", "Memory");
  }

  @Test
  void helpListsTheOptions() {
    assertThat(Invocation.of("run", "--help").out()).contains("--set");
  }

  @Test
  void usageErrorsGiveStatusTwo() {
    Invocation.of("rum").assertFailed(2, "run");
    Invocation.of("run", "none.yaml").assertFailed(2, "none.yaml", "no such file");
  }
}
