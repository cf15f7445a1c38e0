package dev.quartet.coordinator.internal.actor;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.delivery.ProducerController;
import akka.actor.typed.javadsl.AbstractBehavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.Receive;
import akka.actor.typed.javadsl.TimerScheduler;
import com.google.protobuf.ByteString;
import dev.quartet.protocol.internal.wire.Wire;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of the channel between a run and a subsystem on a node. It carries packets of any size in
 * both directions. Akka's reliable delivery gives the order, the flow control and the resending of
 * lost chunks.
 */
final class ChannelActor extends AbstractBehavior<ChannelActor.Message> {
  /** The protocol. */
  sealed interface Message {}

  record Send(List<ByteString> packet) implements Message {}

  private record Demand(ProducerController.RequestNext<Wire.Chunk> next) implements Message {}

  private record Delivered(ConsumerController.Delivery<Wire.Chunk> delivery) implements Message {}

  private record RepeatOffer() implements Message {}

  /** What the owner is told: a whole packet has arrived on a channel. */
  record Received(ActorRef<Message> channel, List<ByteString> packet) {}

  /** The controllers of one end, which the other end registers with. */
  record End(
      ActorRef<ProducerController.Command<Wire.Chunk>> producer,
      ActorRef<ConsumerController.Command<Wire.Chunk>> consumer) {}

  /** The offer is an ordinary message, which may be lost. */
  private static final Duration OFFER_INTERVAL = Duration.ofSeconds(1);

  private final TimerScheduler<Message> timers;
  private final ActorRef<Received> owner;
  private final End end;
  private final Consumer<End> offer;
  private final Queue<Wire.Chunk> outgoing = new ArrayDeque<>();
  private final List<ByteString> incoming = new ArrayList<>();
  private @Nullable ActorRef<Wire.Chunk> sendNextTo;

  private ChannelActor(
      ActorContext<Message> context,
      TimerScheduler<Message> timers,
      ActorRef<Received> owner,
      Consumer<End> offer) {
    super(context);
    this.timers = timers;
    this.owner = owner;
    this.offer = offer;
    end =
        new End(
            context.spawn(
                ProducerController.create(
                    Wire.Chunk.class, context.getSelf().path().toString(), Optional.empty()),
                "producer"),
            context.spawn(ConsumerController.<Wire.Chunk>create(), "consumer"));
    context.watch(end.producer);
    context.watch(end.consumer);
    end.producer.tell(
        new ProducerController.Start<>(
            context.messageAdapter(
                ProducerController.<Wire.Chunk>requestNextClass(), Demand::new)));
    end.consumer.tell(
        new ConsumerController.Start<>(
            context.messageAdapter(
                ConsumerController.<Wire.Chunk>deliveryClass(), Delivered::new)));
    offer.accept(end);
    timers.startTimerWithFixedDelay(new RepeatOffer(), OFFER_INTERVAL);
  }

  /** The end that begins. It offers its controllers until the other end has registered. */
  static Behavior<Message> offering(Consumer<End> offer, ActorRef<Received> owner) {
    return Behaviors.setup(
        context -> Behaviors.withTimers(timers -> new ChannelActor(context, timers, owner, offer)));
  }

  /** The end that accepts an offer. */
  static Behavior<Message> accepting(End other, ActorRef<Received> owner) {
    return offering(
        own -> {
          own.consumer.tell(new ConsumerController.RegisterToProducerController<>(other.producer));
          own.producer.tell(new ProducerController.RegisterConsumer<>(other.consumer));
        },
        owner);
  }

  @Override
  public Receive<Message> createReceive() {
    return newReceiveBuilder()
        .onMessage(Send.class, this::onSend)
        .onMessage(Demand.class, this::onDemand)
        .onMessage(Delivered.class, delivered -> onDelivery(delivered.delivery))
        .onMessage(RepeatOffer.class, repeat -> onRepeatOffer())
        .build();
  }

  private Behavior<Message> onRepeatOffer() {
    offer.accept(end);
    return this;
  }

  private Behavior<Message> onSend(Send send) {
    for (int i = 0; i < send.packet.size(); i++) {
      outgoing.add(
          Wire.Chunk.newBuilder()
              .setContent(send.packet.get(i))
              .setEndsPacket(i + 1 == send.packet.size())
              .build());
    }
    return sendIfDemanded();
  }

  /** The first demand shows that the two ends are connected. */
  private Behavior<Message> onDemand(Demand demand) {
    timers.cancelAll();
    sendNextTo = demand.next.sendNextTo();
    return sendIfDemanded();
  }

  private Behavior<Message> sendIfDemanded() {
    if (sendNextTo != null && !outgoing.isEmpty()) {
      sendNextTo.tell(outgoing.remove());
      sendNextTo = null;
    }
    return this;
  }

  private Behavior<Message> onDelivery(ConsumerController.Delivery<Wire.Chunk> delivery) {
    incoming.add(delivery.message().getContent());
    if (delivery.message().getEndsPacket()) {
      owner.tell(new Received(getContext().getSelf(), List.copyOf(incoming)));
      incoming.clear();
    }
    delivery.confirmTo().tell(ConsumerController.confirmed());
    return this;
  }
}
