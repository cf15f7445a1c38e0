package dev.quartet.coordinator.internal.stepping;

import dev.quartet.model.internal.setup.StepLimits;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.nonlinear.RelativeChange;
import dev.quartet.numerics.internal.text.Numbers;

/** The warnings of a transient stage that goes on with less accuracy than it was asked for. */
final class StepWarnings {
  private StepWarnings() {}

  static Warning toleranceNotMet(StepLimits limits, Interval step, RelativeChange error) {
    return Warning.at(
        limits.shortestPlace(),
        "tolerance",
        error.relative(),
        "the tolerance was not met, because min_step keeps steps too long: the error in "
            + error.field()
            + " was "
            + Numbers.rounded(error.relative(), 2)
            + " times what time.tolerance allows in the step to t = "
            + Numbers.rounded(step.end(), 6)
            + "; lower min_step or remove it");
  }

  static Warning changeTooLarge(StepLimits limits, Interval step, double excess) {
    return Warning.at(
        limits.shortestPlace(),
        "max_change",
        excess,
        "max_change was not met, because min_step keeps steps too long: a field changed by "
            + Numbers.rounded(excess, 2)
            + " times what is allowed in the step to t = "
            + Numbers.rounded(step.end(), 6)
            + "; lower min_step or remove it");
  }

  static Warning dataNotResolved(String subject, double length, double end, double share) {
    return new Warning(
        "data between steps",
        share,
        "solve.time: a step of "
            + Numbers.rounded(length, 3)
            + " is too long for "
            + subject
            + ": the steps miss or misplace "
            + (share < 1 ? "about " + Math.round(100 * share) + "%" : "100% or more")
            + " of the integral over time, most in the step to t = "
            + Numbers.rounded(end, 6)
            + "; shorten time.step, or give time.tolerance so that steps adapt");
  }

  static Warning tooManySwitches() {
    return new Warning(
        "switches in time",
        1,
        "solve.time: the data switch more than "
            + SwitchSearch.LIMIT
            + " times in one stage, so steps do not land on every switch and may miss pulses; give"
            + " the mean over a cycle, or divide the run into stages");
  }
}
