package dev.quartet.coordinator.internal.cluster;

import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.checkpoint.SubsystemShapes;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.coordinator.internal.peer.Fault;
import dev.quartet.coordinator.internal.peer.SubsystemSolver;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.value.PluginBuilds;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.internal.wire.Wire;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One subsystem on a node: the files that the run has sent, the worker threads, and the decoding of
 * requests.
 */
public final class Deployment implements AutoCloseable {

  /** The result of decoding a request. */
  public sealed interface Outcome {}

  /** The request is complete, and this is its answer. */
  public record Answered(Object answer) implements Outcome {}

  /** The subsystem has been built, and needs an actor. */
  public record Deployed(CommandHandler handler, Map<String, Double> figures) implements Outcome {}

  /** The request is a command for the subsystem's actor. */
  public record Commanded(Command<?> command) implements Outcome {}

  private final NodeSettings settings;
  private final Workers workers;
  private final AnswerCodec answers = new AnswerCodec();
  private final Map<String, Path> files = new HashMap<>();

  /** The path of each file on the run's machine, for error messages. */
  private final Map<Path, String> originals = new HashMap<>();

  private @Nullable Path folder;
  private int knownSparsity;
  private volatile boolean closed;

  public Deployment(NodeSettings settings) {
    this.settings = settings;
    workers = new Workers(settings.threads());
  }

  /** Decodes a request. It never throws, but returns a failure as the answer. */
  public Outcome decode(List<ByteString> parts) {
    try {
      Packet packet = Chunks.join(parts);
      Wire.Request request = Wire.Request.parseFrom(packet.header());
      knownSparsity = request.getKnownSparsity();
      if (request.hasFile()) {
        store(request.getFile());
        return new Answered(Command.Done.DONE);
      }
      return request.hasDeploy()
          ? deploy(request.getDeploy())
          : new Commanded(new CommandCodec(packet).decode(request));
    } catch (IOException problem) {
      return new Answered(
          Fault.of(
              failure(
                  "cannot keep the case's files in its temporary folder: "
                      + problem.getMessage()
                      + "; make room there")));
    } catch (RuntimeException | Error thrown) {
      return new Answered(Fault.of(thrown));
    }
  }

  public List<ByteString> encode(Object answer, double seconds) {
    try {
      Packet packet = new Packet();
      Object told =
          answer instanceof Fault.InputRefused refusal
              ? new Fault.InputRefused(
                  refusal.problems().stream().map(this::asTheRunSeesIt).toList())
              : answer;
      return Chunks.split(
          packet.withHeader(
              answers.encode(told, knownSparsity, packet).setSeconds(seconds).build()));
    } catch (OutOfMemoryError lack) {
      return encode(Fault.of(lack), seconds);
    }
  }

  private void store(Wire.FilePiece piece) throws IOException {
    Path file = pathOf(piece.getName());
    originals.put(file, piece.getPath());
    try (OutputStream out =
        Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      piece.getContent().writeTo(out);
    }
  }

  /**
   * Files are stored under numbers, so that a name in a case cannot reach any other file of this
   * machine.
   */
  private synchronized Path pathOf(String name) {
    try {
      Path within = folder != null ? folder : Files.createTempDirectory("quartet-node-");
      folder = within;
      return files.computeIfAbsent(name, key -> within.resolve(files.size() + ".sent"));
    } catch (IOException problem) {
      throw failure(
          "cannot make a temporary folder: "
              + problem.getMessage()
              + "; set java.io.tmpdir in QUARTET_JAVA_OPTS");
    }
  }

  private Deployed deploy(Wire.Deploy deploy) {
    if (!deploy.getRelease().equals(settings.release())) {
      throw failure(
          "has "
              + settings.release()
              + ", and the run "
              + deploy.getRelease()
              + "; install one release on both");
    }
    Optional<String> otherPlugins = PluginBuilds.differenceFrom(deploy.getPluginsMap());
    if (otherPlugins.isPresent()) {
      throw failure(otherPlugins.get());
    }
    String name = deploy.getShape().getName();
    settings.log().accept("solving " + name + " of " + deploy.getCaseName());
    SubsystemInstance instance =
        settings
            .reader()
            .read(
                deploy.getCaseName(),
                deploy.getCaseText(),
                deploy.getSettingsList(),
                file -> pathOf(file.text()),
                name,
                workers)
            .instances()
            .stream()
            .filter(each -> each.descriptor().name().equals(name))
            .findFirst()
            .orElseThrow();
    Optional<String> difference =
        SubsystemShapes.difference(deploy.getShape(), SubsystemShapes.of(instance.descriptor()));
    if (difference.isPresent()) {
      throw failure(
          "reads the case otherwise than the run did: "
              + difference.get()
              + "; install the same build of Quartet on both");
    }
    return new Deployed(new SubsystemSolver(instance, workers), instance.descriptor().figures());
  }

  private RunFailure failure(String what) {
    return new RunFailure(
        RunFailure.Kind.PARTICIPANT, "the node " + settings.address() + " " + what);
  }

  private Problem asTheRunSeesIt(Problem problem) {
    String file = problem.place().file();
    String message = problem.message();
    for (Map.Entry<Path, String> original : originals.entrySet()) {
      file = file.replace(original.getKey().toString(), original.getValue());
      message = message.replace(original.getKey().toString(), original.getValue());
    }
    return new Problem(new Place(file, problem.place().line(), problem.place().path()), message);
  }

  public boolean isClosed() {
    return closed;
  }

  /** May be called from any thread; a solve that is under way fails soon after. */
  @Override
  public synchronized void close() {
    closed = true;
    workers.close();
    files.values().forEach(file -> file.toFile().delete());
    if (folder != null) {
      folder.toFile().delete();
    }
  }
}
