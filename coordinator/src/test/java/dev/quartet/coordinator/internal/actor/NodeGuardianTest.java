package dev.quartet.coordinator.internal.actor;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.cluster.Chunks;
import dev.quartet.coordinator.internal.cluster.NodeAddress;
import dev.quartet.coordinator.internal.cluster.NodeSettings;
import dev.quartet.protocol.internal.wire.Wire;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class NodeGuardianTest {
  private static final ActorTestKit KIT = ActorTests.testKit();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private static final long INCARNATION = 5;
  private static final NodeAddress RUN = new NodeAddress("127.0.0.1", 1);

  private final TestProbe<ActorRef<MemberWatcher.Event>> subscribers = KIT.createTestProbe();
  private final TestProbe<String> log = KIT.createTestProbe();
  private final TestProbe<String> ending = KIT.createTestProbe();
  private final ActorRef<NodeGuardian.Message> guardian =
      KIT.spawn(
          NodeGuardian.create(
              new NodeSettings(
                  new NodeAddress("127.0.0.1", 2),
                  RUN,
                  null,
                  List.of("a"),
                  1,
                  "release 1",
                  null,
                  log.ref()::tell),
              INCARNATION,
              ActorTests.watcher(subscribers, KIT.createTestProbe())));

  @BeforeEach
  void serve() {
    guardian.tell(new NodeGuardian.Serve(ending.ref()));
  }

  @Test
  void itEndsWhenTheRunIsLostButNotWhenAnotherNodeIs() {
    ActorRef<MemberWatcher.Event> events = subscribers.receiveMessage();
    events.tell(new MemberWatcher.Lost(ActorTests.node(3, "a")));
    events.tell(new MemberWatcher.Joined(ActorTests.node(RUN.port(), "")));
    log.expectMessage("joined the run at 127.0.0.1:1");
    events.tell(new MemberWatcher.Lost(ActorTests.node(RUN.port(), "")));
    ending.expectMessage("lost the run");
    ending.expectTerminated(guardian);
  }

  @Test
  void aDismissalOfAnEarlierIncarnationIsIgnored() {
    guardian.tell(new NodeGuardian.Dismiss(INCARNATION - 1));
    guardian.tell(new NodeGuardian.Stop());
    ending.expectMessage("stopped");
  }

  @Test
  void aWorkerAnswersADeploymentThatItMustRefuse() throws IOException {
    TestProbe<ChannelActor.Received> answers = KIT.createTestProbe();
    ActorRef<ChannelActor.Message> channel =
        KIT.spawn(
            ChannelActor.offering(
                end -> guardian.tell(new NodeGuardian.OpenChannel(INCARNATION, end)),
                answers.ref()));
    Wire.Request deploy =
        Wire.Request.newBuilder()
            .setDeploy(Wire.Deploy.newBuilder().setRelease("release 2"))
            .build();
    channel.tell(new ChannelActor.Send(Chunks.split(new Packet().withHeader(deploy))));
    Wire.Answer answer =
        Wire.Answer.parseFrom(Chunks.join(answers.receiveMessage().packet()).header());
    assertThat(answer.getFault().getEnded().getReason())
        .contains("127.0.0.1:2", "release 1", "release 2");
    guardian.tell(new NodeGuardian.Dismiss(INCARNATION));
    ending.expectMessage("the run is over");
  }
}
