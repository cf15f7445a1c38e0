package dev.quartet.benchmarks.internal;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import java.util.concurrent.CompletableFuture;

/** Starts an actor system and has it take one message: the least that any run could cost. */
public final class BareActorSystem {
  private BareActorSystem() {}

  public static void main(String[] arguments) {
    CompletableFuture<String> heard = new CompletableFuture<>();
    ActorSystem.create(
            Behaviors.<String>receiveMessage(
                message -> {
                  heard.complete(message);
                  return Behaviors.same();
                }),
            "bare")
        .tell("hello");
    heard.join();
    Runtime.getRuntime().halt(0);
  }
}
