package dev.quartet.coordinator.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quartet.coordinator.internal.stepping.Snapshot;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.numerics.internal.text.Numbers;
import dev.quartet.protocol.internal.wire.Kept;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes and reads the checkpoint file of one case. docs/checkpoints.md describes the format. */
final class CheckpointFile {
  private static final byte[] MAGIC = "QUARTETC".getBytes(UTF_8);
  private static final int VERSION = 1;

  /**
   * A checkpoint that fits the case.
   *
   * @param changed the paths of the case's values that have changed since it was written
   * @param changedInputs the files and plug-ins that have changed
   * @param unknownInputs files that may have changed, if the checkpoint has no checksums
   */
  record Opened(
      Snapshot snapshot,
      List<String> changed,
      List<String> changedInputs,
      List<String> unknownInputs) {}

  private final Case plan;
  private final List<Kept.Shape> shapes;
  private final Map<String, Integer> caseValues = new TreeMap<>();

  private final Map<String, String> checksums;

  CheckpointFile(Case plan, CaseSource source) {
    checksums = source.checksums();
    this.plan = plan;
    shapes = plan.descriptors().stream().map(SubsystemShapes::of).toList();
    source.values().forEach((path, text) -> caseValues.put(path, text.hashCode()));
  }

  void write(Snapshot snapshot, OutputStream out) throws IOException {
    Packet packet = new Packet();
    Kept.Checkpoint.Builder message =
        new SnapshotCodec(packet)
            .encode(snapshot)
            .addAllMonitorNames(plan.monitors())
            .putAllCaseValues(caseValues)
            .setInputs(Kept.Inputs.newBuilder().putAllChecksums(checksums));
    IntStream.range(0, shapes.size())
        .forEach(i -> message.getSubsystemsBuilder(i).setShape(shapes.get(i)));
    // The version is written twice, so that a damaged one is not mistaken for a later release.
    out.write(
        ByteBuffer.allocate(MAGIC.length + 2 * Integer.BYTES)
            .put(MAGIC)
            .putInt(VERSION)
            .putInt(~VERSION)
            .array());
    packet.withHeader(message.build()).writeTo(out);
  }

  /** Throws {@link IOException} if it is damaged, and {@link BadInput} if it does not fit. */
  Opened read(Path file) throws IOException {
    Place place = Place.of(file.toString(), 0);
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16))) {
      boolean marked = Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
      int version = in.readInt();
      if (!marked || in.readInt() != ~version) {
        throw new IOException("it does not begin as a checkpoint does");
      }
      if (version > VERSION) {
        throw place.error(
            "has format "
                + version
                + ", and this release reads up to "
                + VERSION
                + "; restart with the release that wrote it");
      }
      Packet packet = Packet.read(in, Files.size(file));
      if (in.read() >= 0) {
        throw new IOException("it is too long");
      }
      Kept.Checkpoint message = Kept.Checkpoint.parseFrom(packet.header());
      Optional<String> misfit = misfit(message).or(() -> overtaken(message));
      if (misfit.isPresent()) {
        throw place.error(
            "--restart cannot go on from here: "
                + misfit.get()
                + "; undo the change, or run without --restart");
      }
      return new Opened(
          new SnapshotCodec(packet).decode(message),
          changed(message.getCaseValuesMap()),
          changedInputs(message.getInputs().getChecksumsMap()),
          message.hasInputs() ? List.of() : List.copyOf(checksums.keySet()));
    } catch (EOFException early) {
      throw new IOException("it is cut short", early);
    }
  }

  private Optional<String> misfit(Kept.Checkpoint message) {
    List<Kept.Shape> were =
        message.getSubsystemsList().stream().map(Kept.Subsystem::getShape).toList();
    return differing(
            "subsystems",
            were.stream().map(Kept.Shape::getName).toList(),
            shapes.stream().map(Kept.Shape::getName).toList())
        .or(() -> differing("monitors", message.getMonitorNamesList(), plan.monitors()))
        .or(
            () ->
                IntStream.range(0, shapes.size())
                    .boxed()
                    .flatMap(i -> SubsystemShapes.difference(were.get(i), shapes.get(i)).stream())
                    .findFirst());
  }

  private static Optional<String> differing(String what, List<String> were, List<String> are) {
    return were.equals(are)
        ? Optional.empty()
        : Optional.of(
            "the "
                + what
                + " were ["
                + Spelling.list(were)
                + "], and are now ["
                + Spelling.list(are)
                + "]");
  }

  private Optional<String> overtaken(Kept.Checkpoint message) {
    if (message.getStage() >= plan.stages().size()) {
      return Optional.of(
          "the run had reached stage "
              + (message.getStage() + 1)
              + ", and the case now has "
              + plan.stages().size());
    }
    return plan.stages().stream()
        .skip(message.getStage())
        .flatMap(stage -> stage.time().stream())
        .filter(time -> time.end() < message.getTime())
        .findFirst()
        .map(
            time ->
                "the run had reached t = "
                    + Numbers.brief(message.getTime())
                    + ", and solve.time.end is now "
                    + Numbers.brief(time.end()));
  }

  private List<String> changed(Map<String, Integer> were) {
    return Stream.concat(were.keySet().stream(), caseValues.keySet().stream())
        .filter(path -> !Objects.equals(were.get(path), caseValues.get(path)))
        .distinct()
        .sorted()
        .toList();
  }

  /**
   * A file that was added or removed is not listed here, because the key that names it has changed.
   */
  private List<String> changedInputs(Map<String, String> were) {
    return checksums.entrySet().stream()
        .filter(
            input -> !were.getOrDefault(input.getKey(), input.getValue()).equals(input.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
