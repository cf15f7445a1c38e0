package dev.quartet.coordinator.internal.actor;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.testkit.typed.javadsl.TestProbe;
import akka.actor.typed.ActorRef;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class NodeRegistryTest {
  private static final ActorTestKit KIT = ActorTests.testKit();

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  private static final Duration LONG = Duration.ofMinutes(1);

  private final TestProbe<ActorRef<MemberWatcher.Event>> subscribers = KIT.createTestProbe();
  private final TestProbe<MemberWatcher.Message> watcher = KIT.createTestProbe();
  private final ActorRef<NodeRegistry.Message> registry =
      KIT.spawn(NodeRegistry.create(ActorTests.watcher(subscribers, watcher)));
  private final ActorRef<MemberWatcher.Event> events = subscribers.receiveMessage();
  private final TestProbe<NodeRegistry.Notice> subsystem = KIT.createTestProbe();

  private Node acquire(String role) {
    registry.tell(new NodeRegistry.Acquire(role, LONG, subsystem.ref()));
    return subsystem.expectMessageClass(NodeRegistry.Assigned.class).node();
  }

  @Test
  void subsystemsGoToTheLeastBusyNodeOfTheirRole() {
    List<Node> nodes =
        List.of(ActorTests.node(1, "a"), ActorTests.node(2, "b"), ActorTests.node(3, "a"));
    nodes.forEach(node -> events.tell(new MemberWatcher.Joined(node)));
    assertThat(List.of(acquire("a"), acquire("a"), acquire("a")))
        .containsExactly(nodes.get(0), nodes.get(2), nodes.get(0));
  }

  @Test
  void aRequestWaitsForANodeUntilItsTimeout() {
    registry.tell(new NodeRegistry.Acquire("a", Duration.ZERO, subsystem.ref()));
    subsystem.expectMessage(new NodeRegistry.NoneJoined());
    registry.tell(new NodeRegistry.Acquire("a", LONG, subsystem.ref()));
    events.tell(new MemberWatcher.Joined(ActorTests.node(1, "b")));
    events.tell(new MemberWatcher.Joined(ActorTests.node(2, "a")));
    assertThat(subsystem.expectMessageClass(NodeRegistry.Assigned.class).node())
        .isEqualTo(ActorTests.node(2, "a"));
  }

  @Test
  void aNodeThatIsLostOrLeavesIsDownedAndReported() {
    events.tell(new MemberWatcher.Joined(ActorTests.node(1, "a")));
    events.tell(new MemberWatcher.Joined(ActorTests.node(2, "a")));
    Node first = acquire("a");
    events.tell(new MemberWatcher.Lost(first));
    subsystem.expectMessage(new NodeRegistry.NodeLost());
    watcher.expectMessage(new MemberWatcher.Down(first));
    Node second = acquire("a");
    registry.tell(new NodeRegistry.Leaving(second.incarnation()));
    subsystem.expectMessage(new NodeRegistry.NodeLost());
    watcher.expectMessage(new MemberWatcher.Down(second));
  }
}
