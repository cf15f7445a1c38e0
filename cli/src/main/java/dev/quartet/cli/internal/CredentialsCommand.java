package dev.quartet.cli.internal;

import dev.quartet.coordinator.internal.cluster.Credentials;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * {@code quartet credentials}: creates the credentials with which a cluster's machines authenticate
 * each other.
 */
@Command(
    name = "credentials",
    description = "Makes what the machines of one cluster need to trust each other.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class CredentialsCommand implements Runnable {
  @Spec CommandSpec command;

  @Parameters(paramLabel = "DIR", description = "The folder to put them in.")
  Path folder;

  @Override
  public void run() {
    Credentials.create(folder);
    command
        .commandLine()
        .getErr()
        .println(
            Spelling.printable(
                "Copy "
                    + folder
                    + " to each machine, and keep it secret: whoever has it can join."));
  }
}
