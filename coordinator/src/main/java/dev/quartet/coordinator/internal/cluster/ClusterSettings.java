package dev.quartet.coordinator.internal.cluster;

import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import java.util.List;
import java.util.Map;

/**
 * The cluster settings of a run.
 *
 * @param roles the role of the node for each subsystem that is placed on one
 * @param waitSeconds how long to wait for a node that is missing or lost
 * @param release the release of Quartet, which the nodes must have too
 */
public record ClusterSettings(
    NodeAddress address,
    Credentials credentials,
    Map<String, String> roles,
    double waitSeconds,
    String release) {

  /** Throws {@link BadInput} unless the text is a valid role name. */
  public static String role(String text, String option) {
    if (!text.matches("[\\p{L}\\d_][\\p{L}\\d_.-]{0,63}")) {
      throw Place.of(option, 0)
          .error(
              Spelling.quote(text) + " cannot be a role; use up to 64 letters, digits, _, . and -");
    }
    return text;
  }

  /** Throws {@link BadInput} if a placed subsystem is not in the case, or is an external code. */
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
