package dev.quartet.coordinator.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Setback;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.protocol.internal.wire.Wire;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ConduitTest {
  private static List<ByteString> packet(double[] values) {
    Packet packet = new Packet();
    packet.add(Doubles.adopt(values));
    return Conduit.cut(packet);
  }

  @Property(seed = "7", tries = 30)
  void packetsArriveWholeAndInOrderOverALinkThatLosesRepeatsAndReorders(@ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    List<Wire.Envelope> out = new ArrayList<>();
    List<Wire.Envelope> back = new ArrayList<>();
    List<List<ByteString>> arrived = new ArrayList<>();
    Conduit sender = new Conduit(envelope -> out.add(envelope.build()), packet -> {});
    Conduit receiver = new Conduit(envelope -> back.add(envelope.build()), arrived::add);
    List<double[]> sent =
        IntStream.of(0, 400_000, 3, 8189, 8190)
            .mapToObj(size -> random.doubles(size).toArray())
            .toList();
    sent.forEach(values -> sender.send(packet(values)));

    for (int round = 0; round < 100_000 && arrived.size() < sent.size(); round++) {
      carry(out, receiver, random);
      carry(back, sender, random);
      sender.tick();
      receiver.tick();
    }

    assertThat(arrived).hasSameSizeAs(sent);
    for (int i = 0; i < sent.size(); i++) {
      assertThat(Arrays.equals(Conduit.join(arrived.get(i)).array(0).toArray(), sent.get(i)))
          .isTrue();
    }
  }

  private static void carry(List<Wire.Envelope> link, Conduit to, Random random) {
    List<Wire.Envelope> now = new ArrayList<>(link);
    link.clear();
    for (Wire.Envelope envelope : now) {
      double fate = random.nextDouble();
      if (fate > 0.1) {
        to.receive(envelope);
      }
      if (fate > 0.95 || fate < 0.05) {
        link.add(envelope);
      }
    }
  }

  @Test
  void aReaderThatTakesNothingHoldsTheSenderToAWindowOfSmallParts() {
    List<Integer> sizes = new ArrayList<>();
    new Conduit(envelope -> sizes.add(envelope.build().getSerializedSize()), packet -> {})
        .send(packet(new double[5_000_000]));
    assertThat(sizes).hasSize(32).allMatch(size -> size < 100_000);
  }

  @Test
  void anAnswerThatComesAfterItsLineHasEndedIsIgnored() {
    Line line = new Line("somewhere", request -> {});
    Supplier<List<ByteString>> answer = line.call(packet(new double[1]));
    line.end(new Fault.Lost("lost", false));
    line.answered(packet(new double[1]));
    assertThatThrownBy(answer::get).isInstanceOf(Setback.class);
    assertThatThrownBy(line.call(packet(new double[1]))::get).isInstanceOf(Setback.class);
  }
}
