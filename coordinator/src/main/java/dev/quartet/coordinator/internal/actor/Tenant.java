package dev.quartet.coordinator.internal.actor;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.cluster.Tenancy;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stands for the coordinator on a node: hands a line's requests to the subsystem's actor. */
final class Tenant {
  /** A packet from the run. */
  record Arrival(List<ByteString> packet) {}

  private final ActorContext<Object> context;
  private final Tenancy tenancy;
  private final Consumer<List<ByteString>> line;
  private @Nullable ActorRef<SubsystemActor.Request> subsystem;

  private Tenant(ActorContext<Object> context, Tenancy tenancy, Consumer<List<ByteString>> line) {
    this.context = context;
    this.tenancy = tenancy;
    this.line = line;
  }

  static Behavior<Object> of(Tenancy tenancy, Consumer<List<ByteString>> line) {
    return Behaviors.setup(
        context -> {
          Tenant tenant = new Tenant(context, tenancy, line);
          return Behaviors.receive(Object.class)
              .onMessage(Arrival.class, tenant::arrived)
              .onMessage(Reply.class, reply -> tenant.answer(reply.answer(), reply.seconds()))
              .build();
        });
  }

  private Behavior<Object> arrived(Arrival arrival) {
    Tenancy.Outcome outcome = tenancy.take(arrival.packet);
    if (outcome instanceof Tenancy.Commanded commanded) {
      requireNonNull(subsystem)
          .tell(new SubsystemActor.Request(0, commanded.command(), context.getSelf().narrow()));
      return Behaviors.same();
    } else if (outcome instanceof Tenancy.Deployed deployed) {
      subsystem =
          context.spawn(
              SubsystemActor.owning(deployed.host()), "subsystem", SubsystemActor.OWN_THREAD);
      return answer(deployed.figures(), 0);
    }
    return answer(((Tenancy.Answered) outcome).answer(), 0);
  }

  private Behavior<Object> answer(Object answer, double seconds) {
    // Work that was cut short is no answer; the run is to find the node gone.
    if (!tenancy.isClosed()) {
      line.accept(tenancy.encode(answer, seconds));
    }
    return Behaviors.same();
  }
}
