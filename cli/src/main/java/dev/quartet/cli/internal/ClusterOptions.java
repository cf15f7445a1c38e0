package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.cluster.ClusterSettings;
import dev.quartet.coordinator.internal.cluster.Credentials;
import dev.quartet.coordinator.internal.cluster.NodeAddress;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that put subsystems on other machines. */
final class ClusterOptions {
  private static final double USUAL_WAIT = 60;

  @Option(
      names = "--cluster",
      paramLabel = "HOST:PORT",
      description = "An address of this machine, at which nodes join the run.")
  @Nullable String address;

  @Option(
      names = "--credentials",
      paramLabel = "DIR",
      description = "What quartet credentials has made.")
  @Nullable Path credentials;

  @Option(
      names = "--place",
      paramLabel = "SUBSYSTEM=ROLE",
      description = "Solves a subsystem on a node of that role. Repeatable.")
  List<String> places = new ArrayList<>();

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long to wait for a role that is missing or lost; by default 60.")
  @Nullable Double wait;

  Optional<ClusterSettings> cluster() {
    if (address == null && credentials == null && places.isEmpty() && wait == null) {
      return Optional.empty();
    }
    if (address == null || credentials == null || places.isEmpty()) {
      throw Place.of(
              address == null ? "--cluster" : credentials == null ? "--credentials" : "--place", 0)
          .error(
              "is missing; a run with nodes needs --cluster HOST:PORT, --credentials DIR and"
                  + " --place SUBSYSTEM=ROLE");
    }
    if (wait != null && !(wait >= 0)) {
      throw Place.of("--wait", 0).error("must be 0 or more seconds, but is " + wait);
    }
    return Optional.of(
        new ClusterSettings(
            NodeAddress.parse(address, "--cluster").withKnownPort("--cluster").free("--cluster"),
            Credentials.read(credentials),
            roles(),
            wait == null ? USUAL_WAIT : wait,
            Main.release()));
  }

  private Map<String, String> roles() {
    Map<String, String> roles = new LinkedHashMap<>();
    for (String place : places) {
      int equals = place.indexOf('=');
      if (equals < 1) {
        throw Place.of("--place", 0)
            .error(
                "cannot read " + Spelling.quote(place) + "; write SUBSYSTEM=ROLE, as in flow=big");
      }
      String subsystem = place.substring(0, equals).strip();
      if (roles.put(subsystem, ClusterSettings.role(place.substring(equals + 1).strip(), "--place"))
          != null) {
        throw Place.of("--place", 0)
            .error(Spelling.quote(subsystem) + " is placed twice; give it one role");
      }
    }
    return roles;
  }
}
