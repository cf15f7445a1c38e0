import dev.quartet.cli.Quartet;
import dev.quartet.cli.QuartetException;
import java.nio.file.Path;

/** Prints the monitors of a case. */
public final class Study {
  private Study() {}

  public static void main(String[] arguments) throws QuartetException {
    Quartet.run(Path.of(arguments[0]), Path.of("out"), "solve.scheme=iterated")
        .forEach((name, value) -> System.out.println(name + " " + value));
  }
}
