package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import dev.quartet.coordinator.internal.peer.Fault;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;

/**
 * Drives the stepping algorithm. That is sequential code which waits for the subsystems, so it runs
 * on a dispatcher of its own, and this actor stays free to abort it.
 */
final class CoordinatorActor extends AbstractBehavior<CoordinatorActor.Message> {
  /** The protocol. */
  sealed interface Message {}

  /** Makes the algorithm's next wait throw. */
  record Abort(Fault fault) implements Message {}

  private record Finished(Outcome outcome) implements Message {}

  /** How the algorithm ended. */
  record Outcome(Optional<Throwable> failure) {}

  private static final DispatcherSelector STEPPING =
      DispatcherSelector.fromConfig("quartet.stepping-dispatcher");

  private final BlockingAsk asking;
  private final ActorRef<Outcome> replyTo;

  private CoordinatorActor(
      ActorContext<Message> context,
      BlockingAsk asking,
      Runnable algorithm,
      ActorRef<Outcome> replyTo) {
    super(context);
    this.asking = asking;
    this.replyTo = replyTo;
    Executor stepping = context.getSystem().dispatchers().lookup(STEPPING);
    context.pipeToSelf(
        CompletableFuture.runAsync(algorithm, stepping),
        (done, thrown) ->
            new Finished(new Outcome(Optional.ofNullable(thrown).map(CoordinatorActor::unwrap))));
  }

  /**
   * It starts the algorithm at once, and stops when that has ended. All of its waits must go
   * through {@code asking}.
   */
  static Behavior<Message> create(
      BlockingAsk asking, Runnable algorithm, ActorRef<Outcome> replyTo) {
    return Behaviors.setup(context -> new CoordinatorActor(context, asking, algorithm, replyTo));
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(Abort.class, this::onAbort)
        .onMessage(Finished.class, this::onFinished)
        .build();
  }

  private Behavior<Message> onAbort(Abort abort) {
    asking.abort(abort.fault);
    return this;
  }

  private Behavior<Message> onFinished(Finished finished) {
    replyTo.tell(finished.outcome);
    return Behaviors.stopped();
  }

  private static Throwable unwrap(Throwable thrown) {
    return thrown instanceof CompletionException && thrown.getCause() != null
        ? thrown.getCause()
        : thrown;
  }
}
