package dev.quartet.coordinator.internal.actor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.cluster.NodeConnection;
import dev.quartet.coordinator.internal.peer.RollbackException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class RemoteSubsystemActorTest {
  private static final ActorTestKit KIT = ActorTests.testKit();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private final TestProbe<NodeRegistry.Message> registry = KIT.createTestProbe();
  private final TestProbe<Optional<NodeConnection.Placement>> placements = KIT.createTestProbe();
  private final TestProbe<Reply<List<ByteString>>> replies = KIT.createTestProbe();
  private final TestProbe<ChannelActor.Received> atNode = KIT.createTestProbe();
  private final ActorRef<RemoteSubsystemActor.Message> proxy =
      KIT.spawn(RemoteSubsystemActor.create("a", registry.ref()));

  private static List<ByteString> packet(String text) {
    return List.of(ByteString.copyFromUtf8(text));
  }

  /** Plays the registry and the node, and returns where the registry's notices go. */
  private ActorRef<NodeRegistry.Notice> connect(int port) {
    TestProbe<NodeGuardian.Message> guardian = KIT.createTestProbe();
    proxy.tell(new RemoteSubsystemActor.Connect(Duration.ZERO, placements.ref()));
    ActorRef<NodeRegistry.Notice> notices =
        registry.expectMessageClass(NodeRegistry.Acquire.class).replyTo();
    notices.tell(new NodeRegistry.Assigned(ActorTests.node(port, "a"), guardian.ref()));
    placements.expectMessage(Optional.of(new NodeConnection.Placement("127.0.0.1:" + port, true)));
    KIT.spawn(
        ChannelActor.accepting(
            guardian.expectMessageClass(NodeGuardian.OpenChannel.class).runEnd(), atNode.ref()));
    return notices;
  }

  @Test
  void callsFailWhenTheNodeIsLostAndSucceedOnTheNext() {
    ActorRef<NodeRegistry.Notice> notices = connect(1);
    proxy.tell(new RemoteSubsystemActor.Call(packet("first"), replies.ref()));
    ChannelActor.Received unanswered = atNode.receiveMessage();
    notices.tell(new NodeRegistry.NodeLost());
    proxy.tell(new RemoteSubsystemActor.Call(packet("second"), replies.ref()));
    replies
        .receiveSeveralMessages(2)
        .forEach(reply -> assertThatThrownBy(reply::get).isInstanceOf(RollbackException.class));

    connect(2);
    proxy.tell(new RemoteSubsystemActor.Call(packet("third"), replies.ref()));
    ChannelActor.Received request = atNode.receiveMessage();
    assertThat(request.packet()).isEqualTo(packet("third"));
    unanswered.channel().tell(new ChannelActor.Send(packet("late")));
    request.channel().tell(new ChannelActor.Send(packet("answer")));
    assertThat(replies.receiveMessage().get()).isEqualTo(packet("answer"));
    proxy.tell(new RemoteSubsystemActor.Connect(Duration.ZERO, placements.ref()));
    placements.expectMessage(Optional.of(new NodeConnection.Placement("127.0.0.1:2", false)));
  }

  @Test
  void withoutANodeThereIsNoPlacement() {
    proxy.tell(new RemoteSubsystemActor.Connect(Duration.ZERO, placements.ref()));
    registry
        .expectMessageClass(NodeRegistry.Acquire.class)
        .replyTo()
        .tell(new NodeRegistry.NoneJoined());
    placements.expectMessage(Optional.empty());
  }
}
