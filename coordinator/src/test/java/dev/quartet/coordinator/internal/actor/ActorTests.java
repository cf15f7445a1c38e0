package dev.quartet.coordinator.internal.actor;

import akka.actor.Address;
import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.function.Supplier;

/** What the tests of the actors share. */
final class ActorTests {
  private ActorTests() {}

  static ActorTestKit testKit() {
    return ActorTestKit.create(
        ConfigFactory.parseString("akka.actor.testkit.typed.single-expect-default = 20s")
            .withFallback(ConfigFactory.parseResources("quartet-actors.conf")));
  }

  /** A host that answers every command in one way. */
  static CommandHandler host(Supplier<Object> answer) {
    return (CommandHandler)
        Proxy.newProxyInstance(
            CommandHandler.class.getClassLoader(),
            new Class<?>[] {CommandHandler.class},
            (proxy, method, arguments) -> answer.get());
  }

  static Node node(int port, String role) {
    return new Node(new Address("akka", "quartet", "127.0.0.1", port), port, Set.of(role));
  }

  /** A member watcher that hands its subscriber to the test, and its messages to a probe. */
  static MemberWatcher.Factory watcher(
      TestProbe<ActorRef<MemberWatcher.Event>> subscribers,
      TestProbe<MemberWatcher.Message> messages) {
    return subscriber -> {
      subscribers.ref().tell(subscriber);
      return Behaviors.monitor(MemberWatcher.Message.class, messages.ref(), Behaviors.ignore());
    };
  }
}
