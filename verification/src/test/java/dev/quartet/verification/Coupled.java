package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.protocol.CouplingException;
import dev.quartet.protocol.Participant;
import dev.quartet.protocol.Step;
import dev.quartet.protocol.internal.Endpoint;
import dev.quartet.protocol.v1.MeshPart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Runs a case in the background while the test takes part in it. */
record Coupled(Path folder, CompletableFuture<Outcome> run) {
  static Coupled start(Path scratch, String text, String... arguments) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "run");
    return start(
        Outcome.write(folder.resolve("case.yaml"), text),
        folder.resolve("out"),
        List.of(arguments));
  }

  static Coupled start(Path file, Path out, List<String> arguments) {
    return new Coupled(
        out,
        CompletableFuture.supplyAsync(
            () -> Outcome.ofFile(file, out, arguments), task -> new Thread(task).start()));
  }

  Outcome outcome() {
    return run.orTimeout(100, TimeUnit.SECONDS).join();
  }

  Endpoint endpoint() throws IOException {
    return Endpoint.await(folder, Duration.ofSeconds(20));
  }

  /** Takes part on the case's points until the run ends, however it does. */
  Outcome serve(String name, BiConsumer<double[], Step> solver) {
    return serve(name, List.of(), solver);
  }

  Outcome serve(String name, List<MeshPart> mesh, BiConsumer<double[], Step> solver) {
    try {
      endpoint();
    } catch (IOException neverListened) {
      return outcome();
    }
    try (Participant me = Participant.join(folder, name, mesh)) {
      double[] points = me.points();
      me.serve(step -> solver.accept(points, step));
    } catch (CouplingException failed) {
      assertThat(outcome().status()).isNotZero();
    }
    return outcome();
  }

  /** A function's values at points of the plane. */
  static double[] at(double[] points, DoubleBinaryOperator function) {
    return IntStream.range(0, points.length / 2)
        .mapToDouble(i -> function.applyAsDouble(points[2 * i], points[2 * i + 1]))
        .toArray();
  }
}
