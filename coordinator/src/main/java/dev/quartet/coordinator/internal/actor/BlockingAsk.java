package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import akka.actor.typed.javadsl.AskPattern;
import dev.quartet.coordinator.internal.peer.Fault;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lets sequential code, which runs outside any actor, ask actors and wait for their replies. */
final class BlockingAsk {
  /** Akka's ask needs a timeout, but a solve has none: a failure or an abort ends the wait. */
  static final Duration NO_TIMEOUT = Duration.ofDays(1000);

  private final Scheduler scheduler;
  private final CompletableFuture<Fault> aborted = new CompletableFuture<>();

  BlockingAsk(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Sends a request at once. The supplier waits for the reply. */
  <M, A> Supplier<A> ask(ActorRef<M> actor, Function<ActorRef<A>, M> request) {
    if (aborted.isDone()) {
      throw aborted.join().raise();
    }
    CompletableFuture<A> reply =
        AskPattern.<M, A>ask(actor, request::apply, NO_TIMEOUT, scheduler).toCompletableFuture();
    return () -> {
      CompletableFuture.anyOf(reply, aborted).join();
      if (!reply.isDone()) {
        throw aborted.join().raise();
      }
      return reply.join();
    };
  }

  /** Makes every wait, now and later, throw. The first fault counts. */
  void abort(Fault fault) {
    aborted.complete(fault);
  }
}
