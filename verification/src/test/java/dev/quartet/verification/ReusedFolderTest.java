package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.cli.internal.Main;
import dev.quartet.formats.internal.results.SweepTable;
import dev.quartet.protocol.Step;
import dev.quartet.protocol.internal.Endpoint;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A results folder that other programs, and other runs, have touched. */
@Timeout(120)
class ReusedFolderTest {
  private static final String CASE =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad4}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1, heat_source: 1}}
      subsystems: {heat: {initial: 0}}
      solve: {time: {end: 1, step: 0.5}}
      output: {every: 1, profiles: {mid: {from: [0, 0.5], to: [1, 0.5], points: 2}}}
      monitors: {warmth: {mean: T}}
      """;

  private static final String LONGER = "solve.time.end=2";
  private static final String TWICE = "subsystems.heat.results={twice: 2*T}";

  @TempDir Path scratch;

  private Path file(String name) {
    return scratch.resolve("out").resolve(name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,warmth\r\n0.5,0.5\r\n1,1\r\n",
        "\ufeff\"time\",\"warmth\"\n0.5,5E-01\n1,1",
        "time,warmth\n0.5,0.5\n1,1",
        "warmth,time\n0.5,0.5\n1,1\n",
        "time;warmth\r\n0,5;0,5\r\n1;1\r\n"
      })
  void aTableThatASpreadsheetSavedIsContinued(String saved) {
    Restarts.run(scratch, CASE, false);
    Outcome.write(file("monitors.csv"), saved);
    Outcome continued = Restarts.run(scratch, CASE, true, LONGER);
    assertThat(continued.history("time")).containsExactly(0.5, 1, 1.5, 2);
    assertThat(continued.history("warmth"))
        .containsExactly(continued.history("time"), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "My run\ntime,warmth\n0,0\n",
        "time,warmth,mine\n0.5,0.5,b\n1,1,c\n",
        "time,warmth\n0,5,0,5\n1,1\n",
        "time,warmth\ns,K\n0.5,0.5\n1,1\n"
      })
  void whatCannotBeContinuedIsKeptAsACopy(String saved) {
    Restarts.run(scratch, CASE, false);
    Outcome.write(file("monitors.csv"), saved);
    Outcome continued = Restarts.run(scratch, CASE, true, LONGER);
    assertThat(continued.history("time")).endsWith(1.5, 2);
    assertThat(continued.err()).contains("kept as monitors.csv.1.bak");
    assertThat(file("monitors.csv.1.bak")).hasContent(saved);
  }

  @Test
  void aProfileKeepsItsRowsWhenAResultIsAddedOrItIsLeftOutForAWhile() {
    Restarts.run(scratch, CASE, false);
    Restarts.run(scratch, CASE, true, "solve.time.end=1.5", "output.profiles=null");
    Outcome continued = Restarts.run(scratch, CASE, true, LONGER, TWICE);
    assertThat(continued.history("profile-mid.csv", "temperature"))
        .containsExactly(new double[] {0, 0, 0.5, 0.5, 1, 1, 2, 2}, within(1e-9));
    assertThat(continued.text("profile-mid.csv").lines().findFirst().orElseThrow())
        .contains("twice");
    assertThat(file("report.html")).exists();
  }

  @Test
  void aPlainRunThatCompletesLeavesTheCheckpointOfAnUnfinishedOne() {
    String table = "materials.m.heat_source={of: t, table: [[0, 1], [0.6, 1]]}";
    Restarts.run(scratch, CASE, false, table).assertFailed(2, "table");
    for (int again = 0; again < 2; again++) {
      assertThat(Restarts.run(scratch, CASE, false).status()).isZero();
    }
    Outcome continued =
        Outcome.ofFile(scratch.resolve("case.yaml"), file("unfinished-1"), List.of("--restart"));
    assertThat(continued.err()).contains("going on from step 1 ");
    assertThat(continued.get("warmth")).isCloseTo(1, within(1e-9));
  }

  @Test
  void aRefusalInTheSameProcessLeavesTheFolderLocked() throws IOException, InterruptedException {
    Path file = Outcome.write(scratch.resolve("case.yaml"), CASE);
    SweepTable holder = new SweepTable(scratch.resolve("out"), List.of("a"));
    try (holder) {
      Outcome.ofFile(file, scratch.resolve("out/../out"), List.of()).assertFailed(5, "another run");
      assertThat(Outcome.of(scratch, List.of("report", file("").toString())).status()).isNotZero();
      assertThat(Processes.quartet(scratch, "run", "case.yaml", "--out=out").waitFor())
          .isEqualTo(5);
    }
    assertThat(Restarts.run(scratch, CASE, false).status()).isZero();
  }

  @Test
  void aCodeThatWaitsForARestartOnAFixedPortNeverGetsTheOldToken() throws IOException {
    String address;
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + probe.getLocalPort();
    }
    Path file = Outcome.write(scratch.resolve("case.yaml"), CASE);
    List<String> arguments =
        List.of(
            "--restart",
            "--listen",
            address,
            "--set=subsystems.outside={physics: external, provides: [joule_heating]}");
    BiConsumer<double[], Step> heater =
        (points, step) -> step.provide("joule_heating", Coupled.at(points, (x, y) -> 1));
    Coupled.start(file, file(""), arguments).serve("outside", heater);
    Files.write(file(Endpoint.FILE), new Endpoint(address, "old", Optional.empty()).toJson());
    Coupled restarted =
        Coupled.start(
            file,
            file(""),
            Stream.concat(arguments.stream(), Stream.of("--set=" + LONGER)).toList());
    assertThat(restarted.endpoint().token()).isNotEqualTo("old");
    assertThat(restarted.serve("outside", heater).get("warmth")).isCloseTo(4, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"schema", "--version", "init"})
  void standardOutputThatCannotBeWrittenIsAFailure(String command) throws IOException {
    Writer closed = Writer.nullWriter();
    closed.close();
    StringWriter err = new StringWriter();
    assertThat(Main.execute(new PrintWriter(closed), new PrintWriter(err), command)).isEqualTo(5);
    assertThat(err.toString()).contains("standard output");
  }
}
