package dev.quartet.coordinator.internal.actor;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.cluster.Conduit;
import dev.quartet.protocol.internal.wire.Wire;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The one actor of a machine that others write to. It only passes parts along, so neither a long
 * solve nor a large payload keeps it, or the heartbeats, waiting.
 */
final class Switchboard {
  private static final String NAME = "switchboard";
  private static final Duration TICK = Duration.ofMillis(250);

  /** The far end of a line, and who gets the packets that come from there. */
  record Open(long line, Address far, long incarnation, Consumer<List<ByteString>> inbox) {}

  record Send(long line, List<ByteString> packet) {}

  /** Whatever comes on the line after this is ignored. */
  record Close(long line) {}

  private enum Tick {
    TICK
  }

  private final ActorSystem<?> system;
  private final Function<Wire.Envelope, Optional<Open>> stranger;
  private final Map<Long, Conduit> lines = new HashMap<>();

  private Switchboard(ActorSystem<?> system, Function<Wire.Envelope, Optional<Open>> stranger) {
    this.system = system;
    this.stranger = stranger;
  }

  /** {@code stranger} is shown each message that is on no open line, and may open one for it. */
  static ActorRef<Object> spawn(
      ActorSystem<?> system, Function<Wire.Envelope, Optional<Open>> stranger) {
    Switchboard board = new Switchboard(system, stranger);
    return system.systemActorOf(
        Behaviors.<Object>withTimers(
            timers -> {
              timers.startTimerWithFixedDelay(Tick.TICK, TICK);
              return Behaviors.receiveMessage(
                  message -> {
                    board.handle(message);
                    return Behaviors.same();
                  });
            }),
        NAME,
        DispatcherSelector.fromConfig("akka.remote.default-remote-dispatcher"));
  }

  static ActorRef<Wire.Envelope> at(Address machine, ActorSystem<?> system) {
    return ActorRefResolver.get(system).resolveActorRef(machine + "/system/" + NAME);
  }

  private void handle(Object message) {
    if (message instanceof Wire.Envelope envelope) {
      if (!lines.containsKey(envelope.getLine())) {
        stranger.apply(envelope).ifPresent(this::open);
      }
      on(envelope.getLine(), conduit -> conduit.receive(envelope));
    } else if (message instanceof Send send) {
      on(send.line, conduit -> conduit.send(send.packet));
    } else if (message instanceof Open open) {
      open(open);
    } else if (message instanceof Close close) {
      lines.remove(close.line);
    } else {
      lines.values().forEach(Conduit::tick);
    }
  }

  private void open(Open open) {
    ActorRef<Wire.Envelope> far = at(open.far, system);
    lines.put(
        open.line,
        new Conduit(
            envelope ->
                far.tell(envelope.setLine(open.line).setIncarnation(open.incarnation).build()),
            open.inbox));
  }

  private void on(long line, Consumer<Conduit> action) {
    Optional.ofNullable(lines.get(line)).ifPresent(action);
  }
}
