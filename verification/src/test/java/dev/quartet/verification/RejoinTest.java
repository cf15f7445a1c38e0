package dev.quartet.verification;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.protocol.Participant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** External codes that drop out, and runs with external codes that are restarted. */
@Timeout(120)
class RejoinTest {
  private static final String CASE =
      """
      mesh: {box: {from: [0, 0], to: [1, 1], cells: [2, 2], element: quad4}}
      materials: {m: {conductivity: 1, density: 1, specific_heat: 1}}
      subsystems:
        heat: {initial: 1}
        store: {physics: external, reads: [temperature], provides: [joule_heating], rejoin_timeout: 30}
      solve: {time: {end: 1, step: 0.1}}
      output: {checkpoint_every: 4}
      monitors: {warmth: {mean: T}}
      """;

  /** A code with a state: it gives back the integral of the temperature. */
  private static final class Store {
    final Map<Long, Double> accepted = new HashMap<>(Map.of(0L, 0.0));
    final List<Long> checkpoints = new ArrayList<>();
    final List<Long> welcomes = new ArrayList<>();

    /** Leaves without a word when asked for some step. */
    void serve(Participant me, long leaveAt) {
      welcomes.add(me.startStep());
      assertThat(me.startTime()).isCloseTo(0.1 * (double) me.startStep(), within(1e-12));
      try (me) {
        me.serve(
            step -> {
              if (step.number() == leaveAt) {
                throw new Gone();
              }
              double state =
                  accepted.get(Math.max(0, step.number() - 1))
                      + (step.end() - step.start()) * step.read("temperature")[0];
              accepted.put(step.number(), state);
              step.provide("joule_heating", Coupled.at(me.points(), (x, y) -> -state));
            },
            checkpoints::add);
      } catch (Gone gone) {
        assertThat(leaveAt).isNotNegative();
      }
    }
  }

  /** Not an exception, which the client would report as a failure. */
  @SuppressWarnings("serial")
  private static final class Gone extends Error {}

  @TempDir Path scratch;
  private final Store store = new Store();

  private Outcome unbroken() throws IOException {
    Coupled run = Coupled.start(scratch, CASE);
    Store other = new Store();
    other.serve(Participant.join(run.folder(), "store"), -1);
    assertThat(other.checkpoints).containsExactly(4L, 8L, 10L);
    return run.outcome();
  }

  @Test
  void itGoesOnFromTheLastAcceptedStep() throws IOException {
    Coupled run = Coupled.start(scratch, CASE);
    for (long leaveAt : new long[] {0, 3, 3, 7, -1}) {
      store.serve(Participant.join(run.folder(), "store"), leaveAt);
    }
    assertThat(store.welcomes).containsExactly(0L, 0L, 2L, 2L, 6L);
    Restarts.assertSame(run.outcome(), unbroken());
  }

  @Test
  void orFromTheLastCheckpointIfItAsks() throws IOException {
    Coupled run = Coupled.start(scratch, CASE);
    for (long leaveAt : new long[] {3, 7, -1}) {
      store.serve(Participant.joinFromCheckpoint(run.folder(), "store", List.of()), leaveAt);
    }
    assertThat(store.welcomes).containsExactly(0L, 0L, 4L);
    Restarts.assertSame(run.outcome(), unbroken());
  }

  @Test
  void oneThatStaysAwayEndsTheRunWhichRestartsWhereItSavedItsState() throws IOException {
    Coupled run = Coupled.start(scratch, CASE, "--set=subsystems.store.rejoin_timeout=0.3");
    store.serve(Participant.join(run.folder(), "store"), 7);
    run.outcome().assertFailed(4, "store", "did not rejoin within 0.3 s");

    Coupled again =
        Coupled.start(run.folder().resolveSibling("case.yaml"), run.folder(), List.of("--restart"));
    store.serve(Participant.join(run.folder(), "store"), -1);
    assertThat(store.welcomes).containsExactly(0L, 4L);
    Restarts.assertSame(again.outcome(), unbroken());
  }
}
