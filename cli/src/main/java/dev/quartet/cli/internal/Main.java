package dev.quartet.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.run.RunFailure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code quartet} command. */
@Command(
    name = "quartet",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    description =
        "Solves coupled flow, heat, species transport, electric conduction and mechanics.",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:completed",
      "2:bad input",
      "3:no convergence",
      "4:a participant or node failed or was lost",
      "5:results could not be written, or memory ran out",
      "130:interrupted",
      "1:a bug in Quartet"
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          InitCommand.class,
          RunCommand.class,
          CheckCommand.class,
          ReportCommand.class,
          SchemaCommand.class,
          ConvertCommand.class,
          JoinCommand.class,
          MeshCommand.class,
          CredentialsCommand.class,
          NodeCommand.class);

  private Main() {}

  public static void main(String[] arguments) throws IOException {
    // Libraries report through the run, and load no native code.
    LogManager.getLogManager().reset();
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    System.setProperty("io.grpc.netty.shaded.io.netty.transport.noNative", "true");
    System.setProperty("io.grpc.netty.shaded.io.netty.handler.ssl.noOpenSsl", "true");
    // System.out would hide a failure to write.
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, UTF_8);
    Interruption.exit(
        Boolean.getBoolean(ClassArchiveTraining.PROPERTY)
            ? ClassArchiveTraining.run(out)
            : execute(out, err, arguments));
  }

  /** Returns the exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    int status = dispatch(out, err, arguments);
    if (out.checkError() && status == 0) {
      status =
          report(
              new RunFailure(
                  RunFailure.Kind.OUTPUT,
                  "standard output could not be written; send it to a file or a program that can"
                      + " take all of it"),
              err);
    }
    err.flush();
    return status;
  }

  private static int dispatch(PrintWriter out, PrintWriter err, String[] arguments) {
    try {
      return commandLine(arguments.length == 0 ? "" : arguments[0])
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setParameterExceptionHandler(
              (fault, given) -> {
                err.println("error: " + Spelling.printable(String.valueOf(fault.getMessage())));
                CommandLine.UnmatchedArgumentException.printSuggestions(fault, err);
                err.println(
                    "See " + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help");
                return ExitStatus.BAD_INPUT;
              })
          .setExecutionExceptionHandler((thrown, command, parsed) -> report(thrown, err))
          .execute(arguments);
    } catch (Error thrown) {
      return report(thrown, err);
    }
  }

  /** Building a subcommand takes time, so only the requested one is built if it is known. */
  private static CommandLine commandLine(String asked) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(type -> type.getSimpleName().equalsIgnoreCase(asked + "Command"))
            .toList();
    CommandLine line = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line;
  }

  private static int report(Throwable thrown, PrintWriter err) {
    ExitStatus exit = ExitStatus.of(thrown);
    String message = Spelling.printable(exit.message());
    err.println(exit.status() == ExitStatus.BAD_INPUT ? message : "error: " + message);
    return exit.status();
  }

  static String release() {
    return "quartet " + version();
  }

  static String version() {
    return Objects.toString(Main.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {release()};
    }
  }
}
