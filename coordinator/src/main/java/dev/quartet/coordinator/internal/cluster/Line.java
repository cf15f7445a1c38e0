package dev.quartet.coordinator.internal.cluster;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.quartet.coordinator.internal.peer.Fault;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The run's end of its line to one placement of one subsystem. Answers come in order. */
public final class Line {
  private final String node;
  private final Consumer<List<ByteString>> wire;
  private final Queue<CompletableFuture<List<ByteString>>> waiting = new ArrayDeque<>();
  private volatile @Nullable Fault ending;

  public Line(String node, Consumer<List<ByteString>> wire) {
    this.node = node;
    this.wire = wire;
  }

  String node() {
    return node;
  }

  boolean isOpen() {
    return ending == null;
  }

  /** Only waiting for the answer can fail. */
  Supplier<List<ByteString>> call(List<ByteString> request) {
    CompletableFuture<List<ByteString>> answer = new CompletableFuture<>();
    synchronized (this) {
      if (isOpen()) {
        waiting.add(answer);
        wire.accept(request);
      } else {
        answer.complete(List.of());
      }
    }
    return () -> {
      List<ByteString> parts = answer.join();
      if (parts.isEmpty()) {
        throw requireNonNull(ending).raise();
      }
      return parts;
    };
  }

  /** What comes after the line has ended is dropped. */
  public synchronized void answered(List<ByteString> answer) {
    Optional.ofNullable(waiting.poll()).ifPresent(first -> first.complete(answer));
  }

  /** Makes every wait, now and later, end with a fault. */
  public synchronized void end(Fault fault) {
    if (isOpen()) {
      ending = fault;
      waiting.forEach(answer -> answer.complete(List.of()));
      waiting.clear();
    }
  }
}
