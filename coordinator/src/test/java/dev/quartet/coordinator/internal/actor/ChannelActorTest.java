package dev.quartet.coordinator.internal.actor;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.Behaviors;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.cluster.Chunks;
import dev.quartet.numerics.internal.algebra.Doubles;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ChannelActorTest {
  private static final ActorTestKit KIT = ActorTests.testKit();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  /** Stands between two controllers, and loses one of the messages. */
  private static <M> ActorRef<M> losing(int number, ActorRef<M> target) {
    AtomicInteger count = new AtomicInteger();
    return KIT.spawn(
        Behaviors.receiveMessage(
            message -> {
              if (count.incrementAndGet() != number) {
                target.tell(message);
              }
              return Behaviors.same();
            }));
  }

  @Test
  void packetsArriveWholeAndInOrderThoughAnOfferAndAChunkAreLost() throws IOException {
    TestProbe<ChannelActor.End> offers = KIT.createTestProbe();
    TestProbe<ChannelActor.Received> arrivals = KIT.createTestProbe();
    KIT.spawn(ChannelActor.offering(offers.ref()::tell, arrivals.ref()));
    ChannelActor.End end = offers.receiveSeveralMessages(2).get(1);
    ActorRef<ChannelActor.Message> sender =
        KIT.spawn(
            ChannelActor.accepting(
                new ChannelActor.End(end.producer(), losing(7, end.consumer())),
                KIT.<ChannelActor.Received>createTestProbe().ref()));
    Random random = new Random(7);
    List<double[]> sent =
        IntStream.of(0, 600_000, 3, 8189, 8190)
            .mapToObj(size -> random.doubles(size).toArray())
            .toList();
    for (double[] values : sent) {
      Packet packet = new Packet();
      packet.add(Doubles.adopt(values));
      assertThat(Chunks.split(packet)).allMatch(chunk -> chunk.size() <= 1 << 16);
      sender.tell(new ChannelActor.Send(Chunks.split(packet)));
    }
    for (double[] values : sent) {
      assertThat(
              Arrays.equals(
                  Chunks.join(arrivals.receiveMessage().packet()).array(0).toArray(), values))
          .isTrue();
    }
  }
}
