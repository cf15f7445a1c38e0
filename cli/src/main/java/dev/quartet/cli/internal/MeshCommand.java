package dev.quartet.cli.internal;

import dev.quartet.formats.internal.mesh.MeshInfo;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code quartet mesh}: describes and converts mesh files. */
@Command(name = "mesh", description = "Describes and converts mesh files.")
@SuppressWarnings("NullAway.Init") // Picocli fills the field.
final class MeshCommand {
  @Spec CommandSpec command;

  @Command(description = "Prints a mesh's names, counts, extent and quality.")
  void info(
      @Parameters(paramLabel = "FILE", description = "A mesh file.") Path file,
      @Option(names = "--json", description = "Prints JSON.") boolean json) {
    MeshInfo info = new MeshInfo(MeshFiles.read(file, Place.of(file.toString(), 0)));
    command.commandLine().getOut().println(Spelling.printable(json ? info.json() : info.text()));
  }

  @Command(description = "Writes a mesh in another format.")
  void convert(
      @Parameters(paramLabel = "IN", description = "A mesh file.") Path source,
      @Parameters(paramLabel = "OUT", description = "The file to write: .exo, .msh or .vtu.")
          Path target) {
    MeshFiles.convert(source, target)
        .forEach(
            loss -> command.commandLine().getErr().println(Spelling.printable("warning: " + loss)));
  }
}
