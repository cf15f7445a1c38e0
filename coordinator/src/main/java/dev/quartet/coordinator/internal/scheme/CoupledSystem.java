package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.NewtonTrace;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All subsystems of a run and their field connections, with all unknowns laid out in one vector.
 */
public final class CoupledSystem {
  /** One subsystem, and where its unknowns and segments begin in the whole system. */
  public record Handle(Peer peer, int offset, int firstSegment) {
    public SubsystemDescriptor descriptor() {
      return peer.descriptor();
    }

    public String name() {
      return descriptor().name();
    }
  }

  private final Map<String, Handle> subsystems = new LinkedHashMap<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Segment> evolving = new ArrayList<>();
  private final Workers workers;
  private final AtomicLong linearIterations = new AtomicLong();
  private final SolverFallbacks solverFallbacks;
  private final NewtonTrace.Sink sink;
  private int size;

  public CoupledSystem(
      List<Peer> peers, Workers workers, SolverFallbacks solverFallbacks, NewtonTrace.Sink sink) {
    this.sink = sink;
    this.solverFallbacks = solverFallbacks;
    this.workers = workers;
    for (Peer peer : peers) {
      SubsystemDescriptor descriptor = peer.descriptor();
      subsystems.put(descriptor.name(), new Handle(peer, size, segments.size()));
      List<Segment> provided =
          Stream.concat(descriptor.segments().stream(), descriptor.derived().stream()).toList();
      for (Segment own : provided) {
        Segment placed = own.movedTo(size + own.offset());
        segments.add(placed);
        if (descriptor.evolving().contains(own)) {
          evolving.add(placed);
        }
      }
      size = Math.addExact(size, provided.stream().mapToInt(Segment::size).sum());
    }
  }

  public List<Handle> subsystems() {
    return List.copyOf(subsystems.values());
  }

  public Handle subsystem(String name) {
    return requireNonNull(subsystems.get(name));
  }

  public List<Segment> segments() {
    return Collections.unmodifiableList(segments);
  }

  /** The segments that have a time derivative. */
  public List<Segment> evolving() {
    return Collections.unmodifiableList(evolving);
  }

  public Workers workers() {
    return workers;
  }

  public NewtonTrace.Sink sink() {
    return sink;
  }

  public Solution emptySolution() {
    return new Solution(new double[size], new double[segments.size()]);
  }

  /** The field that an input reads. */
  public Segment source(Input input) {
    return Segment.containing(
        subsystem(input.provider()).offset + input.providerOffset(), segments);
  }

  /** A subsystem's own unknowns, followed by its inputs. */
  public Doubles state(Handle subsystem, double[] all) {
    SubsystemDescriptor descriptor = subsystem.descriptor();
    double[] state =
        Arrays.copyOfRange(all, subsystem.offset, subsystem.offset + descriptor.stateSize());
    for (Input input : descriptor.inputs()) {
      Segment source = source(input);
      double[] values = Arrays.copyOfRange(all, source.offset(), source.end());
      System.arraycopy(
          input.map().map(map -> map.apply(values, workers)).orElse(values),
          0,
          state,
          input.offset(),
          input.size());
    }
    return Doubles.adopt(state);
  }

  /** Sends a command to every subsystem at once, and returns the answers in their order. */
  public <A> List<A> askAll(Function<Handle, Command<A>> command) {
    return ask(subsystems(), command);
  }

  public static <A> List<A> ask(List<Handle> subsystems, Function<Handle, Command<A>> command) {
    List<Supplier<A>> pending =
        subsystems.stream().map(subsystem -> subsystem.peer.ask(command.apply(subsystem))).toList();
    return pending.stream().map(Supplier::get).toList();
  }

  /** Brings up to date the fields that some subsystems derive from their unknowns. */
  public void derive(List<Handle> some, Interval interval, double[] all, Solution result) {
    List<Handle> deriving =
        some.stream().filter(subsystem -> !subsystem.descriptor().derived().isEmpty()).toList();
    Iterator<Command.Solved> answers =
        ask(deriving, subsystem -> new Command.Derive(interval, state(subsystem, all))).iterator();
    deriving.forEach(subsystem -> result.set(subsystem, answers.next()));
  }

  /** Ends an interval in every subsystem, and returns the most restrictive of their answers. */
  public Command.Advanced advance(Interval interval, Solution solution) {
    return askAll(subsystem -> new Command.Advance(interval, state(subsystem, solution.values())))
        .stream()
        .reduce(
            (a, b) ->
                new Command.Advanced(
                    a.oscillates() || b.oscillates(),
                    Math.max(a.stepSizeRatio(), b.stepSizeRatio())))
        .orElseThrow();
  }

  /**
   * Applies the discrete events that are due, such as element births. Returns whether there were
   * any.
   */
  public boolean applyEvents(Interval at, Solution solution) {
    List<Handle> able =
        subsystems().stream()
            .filter(subsystem -> subsystem.descriptor().traits().eventTimes().isPresent())
            .toList();
    List<Doubles> changed = ask(able, subsystem -> new Command.ApplyEvents(at));
    IntStream.range(0, able.size())
        .forEach(i -> changed.get(i).copyTo(solution.values(), able.get(i).offset));
    return changed.stream().anyMatch(unknowns -> unknowns.size() > 0);
  }

  /** The subsystems whose data reach a field that has a time derivative. */
  public List<Handle> upstreamOfEvolving() {
    List<Handle> found =
        new ArrayList<>(
            subsystems().stream()
                .filter(
                    subsystem ->
                        subsystem.descriptor().external()
                            || !subsystem.descriptor().evolving().isEmpty())
                .toList());
    for (int i = 0; i < found.size(); i++) {
      List<String> providers =
          found.get(i).descriptor().inputs().stream()
              .filter(Input::coupled)
              .map(Input::provider)
              .toList();
      found.addAll(
          subsystems().stream()
              .filter(
                  subsystem -> providers.contains(subsystem.name()) && !found.contains(subsystem))
              .toList());
    }
    return found;
  }

  public DoubleStream eventTimes() {
    return subsystems().stream()
        .flatMap(subsystem -> subsystem.descriptor().traits().eventTimes().stream())
        .flatMapToDouble(times -> Arrays.stream(times.toArray()));
  }

  /**
   * Counts the iterations of all linear solves, apart from block solves within a preconditioner.
   */
  public AtomicLong linearIterations() {
    return linearIterations;
  }

  public SolverFallbacks solverFallbacks() {
    return solverFallbacks;
  }
}
