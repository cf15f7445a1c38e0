package dev.quartet.coordinator.internal.cluster;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.checkpoint.SubsystemShapes;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.InputFile;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.text.Numbers;
import dev.quartet.protocol.internal.wire.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The stepping code's view of a subsystem on a node. It deploys the subsystem, encodes commands and
 * decodes answers. After a node is lost, it deploys again on another.
 */
public final class RemotePeer implements Peer {
  private static final int FILE_PIECE = 8 << 20;

  /** Over two years, and within what a timer of Akka can measure. */
  private static final double LONGEST_WAIT_SECONDS = 8e7;

  private final SubsystemDescriptor descriptor;
  private final ClusterSettings cluster;
  private final NodeConnection connection;
  private final CaseSource source;
  private final RunObserver observer;
  private Optional<String> node = Optional.empty();
  private AnswerCodec answers = new AnswerCodec();
  private Runnable deployment = () -> {};
  private Map<String, Double> figures = Map.of();
  private double seconds;

  public RemotePeer(
      SubsystemDescriptor descriptor,
      ClusterSettings cluster,
      NodeConnection connection,
      CaseSource source,
      RunObserver observer) {
    this.descriptor = descriptor;
    this.cluster = cluster;
    this.connection = connection;
    this.source = source;
    this.observer = observer;
  }

  @Override
  public SubsystemDescriptor descriptor() {
    return descriptor;
  }

  @Override
  public Runnable connect() {
    NodeConnection.Placement placement =
        connection.connect(Duration.ZERO).orElseGet(this::awaitNode);
    if (placement.isNew()) {
      node = Optional.of(placement.node());
      answers = new AnswerCodec();
      observer.noted(descriptor.name() + " runs on " + placement.node());
      source.files().stream()
          .filter(
              file ->
                  file.kind() == InputFile.Kind.NAMED || file.kind() == InputFile.Kind.GENERATED)
          .forEach(this::deliver);
      Wire.Deploy.Builder deploy =
          Wire.Deploy.newBuilder()
              .setRelease(cluster.release())
              .setCaseName(source.name())
              .setCaseText(source.text())
              .addAllSettings(source.settings())
              .putAllPlugins(source.plugins())
              .setShape(SubsystemShapes.of(descriptor));
      Supplier<Command.Measurements> ready =
          call(
              Wire.Request.newBuilder().setDeploy(deploy),
              new Packet(),
              Command.Measurements.class);
      deployment = () -> figures = ready.get().values();
    }
    return deployment;
  }

  private NodeConnection.Placement awaitNode() {
    String wanted =
        "node with the role "
            + cluster.roles().get(descriptor.name())
            + ", for "
            + descriptor.name();
    observer.noted("waiting for a " + wanted);
    return connection
        .connect(
            Duration.ofMillis(
                (long) (1000 * Math.min(cluster.waitSeconds(), LONGEST_WAIT_SECONDS))))
        .orElseThrow(
            () ->
                new RunFailure(
                    RunFailure.Kind.PARTICIPANT,
                    node.map(lost -> "the node " + lost + " was lost, and no other ").orElse("no ")
                        + wanted
                        + ", has joined within "
                        + Numbers.brief(cluster.waitSeconds())
                        + " s; start one with --join "
                        + cluster.address()
                        + " and the same credentials, or raise --wait"
                        + (node.isEmpty() ? "" : ", and go on with --restart")));
  }

  /** A missing file is a cache that the subsystem would write, such as view factors. */
  private void deliver(InputFile input) {
    if (input.copy().isEmpty()) {
      observer.alerted(
          "there is no "
              + input.path()
              + " to send to "
              + descriptor.name()
              + ", and a node writes no files; quartet check makes a view-factor file here");
      return;
    }
    try (InputStream in = Files.newInputStream(input.copy().get())) {
      byte[] piece;
      do {
        piece = in.readNBytes(FILE_PIECE);
        Wire.FilePiece.Builder message =
            Wire.FilePiece.newBuilder()
                .setName(input.name())
                .setPath(input.path().toString())
                .setContent(UnsafeByteOperations.unsafeWrap(piece));
        var unused =
            call(Wire.Request.newBuilder().setFile(message), new Packet(), Command.Done.class)
                .get();
      } while (piece.length == FILE_PIECE);
    } catch (IOException problem) {
      throw new RunFailure(
          RunFailure.Kind.OUTPUT,
          "the copy of "
              + input.path()
              + " that the run keeps for nodes cannot be read: "
              + problem.getMessage()
              + "; leave the temporary folder as it is while a run lasts, and go on with"
              + " --restart");
    }
  }

  @Override
  public <A> Supplier<A> ask(Command<A> command) {
    Packet packet = new Packet();
    return call(
        new CommandCodec(packet).encode(command).setKnownSparsity(answers.knownSparsity()),
        packet,
        command.answerType());
  }

  private <A> Supplier<A> call(Wire.Request.Builder request, Packet arrays, Class<A> answerType) {
    Supplier<List<ByteString>> pending =
        connection.call(Chunks.split(arrays.withHeader(request.build())));
    return () -> {
      try {
        Packet packet = Chunks.join(pending.get());
        Wire.Answer message = Wire.Answer.parseFrom(packet.header());
        seconds += message.getSeconds();
        Object answer = answers.decode(message, packet);
        if (answer instanceof Fault.OutOfMemory lack) {
          throw new RunFailure(
              RunFailure.Kind.OUTPUT,
              "memory ran out ("
                  + lack.reason()
                  + ") on the node "
                  + node.orElseThrow()
                  + ", which had "
                  + descriptor.name()
                  + "; start it with more, as with QUARTET_JAVA_OPTS=-Xmx32g");
        } else if (answer instanceof Fault fault) {
          throw fault.raise();
        }
        return answerType.cast(answer);
      } catch (IOException garbled) {
        throw new UncheckedIOException(garbled);
      }
    };
  }

  @Override
  public double seconds() {
    return seconds;
  }

  @Override
  public Map<String, Double> figures() {
    return figures;
  }

  @Override
  public Optional<String> node() {
    return node;
  }
}
