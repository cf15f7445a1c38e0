package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.protocol.CouplingException;
import dev.quartet.protocol.Participant;
import dev.quartet.protocol.Step;
import dev.quartet.protocol.internal.Endpoint;
import dev.quartet.protocol.v1.CouplingGrpc;
import dev.quartet.protocol.v1.FromParticipant;
import dev.quartet.protocol.v1.Join;
import dev.quartet.protocol.v1.MeshPart;
import dev.quartet.protocol.v1.RunState;
import dev.quartet.protocol.v1.Solved;
import dev.quartet.protocol.v1.WatchRequest;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The server: who gets in, what watchers see, and how a participant's faults end a run. */
@Timeout(120)
class ExternalFaultsTest {
  private static void heatSteadily(double[] points, Step step) {
    step.provide("joule_heating", Coupled.at(points, (x, y) -> 1));
  }

  @TempDir Path scratch;

  private Coupled start(String... arguments) throws IOException {
    return Coupled.start(scratch, ExternalFieldsTest.BLOCK, arguments);
  }

  static Stream<Arguments> faults() {
    Function<IntFunction<double[]>, BiConsumer<Integer, Step>> sends =
        values -> (count, step) -> step.provide("joule_heating", values.apply(count));
    return Stream.of(
        Arguments.of(
            "NaN",
            sends.apply(count -> DoubleStream.generate(() -> Double.NaN).limit(count).toArray())),
        Arguments.of("too few", sends.apply(count -> new double[count - 1])),
        Arguments.of("too many", sends.apply(count -> new double[count + 1])),
        Arguments.of(
            "under provides",
            (BiConsumer<Integer, Step>)
                (count, step) -> step.provide("velocity", new double[count])),
        Arguments.of(
            "out of licences",
            (BiConsumer<Integer, Step>) (count, step) -> step.fail("out of licences")),
        Arguments.of("never", (BiConsumer<Integer, Step>) (count, step) -> step.refuse("never")));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultEndsTheRunByNameAndKeepsWhatWasDone(String words, BiConsumer<Integer, Step> fault)
      throws IOException {
    Outcome outcome =
        start()
            .serve(
                "outside",
                (points, step) -> {
                  heatSteadily(points, step);
                  if (step.number() == 4) {
                    fault.accept(points.length / 2, step);
                  }
                });
    outcome.assertFailed(4, "outside", words);
    assertThat(outcome.history("warmth")).hasSize(3);
    assertThat(outcome.summary().path("status").asText()).isEqualTo("failed");
  }

  @Test
  void whenOneLeavesTheOthersAreToldWhy() throws IOException {
    Coupled run = start("--set", "subsystems.other={physics: external, reads: [temperature]}");
    try (Participant other = Participant.join(run.folder(), "other")) {
      Participant.join(run.folder(), "outside").close();
      assertThatThrownBy(() -> other.serve(step -> {}))
          .isInstanceOf(CouplingException.class)
          .hasMessageContaining("outside");
    }
    run.outcome().assertFailed(4, "outside");
  }

  @Test
  void absenceWrongNamesWrongOrderAndWrongUnitsEndTheRun()
      throws IOException, InterruptedException, StatusException {
    start("--set", "subsystems.outside.join_timeout=0.3")
        .outcome()
        .assertFailed(4, "outside", "join_timeout");
    start()
        .serve("outsider", ExternalFaultsTest::heatSteadily)
        .assertFailed(4, "'outsider'", "outside;");
    start()
        .serve(
            "outside",
            List.of(
                MeshPart.newBuilder()
                    .addAllCoordinates(List.of(0.0, 0.0, 1000.0, 0.0, 0.0, 1000.0))
                    .build()),
            ExternalFaultsTest::heatSteadily)
        .assertFailed(4, "(1000, 1000)", "(1, 1)");
    Coupled run = start();
    ManagedChannel channel = run.endpoint().connect();
    var call = CouplingGrpc.newBlockingV2Stub(channel).participate();
    call.write(FromParticipant.newBuilder().setJoin(Join.newBuilder().setName("outside")).build());
    call.write(FromParticipant.newBuilder().setSolved(Solved.getDefaultInstance()).build());
    run.outcome().assertFailed(4, "outside", "out of order");
    channel.shutdownNow();
  }

  @Test
  void strangersLearnNothingAndWatchersSeeTheEnd() throws IOException {
    Coupled run = start();
    assertThat(run.endpoint().address()).startsWith("127.0.0.1:");
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(run.folder().resolve("endpoint.json"))))
        .isEqualTo("rw-------");
    ManagedChannel stranger =
        new Endpoint(run.endpoint().address(), "guess", Optional.empty()).connect();
    assertThatThrownBy(
            () ->
                HealthGrpc.newBlockingStub(stranger).check(HealthCheckRequest.getDefaultInstance()))
        .hasMessage("UNAUTHENTICATED");
    assertThatThrownBy(
            () ->
                CouplingGrpc.newBlockingStub(stranger)
                    .watch(WatchRequest.getDefaultInstance())
                    .next())
        .hasMessage("UNAUTHENTICATED");
    ManagedChannel friend = run.endpoint().connect();
    assertThat(
            HealthGrpc.newBlockingStub(friend)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(HealthCheckResponse.ServingStatus.SERVING);
    Iterator<RunState> states =
        CouplingGrpc.newBlockingStub(friend).watch(WatchRequest.getDefaultInstance());
    List<RunState> seen = new ArrayList<>(List.of(states.next()));
    assertThat(run.serve("outside", ExternalFaultsTest::heatSteadily).status()).isZero();
    states.forEachRemaining(seen::add);
    assertThat(seen.get(seen.size() - 1).getFinish().getCompleted()).isTrue();
    assertThat(seen.get(seen.size() - 1).getMonitorsOrThrow("warmth")).isCloseTo(1, within(1e-8));
    assertThat(seen).anyMatch(state -> state.getSteps() > 0 && state.getSteps() < 10);
    stranger.shutdownNow();
    friend.shutdownNow();
  }

  @Test
  void tlsWorksAndIsRequiredBeyondLoopback()
      throws IOException, InterruptedException, GeneralSecurityException {
    start("--listen", "0.0.0.0:0").outcome().assertFailed(2, "TLS", "--allow-plaintext");
    Path store = scratch.resolve("store.p12");
    new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-alias",
            "run",
            "-dname",
            "CN=localhost",
            "-ext",
            "SAN=IP:127.0.0.1",
            "-keystore",
            store.toString(),
            "-storepass",
            "secret")
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
    BiFunction<String, byte[], String> pem =
        (kind, bytes) ->
            "-----BEGIN "
                + kind
                + "-----\n"
                + Base64.getMimeEncoder().encodeToString(bytes)
                + "\n-----END "
                + kind
                + "-----\n";
    String both =
        Outcome.write(
                scratch.resolve("both.pem"),
                pem.apply("CERTIFICATE", keys.getCertificate("run").getEncoded())
                    + pem.apply(
                        "PRIVATE KEY", keys.getKey("run", "secret".toCharArray()).getEncoded()))
            .toString();
    Coupled run = start("--tls-certificate", both, "--tls-key", both);
    assertThat(run.endpoint().certificate().orElseThrow()).doesNotContain("PRIVATE");
    assertThat(run.serve("outside", ExternalFaultsTest::heatSteadily).get("warmth"))
        .isCloseTo(1, within(1e-8));
  }
}
