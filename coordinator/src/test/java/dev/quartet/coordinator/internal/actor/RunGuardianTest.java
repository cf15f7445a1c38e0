package dev.quartet.coordinator.internal.actor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class RunGuardianTest {
  private static final ActorTestKit KIT = ActorTests.testKit();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private static final Command.Accept ACCEPT = new Command.Accept(1, 1, false, false);

  private final ActorRef<RunGuardian.Message> guardian =
      KIT.spawn(RunGuardian.create(Optional.empty()));
  private final TestProbe<CoordinatorActor.Outcome> outcome = KIT.createTestProbe();

  private void start(Supplier<Object> answer, Consumer<Peer> algorithm) {
    guardian.tell(
        new RunGuardian.Start(
            List.of(new SubsystemSpec.Local(null, ActorTests.host(answer))),
            peers -> algorithm.accept(peers.get(0)),
            outcome.ref()));
  }

  @Test
  void theAlgorithmGetsTypedAnswersInOrder() {
    AtomicInteger calls = new AtomicInteger();
    start(
        () -> calls.incrementAndGet() == 1,
        peer -> {
          Supplier<Boolean> first = peer.ask(ACCEPT);
          Supplier<Boolean> second = peer.ask(ACCEPT);
          assertThat(List.of(second.get(), first.get())).containsExactly(false, true);
        });
    assertThat(outcome.receiveMessage().failure()).isEmpty();
  }

  @Test
  void aSubsystemGoesOnAfterAFailedSolveOrALackOfMemory() {
    AtomicInteger calls = new AtomicInteger();
    start(
        () ->
            switch (calls.incrementAndGet()) {
              case 1 -> throw new SolveFailure("stalled");
              case 2 -> throw new OutOfMemoryError("heap");
              default -> true;
            },
        peer -> {
          assertThatThrownBy(peer.ask(ACCEPT)::get).isInstanceOf(SolveFailure.class);
          assertThatThrownBy(peer.ask(ACCEPT)::get).isInstanceOf(OutOfMemoryError.class);
          assertThat(peer.ask(ACCEPT).get()).isTrue();
        });
    assertThat(outcome.receiveMessage().failure()).isEmpty();
  }

  @Test
  void aSubsystemThatCrashesEndsTheRunWithItsException() {
    start(
        () -> {
          throw new ArithmeticException("a bug");
        },
        peer -> assertThat(peer.ask(ACCEPT).get()).isNotNull());
    assertThat(outcome.receiveMessage().failure().orElseThrow())
        .hasMessageContaining("ArithmeticException: a bug");
  }

  @Test
  void anAbortEndsTheWaitForABusySubsystem() {
    CompletableFuture<Object> working = new CompletableFuture<>();
    CompletableFuture<Object> answer = new CompletableFuture<>();
    start(
        () -> {
          working.complete(true);
          return answer.join();
        },
        peer -> assertThat(peer.ask(ACCEPT).get()).isNotNull());
    working.join();
    guardian.tell(
        new RunGuardian.Abort(new Fault.RunEnded(RunFailure.Kind.INTERRUPTED, "interrupted")));
    assertThat(outcome.receiveMessage().failure().orElseThrow()).isInstanceOf(RunFailure.class);
    answer.complete(true);
  }

  @Test
  void theFirstAbortCountsEvenBeforeTheStart() {
    guardian.tell(new RunGuardian.Abort(new Fault.RunEnded(RunFailure.Kind.PARTICIPANT, "first")));
    guardian.tell(new RunGuardian.Abort(new Fault.RunEnded(RunFailure.Kind.INTERRUPTED, "second")));
    start(() -> true, peer -> assertThat(peer.ask(ACCEPT).get()).isNotNull());
    assertThat(outcome.receiveMessage().failure().orElseThrow()).hasMessage("first");
  }
}
