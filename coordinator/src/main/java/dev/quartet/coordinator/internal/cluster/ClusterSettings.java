package dev.quartet.coordinator.internal.cluster;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.List;
import java.util.Map;

/**
 * How a run uses other machines.
 *
 * @param roles for each subsystem that is to be on a node, that node's role
 * @param waitSeconds for a role that is missing or lost
 * @param release of Quartet, which the nodes must have too
 */
public record ClusterSettings(
    NodeAddress address,
    Credentials credentials,
    Map<String, String> roles,
    double waitSeconds,
    String release) {

  /** Throws {@link BadInput} if it is no name for a role. */
  public static String role(String text, String option) {
    if (!text.matches("[\\p{L}\\d_][\\p{L}\\d_.-]{0,63}")) {
      throw Place.of(option, 0)
          .error(
              Spelling.quote(text) + " cannot be a role; use up to 64 letters, digits, _, . and -");
    }
    return text;
  }

  /** Throws {@link BadInput} unless the case has each placed subsystem, and solves it itself. */
  public void verify(Case plan) {
    Problems problems = new Problems();
    Place place = Place.of("--place", 0);
    List<String> names = plan.descriptors().stream().map(SubsystemDescriptor::name).toList();
    for (String name : roles.keySet()) {
      if (!names.contains(name)) {
        problems.add(
            place,
            "there is no subsystem " + Spelling.quote(name) + "; " + Spelling.advice(name, names));
      } else if (plan.descriptors().get(names.indexOf(name)).external()) {
        problems.add(
            place,
            name
                + " is an external code, which runs wherever it is started; leave it out, and see"
                + " --listen");
      }
    }
    problems.throwIfAny();
  }
}
