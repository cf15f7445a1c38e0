package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.coordinator.internal.cluster.NodeAddress;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes are processes of their own, on loopback, and serve one test's run after another. */
@Timeout(180)
@Tag("slow")
class ClusterTest {
  private static final String FURNACE =
      """
      constants: {stefan_boltzmann: 1}
      mesh: walls.msh
      materials: {m: {conductivity: {of: T, table: k.csv}, emissivity: 0.7}}
      subsystems:
        heat: {boundaries: [{where: xmin, temperature: 2}, {where: xmax, temperature: 1}]}
        radiation: {enclosures: [{region: box}]}
      monitors: {loss: {heat_flow: xmin}, seen: {view_factor: [xmin, xmax]}}
      """;

  @TempDir static Path shared;
  private static String run;
  private static final List<Process> nodes = new ArrayList<>();

  @TempDir Path scratch;

  @BeforeAll
  static void startNodes() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      run = "127.0.0.1:" + probe.getLocalPort();
    }
    for (String name : List.of("trust", "stranger")) {
      assertThat(
              Outcome.of(shared, List.of("credentials", shared.resolve(name).toString())).status())
          .isZero();
    }
    node("a", "trust");
    node("b", "trust");
    node("d", "stranger");
    Processes.awaitRows(shared.resolve("d/log.txt"), 0, nodes.get(2)::isAlive);
  }

  @AfterAll
  static void stopNodes() {
    nodes.forEach(Process::destroyForcibly);
  }

  private static Process node(String role, String credentials) throws IOException {
    Process node =
        Processes.quartet(
            Files.createDirectories(shared.resolve(role)),
            "node",
            "--join",
            run,
            "--role",
            role,
            "--credentials",
            "../" + credentials);
    nodes.add(node);
    return node;
  }

  private static String[] onNodes(String... more) {
    return Stream.concat(
            Stream.of("--cluster", run, "--credentials", shared.resolve("trust").toString()),
            Stream.of(more))
        .toArray(String[]::new);
  }

  private Outcome outcome(String text, String... arguments) {
    return Outcome.ofFile(
        Outcome.write(scratch.resolve("case.yaml"), text),
        scratch.resolve("out" + arguments.length),
        List.of(arguments));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"solve.scheme=iterated", "solve.jacobian=block", "mesh.box.cells=[30, 30]"})
  void placementChangesNoBit(String setting) {
    String[] settings = {
      "--set=solve.time={end: 0.01, step: 0.005, method: euler}", "--set=" + setting
    };
    Outcome remote =
        outcome(
            RestartTest.CAVITY,
            onNodes("--place=flow=a", "--place=heat=b", settings[0], settings[1]));
    assertThat(remote.get("wall")).isEqualTo(outcome(RestartTest.CAVITY, settings).get("wall"));
    assertThat(remote.summary().at("/subsystems/flow/node").asText())
        .startsWith("127.0.0.1:")
        .isNotEqualTo(remote.summary().at("/subsystems/heat/node").asText());
  }

  @Test
  void aTurbulentFlowRunsOnANode() {
    Outcome remote = outcome(TurbulenceTest.PIPE, onNodes("--place=flow=a", "--place=heat=b"));
    assertThat(remote.get("nusselt"))
        .isCloseTo(outcome(TurbulenceTest.PIPE).get("nusselt"), withinPercentage(1e-3));
  }

  @Test
  void nodesAreSentTheFilesOfTheCaseAndNameThemAsTheRunDoes() throws IOException {
    Outcome box =
        Outcome.run(
            scratch,
            """
            mesh: {box: {from: [0, 0], to: [1, 1], cells: [6, 6], element: quad4}}
            materials: {m: {conductivity: 1}}
            subsystems: {heat: {boundaries: [{where: all, temperature: 1}]}}
            """);
    MeshFiles.convert(box.folder().resolve("results.exo"), scratch.resolve("walls.msh"));
    Files.writeString(scratch.resolve("k.csv"), "0,1\n3,2\n");
    String[] arguments = onNodes("--place=heat=a", "--place=radiation=a");
    Outcome remote = outcome(FURNACE, arguments);
    Outcome local = outcome(FURNACE);
    assertThat(remote.get("loss")).isEqualTo(local.get("loss"));
    assertThat(remote.get("seen")).isEqualTo(local.get("seen"));
    assertThat(remote.summary().at("/subsystems/radiation/view_factor_error"))
        .isEqualTo(local.summary().at("/subsystems/radiation/view_factor_error"));

    Files.writeString(scratch.resolve("k.csv"), "0,1\n1.5,2\n");
    outcome(FURNACE, arguments)
        .assertFailed(
            2, outcome(FURNACE).err().lines().reduce((first, last) -> last).orElseThrow());
  }

  @Test
  void aLostNodeIsReplacedAndWithoutAnotherTheRunEndsWithACheckpoint()
      throws IOException, InterruptedException {
    String longer = "solve.time.end=1.5";
    Process first = node("c", "trust");
    Coupled placed =
        Coupled.start(
            scratch, RestartTest.CAVITY, onNodes("--place=heat=c", "--wait=25", "--set=" + longer));
    Path rows = placed.folder().resolve("monitors.csv");
    Processes.awaitRows(rows, 10, () -> !placed.run().isDone());
    first.destroyForcibly();
    Process second = node("c", "trust");
    Processes.awaitRows(rows, 60, () -> !placed.run().isDone());
    second.destroy();
    assertThat(second.waitFor()).isEqualTo(130);
    placed
        .outcome()
        .assertFailed(4, "was lost; going back to step", "no other node with the role c");

    Outcome continued = Restarts.run(placed.folder().getParent(), RestartTest.CAVITY, true, longer);
    assertThat(continued.err()).containsPattern("going on from step ([6-9]\\d|\\d{3}) ");
    Restarts.assertSame(continued, Restarts.run(scratch, RestartTest.CAVITY, false, longer));
  }

  @Test
  void aNodeWithOtherCredentialsIsKeptOutAndToldSo() {

    outcome(RestartTest.CAVITY, onNodes("--place=heat=d", "--wait=8"))
        .assertFailed(4, "no node with the role d");

    assertThat(shared.resolve("d/log.txt")).content().contains("no run with these credentials");
  }

  @Test
  void aClientWithoutTheKeyIsTurnedAway() throws IOException, GeneralSecurityException {
    Coupled waiting =
        Coupled.start(scratch, RestartTest.CAVITY, onNodes("--place=heat=nobody", "--wait=3"));
    Processes.awaitRows(waiting.folder().resolve("monitors.csv"), 0, () -> true);
    KeyStore trusted = KeyStore.getInstance("JKS");
    trusted.load(null, null);
    trusted.setCertificateEntry(
        "run",
        CertificateFactory.getInstance("X.509")
            .generateCertificate(
                new ByteArrayInputStream(
                    Files.readAllBytes(shared.resolve("trust/certificate.pem")))));
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(trusted);
    SSLContext keyless = SSLContext.getInstance("TLS");
    keyless.init(null, trust.getTrustManagers(), null);
    while (true) {
      try (Socket socket =
          keyless.getSocketFactory().createSocket("127.0.0.1", NodeAddress.parse(run, "").port())) {
        socket.setSoTimeout(2000);
        // A member's connection would stay open, and the read would time out.
        assertThat(
                catchThrowable(() -> socket.getInputStream().read())
                    instanceof SocketTimeoutException)
            .isFalse();
        break;
      } catch (ConnectException notYet) {
        assertThat(waiting.run()).isNotDone();
      }
    }
    waiting.outcome().assertFailed(4, "nobody");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--place=flwo=a|did you mean flow",
        "--place=flow|SUBSYSTEM=ROLE",
        "--place=flow=a --place=flow=b|twice",
        "--place=flow=a/b|cannot be a role",
        "--place=flow=a --wait=-1|--wait",
        "--quiet|--place: is missing"
      })
  void badArgumentsAreRefused(String arguments, String cause) {
    outcome(RestartTest.CAVITY, onNodes(arguments.split(" ", -1))).assertFailed(2, cause);
  }

  @Test
  void credentialsAreSecretAndNeverReplacedOrMixed() throws IOException {
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(shared.resolve("trust/key.pem"))))
        .isEqualTo("rw-------");
    Outcome.of(shared, List.of("credentials", shared.resolve("trust").toString()))
        .assertFailed(2, "already");
    List<String> node =
        List.of("node", "--join", run, "--role=a", "--credentials", scratch.toString());
    Outcome.of(scratch, node).assertFailed(2, "cannot read", "certificate.pem");
    Files.copy(shared.resolve("trust/key.pem"), scratch.resolve("key.pem"));
    Files.copy(shared.resolve("stranger/certificate.pem"), scratch.resolve("certificate.pem"));
    Outcome.of(scratch, node).assertFailed(2, "does not belong");
  }

  @Test
  void aNodeThatJoinsLateGetsTheTableThatTheRunRead() throws IOException {
    Path file = Outcome.write(scratch.resolve("case.yaml"), ChangedInputsTest.TRANSIENT);
    Files.writeString(scratch.resolve("table.csv"), "0,1\n9,1\n");
    Coupled waiting =
        Coupled.start(file, scratch.resolve("out"), List.of(onNodes("--place=heat=late")));
    Processes.awaitRows(waiting.folder().resolve("monitors.csv"), 0, () -> !waiting.run().isDone());
    Files.writeString(scratch.resolve("table.csv"), "0,5\n9,5\n");
    Process late = node("late", "trust");
    assertThat(waiting.outcome().get("warmth")).isCloseTo(1, within(1e-9));
    late.destroyForcibly();
  }
}
