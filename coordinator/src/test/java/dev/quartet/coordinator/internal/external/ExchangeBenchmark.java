package dev.quartet.coordinator.internal.external;

import dev.quartet.coordinator.internal.actor.RunSystem;
import dev.quartet.coordinator.internal.actor.SubsystemSpec;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.SubsystemTraits;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.Participant;
import dev.quartet.protocol.internal.Endpoint;
import dev.quartet.protocol.internal.FieldParts;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/**
 * Times one exchange of a field each way beside a bare gRPC echo of as many bytes. See
 * docs/performance.md.
 */
public final class ExchangeBenchmark {
  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] value) {
          return new ByteArrayInputStream(value);
        }

        @Override
        public byte[] parse(InputStream stream) {
          try {
            byte[] bytes = new byte[stream.available()];
            stream.readNBytes(bytes, 0, bytes.length);
            return bytes;
          } catch (IOException problem) {
            throw new UncheckedIOException(problem);
          }
        }
      };

  private static final MethodDescriptor<byte[], byte[]> ECHO =
      MethodDescriptor.newBuilder(BYTES, BYTES)
          .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
          .setFullMethodName("bench/Echo")
          .build();

  private ExchangeBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    for (int values : new int[] {1000, 1_000_000}) {
      int rounds = values > 1000 ? 200 : 40_000;
      double echo = echo(values, rounds);
      double exchange = exchange(values, rounds);
      System.out.printf(
          Locale.ROOT,
          "%d values: exchange %.3f ms, echo %.3f ms, ratio %.2f%n",
          values,
          exchange,
          echo,
          exchange / echo);
    }
  }

  /** The median in milliseconds, of the rounds after the first half has warmed the compiler up. */
  private static double median(int rounds, Callable<?> round) throws Exception {
    double[] times = new double[rounds];
    for (int i = 0; i < rounds; i++) {
      long start = System.nanoTime();
      round.call();
      times[i] = (System.nanoTime() - start) * 1e-6;
    }
    Arrays.sort(times, rounds / 2, rounds);
    return times[3 * rounds / 4];
  }

  /** From the coordinator's command, through the actor and the Java client, to its answer. */
  private static double exchange(int values, int rounds) throws Exception {
    Domain domain =
        Domain.whole(
            BoxMesh.of(
                new double[2],
                new double[] {1, 1},
                new int[] {9, values / 10 - 1},
                ElementType.QUAD4));
    Space space = Space.isoparametric(domain);
    ExternalPort port =
        new ExternalPort(
            space,
            false,
            List.of(
                new ExternalPort.ExchangedField(
                    new Field("given", space, 1), values, MappingKind.STATE)),
            List.of(
                new ExternalPort.ExchangedField(
                    new Field("returned", space, 1), 0, MappingKind.STATE)),
            new ExternalPort.Timeouts(60, 0));
    SubsystemDescriptor descriptor =
        new SubsystemDescriptor(
            "echo",
            "external",
            domain,
            List.of(new Segment("returned", 0, values, 1, Segment.Kind.MAGNITUDE)),
            List.of(),
            Set.of(),
            site -> site,
            List.of(),
            1,
            SubsystemDescriptor.Role.EXTERNAL,
            TimeFunctions.NONE,
            SubsystemTraits.PLAIN,
            Map.of());
    Subsystem idle =
        (Subsystem)
            java.lang.reflect.Proxy.newProxyInstance(
                Subsystem.class.getClassLoader(),
                new Class<?>[] {Subsystem.class},
                (proxy, method, given) -> new double[values]);
    Path folder = Files.createTempDirectory("exchange");
    try (RunSystem actors = new RunSystem(Optional.empty())) {
      CouplingServer server =
          new CouplingServer(
              ServerOptions.DEFAULT, Map.of("echo", port.timeouts()), actors::abort, warning -> {});
      Files.write(folder.resolve(Endpoint.FILE), server.endpoint().toJson());
      Thread client =
          new Thread(
              () -> {
                try (Participant me = Participant.join(folder, "echo")) {
                  me.serve(step -> step.provide("returned", step.read("given")));
                }
              });
      client.start();
      CommandHandler handler =
          server.handlerFor(
              new SubsystemInstance(descriptor, idle, Optional.of(port)), Workers.SERIAL);
      Interval now = Interval.steady(0, Map.of());
      Command.Solve solve =
          new Command.Solve(
              now,
              Doubles.adopt(new Random(0).doubles(2L * values).toArray()),
              new SolverSettings(1, true, LinearSolverOptions.AUTO));
      CompletableFuture<Double> time = new CompletableFuture<>();
      actors.run(
          List.of(new SubsystemSpec.Local(descriptor, handler)),
          peers -> {
            var unused = peers.get(0).ask(new Command.Initialise(now, true)).get();
            try {
              time.complete(median(rounds, () -> peers.get(0).ask(solve).get()));
            } catch (Exception failure) {
              time.completeExceptionally(failure);
            }
          });
      server.finish(Optional.empty());
      client.join();
      return time.join();
    } finally {
      Files.delete(folder.resolve(Endpoint.FILE));
      Files.delete(folder);
    }
  }

  /** The same parts, unparsed, all sent before any comes back. */
  private static double echo(int values, int rounds) throws Exception {
    List<byte[]> parts = new ArrayList<>();
    FieldParts.split("given", new double[values], part -> parts.add(part.toByteArray()));
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .directExecutor()
            .addService(
                ServerServiceDefinition.builder("bench")
                    .addMethod(
                        ECHO,
                        ServerCalls.asyncBidiStreamingCall(
                            back -> gathering(parts.size(), all -> all.forEach(back::onNext))))
                    .build())
            .build()
            .start();
    ManagedChannel channel =
        Grpc.newChannelBuilder("localhost:" + server.getPort(), InsecureChannelCredentials.create())
            .proxyDetector(target -> null)
            .directExecutor()
            .build();
    try {
      BlockingQueue<List<byte[]>> returned = new LinkedBlockingQueue<>();
      StreamObserver<byte[]> out =
          ClientCalls.asyncBidiStreamingCall(
              channel.newCall(ECHO, CallOptions.DEFAULT), gathering(parts.size(), returned::add));
      return median(
          rounds,
          () -> {
            parts.forEach(out::onNext);
            return returned.take();
          });
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }

  private static StreamObserver<byte[]> gathering(int count, Consumer<List<byte[]>> whenAll) {
    List<byte[]> held = new ArrayList<>();
    return new StreamObserver<>() {
      @Override
      public void onNext(byte[] part) {
        held.add(part);
        if (held.size() == count) {
          whenAll.accept(List.copyOf(held));
          held.clear();
        }
      }

      @Override
      public void onError(Throwable closed) {}

      @Override
      public void onCompleted() {}
    };
  }
}
