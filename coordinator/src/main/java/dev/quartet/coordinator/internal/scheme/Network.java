package dev.quartet.coordinator.internal.scheme;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.sparse.Doubles;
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

/** The subsystems of a run and the wires between them, with all unknowns in one vector. */
public final class Network {
  /** One subsystem, and the place of its unknowns and segments among all. */
  public record Station(Peer peer, int offset, int firstSegment) {
    public Blueprint blueprint() {
      return peer.blueprint();
    }

    public String name() {
      return blueprint().name();
    }
  }

  private final Map<String, Station> stations = new LinkedHashMap<>();
  private final List<Segment> segments = new ArrayList<>();
  private final List<Segment> evolving = new ArrayList<>();
  private final Workers workers;
  private final AtomicLong linearIterations = new AtomicLong();
  private int size;

  public Network(List<Peer> peers, Workers workers) {
    this.workers = workers;
    for (Peer peer : peers) {
      Blueprint blueprint = peer.blueprint();
      stations.put(blueprint.name(), new Station(peer, size, segments.size()));
      List<Segment> provided =
          Stream.concat(blueprint.segments().stream(), blueprint.derived().stream()).toList();
      for (Segment own : provided) {
        Segment placed = own.movedTo(size + own.offset());
        segments.add(placed);
        if (blueprint.evolving().contains(own)) {
          evolving.add(placed);
        }
      }
      size = Math.addExact(size, provided.stream().mapToInt(Segment::size).sum());
    }
  }

  public List<Station> stations() {
    return List.copyOf(stations.values());
  }

  public Station station(String name) {
    return requireNonNull(stations.get(name));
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

  public Solution emptySolution() {
    return new Solution(new double[size], new double[segments.size()]);
  }

  /** The field that an input reads. */
  public Segment source(Input input) {
    return Segment.holding(station(input.provider()).offset + input.providerOffset(), segments);
  }

  /** A subsystem's own unknowns, followed by its inputs. */
  public Doubles state(Station station, double[] all) {
    Blueprint blueprint = station.blueprint();
    double[] state =
        Arrays.copyOfRange(all, station.offset, station.offset + blueprint.stateSize());
    for (Input input : blueprint.inputs()) {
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

  /** Has every subsystem work side by side, and returns the answers in their order. */
  public <A> List<A> askAll(Function<Station, Command<A>> command) {
    return ask(stations(), command);
  }

  public static <A> List<A> ask(List<Station> stations, Function<Station, Command<A>> command) {
    List<Supplier<A>> pending =
        stations.stream().map(station -> station.peer.ask(command.apply(station))).toList();
    return pending.stream().map(Supplier::get).toList();
  }

  /** Brings up to date the fields that some subsystems derive from their unknowns. */
  public void derive(List<Station> some, Interval interval, double[] all, Solution result) {
    List<Station> deriving =
        some.stream().filter(station -> !station.blueprint().derived().isEmpty()).toList();
    Iterator<Command.Solved> answers =
        ask(deriving, station -> new Command.Derive(interval, state(station, all))).iterator();
    deriving.forEach(station -> result.set(station, answers.next()));
  }

  /** Ends an interval in every subsystem, and tells the worst that any has to say of it. */
  public Command.Advanced advance(Interval interval, Solution solution) {
    return askAll(station -> new Command.Advance(interval, state(station, solution.values())))
        .stream()
        .reduce(
            (a, b) ->
                new Command.Advanced(
                    a.rings() || b.rings(), Math.max(a.overreach(), b.overreach())))
        .orElseThrow();
  }

  /** Lets whatever is due between steps happen, such as births, and tells whether anything has. */
  public boolean upheave(Interval at, Solution solution) {
    List<Station> able =
        stations().stream()
            .filter(station -> station.blueprint().traits().eventTimes().isPresent())
            .toList();
    List<Doubles> changed = ask(able, station -> new Command.Upheave(at));
    IntStream.range(0, able.size())
        .forEach(i -> changed.get(i).copyTo(solution.values(), able.get(i).offset));
    return changed.stream().anyMatch(unknowns -> unknowns.size() > 0);
  }

  /** The subsystems whose data reach a field that has a time derivative. */
  public List<Station> drivingEvolution() {
    List<Station> found =
        new ArrayList<>(
            stations().stream()
                .filter(
                    station ->
                        station.blueprint().external() || !station.blueprint().evolving().isEmpty())
                .toList());
    for (int i = 0; i < found.size(); i++) {
      List<String> providers =
          found.get(i).blueprint().inputs().stream()
              .filter(Input::coupled)
              .map(Input::provider)
              .toList();
      found.addAll(
          stations().stream()
              .filter(station -> providers.contains(station.name()) && !found.contains(station))
              .toList());
    }
    return found;
  }

  public DoubleStream eventTimes() {
    return stations().stream()
        .flatMap(station -> station.blueprint().traits().eventTimes().stream())
        .flatMapToDouble(times -> Arrays.stream(times.toArray()));
  }

  /** The iterations of all linear solves, but for those of blocks within one. */
  public AtomicLong linearIterations() {
    return linearIterations;
  }
}
