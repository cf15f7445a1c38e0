package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.NodeService;
import dev.quartet.coordinator.internal.cluster.ClusterSettings;
import dev.quartet.coordinator.internal.cluster.Credentials;
import dev.quartet.coordinator.internal.cluster.NodeAddress;
import dev.quartet.coordinator.internal.cluster.NodeSettings;
import dev.quartet.formats.internal.casefile.CaseFile;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quartet node}: lets runs on other machines solve subsystems on this one. */
@Command(
    name = "node",
    description = "Offers this machine to one run after another, until it is interrupted.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class NodeCommand implements Callable<Integer> {
  @Spec CommandSpec command;
  @Mixin ThreadOptions threads;

  @Option(
      names = "--join",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The address that runs have as --cluster.")
  String run;

  @Option(
      names = "--bind",
      paramLabel = "HOST:PORT",
      description =
          "An address of this machine that the run can reach; by default a free port on loopback.")
  String address = "127.0.0.1:0";

  @Option(
      names = "--role",
      required = true,
      paramLabel = "ROLE",
      description = "What --place asks for. Repeatable.")
  List<String> roles;

  @Option(
      names = "--credentials",
      required = true,
      paramLabel = "DIR",
      description = "What quartet credentials has made.")
  Path credentials;

  @Override
  public Integer call() {
    NodeAddress theirs = NodeAddress.parse(run, "--join").withKnownPort("--join");
    NodeAddress ours = NodeAddress.parse(address, "--bind").free("--bind");
    if (ours.equals(theirs)
        || (ours.socket().getAddress().isLoopbackAddress()
            && !theirs.socket().getAddress().isLoopbackAddress())) {
      throw Place.of("--bind", 0)
          .error(
              "a run at "
                  + theirs
                  + " could not reach a node at "
                  + ours
                  + "; give an address and a port of the node's own");
    }
    NodeService node =
        new NodeService(
            new NodeSettings(
                ours,
                theirs,
                Credentials.read(credentials),
                roles.stream().map(role -> ClusterSettings.role(role, "--role")).toList(),
                threads.count(),
                Main.release(),
                (name, text, settings, files, subsystem, workers) ->
                    new CaseFile(name, text, settings, files).read(subsystem::equals, workers),
                line -> command.commandLine().getErr().println(Spelling.printable(line))));
    try (Interruption unused = new Interruption(node::stop)) {
      node.serve();
    }
    return ExitStatus.INTERRUPTED;
  }
}
