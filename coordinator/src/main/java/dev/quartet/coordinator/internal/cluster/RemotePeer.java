package dev.quartet.coordinator.internal.cluster;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.checkpoint.Shapes;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.InputFile;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.subsystem.Blueprint;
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
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A subsystem whose actor is on a node: on one after another, if they are lost. */
public final class RemotePeer implements Peer {
  private static final int FILE_PIECE = 8 << 20;
  private static final Duration POLL = Duration.ofMillis(50);

  private final Blueprint blueprint;
  private final Placing placing;
  private final Nodes nodes;
  private final CaseSource source;
  private final RunObserver observer;
  private @Nullable Line line;
  private AnswerCodec answers = new AnswerCodec();
  private Runnable deployment = () -> {};
  private Map<String, Double> figures = Map.of();
  private double seconds;

  public RemotePeer(
      Blueprint blueprint, Placing placing, Nodes nodes, CaseSource source, RunObserver observer) {
    this.blueprint = blueprint;
    this.placing = placing;
    this.nodes = nodes;
    this.source = source;
    this.observer = observer;
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
  }

  @Override
  public Runnable attend() {
    if (line == null || !line.isOpen()) {
      line = awaitNode();
      answers = new AnswerCodec();
      observer.noted(blueprint.name() + " runs on " + line.node());
      source.files().stream()
          .filter(
              file ->
                  file.kind() == InputFile.Kind.NAMED || file.kind() == InputFile.Kind.GENERATED)
          .forEach(this::deliver);
      Wire.Deploy.Builder deploy =
          Wire.Deploy.newBuilder()
              .setRelease(placing.release())
              .setCaseName(source.name())
              .setCaseText(source.text())
              .addAllSettings(source.settings())
              .putAllPlugins(source.plugins())
              .setShape(Shapes.of(blueprint));
      Supplier<Map<String, Double>> ready =
          call(Wire.Request.newBuilder().setDeploy(deploy), new Packet());
      deployment = () -> figures = ready.get();
    }
    return deployment;
  }

  private Line awaitNode() {
    String role = requireNonNull(placing.roles().get(blueprint.name()));
    String wanted = "node with the role " + role + ", for " + blueprint.name();
    long start = System.nanoTime();
    for (boolean first = true; ; first = false) {
      Optional<Line> found = nodes.connect(role);
      if (found.isPresent()) {
        return found.get();
      }
      if ((System.nanoTime() - start) * 1e-9 > placing.waitSeconds()) {
        throw new RunFailure(
            RunFailure.Kind.PARTICIPANT,
            (line == null ? "no " : "the node " + line.node() + " was lost, and no other ")
                + wanted
                + ", has joined within "
                + Numbers.brief(placing.waitSeconds())
                + " s; start one with --join "
                + placing.locus()
                + " and the same credentials, or raise --wait"
                + (line == null ? "" : ", and go on with --restart"));
      }
      if (first) {
        observer.noted("waiting for a " + wanted);
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** A file that is not there is one that the subsystem may write, and the node keeps no such. */
  private void deliver(InputFile input) {
    if (input.copy().isEmpty()) {
      observer.alerted(
          "there is no "
              + input.path()
              + " to send to "
              + blueprint.name()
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
        var unused = call(Wire.Request.newBuilder().setFile(message), new Packet()).get();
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
        new CommandCodec(packet).encode(command).setKnownSparsity(answers.knownSparsity()), packet);
  }

  @SuppressWarnings("unchecked") // The node answers with what the command returned.
  private <A> Supplier<A> call(Wire.Request.Builder request, Packet arrays) {
    Line open = requireNonNull(line);
    Supplier<List<ByteString>> pending = open.call(Conduit.cut(arrays.withHeader(request.build())));
    return () -> {
      try {
        Packet packet = Conduit.join(pending.get());
        Wire.Answer message = Wire.Answer.parseFrom(packet.header());
        seconds += message.getSeconds();
        Object answer = answers.decode(message, packet);
        if (answer instanceof Fault.OutOfMemory lack) {
          throw new RunFailure(
              RunFailure.Kind.OUTPUT,
              "memory ran out ("
                  + lack.reason()
                  + ") on the node "
                  + open.node()
                  + ", which had "
                  + blueprint.name()
                  + "; start it with more, as with QUARTET_JAVA_OPTS=-Xmx32g");
        } else if (answer instanceof Fault fault) {
          throw fault.raise();
        }
        return (A) answer;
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
    return Optional.ofNullable(line).map(Line::node);
  }
}
