package dev.quartet.model.internal.value;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One field of a recording, at any time.
 *
 * @param variables the file's name for each component
 */
public record RecordedField(Recording recording, List<String> variables, boolean perElement) {
  /** What other programs call our fields, in lower case and without underscores. */
  private static final Map<String, List<String>> ALIASES =
      Map.of(
          "temperature",
          List.of("temp", "t"),
          "velocity",
          List.of("vel", "v", "u"),
          "displacement",
          List.of("displ", "disp", "dis", "d"),
          "jouleheating",
          List.of("jouleheat", "joule"),
          "elementstatus",
          List.of("status"),
          "pressure",
          List.of("press", "p"));

  /**
   * Finds a field by its name or a usual one, in any letter case. A vector's parts end in x, y and
   * z.
   */
  public static RecordedField of(Recording recording, String name, int components, Place place) {
    for (String stem :
        Stream.concat(Stream.of(plain(name)), ALIASES.getOrDefault(plain(name), List.of()).stream())
            .toList()) {
      for (boolean perElement : List.of(false, true)) {
        List<String> known = perElement ? recording.elementVariables() : recording.nodalVariables();
        List<String> found =
            IntStream.range(0, components)
                .mapToObj(axis -> components == 1 ? stem : stem + "xyz".charAt(axis))
                .flatMap(
                    wanted ->
                        known.stream()
                            .filter(variable -> plain(variable).equals(wanted))
                            .min(Comparator.comparing(variable -> !variable.equals(name)))
                            .stream())
                .toList();
        if (found.size() == components) {
          return new RecordedField(recording, found, perElement);
        }
      }
    }
    throw place.error(
        "the file has no "
            + name
            + (components > 1 ? " with " + components + " components" : "")
            + "; its variables are "
            + Spelling.list(
                Stream.concat(
                        recording.nodalVariables().stream(), recording.elementVariables().stream())
                    .toList())
            + ". Say which one is meant, without any _x");
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[_ ]", "");
  }

  /** The elements whose blocks lack a component. Their values are NaN. */
  public BitSet elementsWithout() {
    BitSet absent = new BitSet();
    variables.forEach(variable -> absent.or(recording.elementsWithout(variable)));
    return absent;
  }

  /** Names the blocks, of some elements, that lack a component. */
  public Optional<String> missingIn(IntStream elements) {
    Mesh mesh = recording.mesh();
    List<String> blocks =
        elements
            .filter(elementsWithout()::get)
            .map(mesh::region)
            .distinct()
            .mapToObj(region -> mesh.regions().get(region).toString())
            .toList();
    return blocks.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the file has no values of "
                + Spelling.list(variables)
                + (blocks.size() == 1 ? " in block " : " in the blocks ")
                + Spelling.list(blocks));
  }

  /** A recording of one step holds at all times. */
  public boolean covers(double time) {
    double[] times = recording.times();
    double rounding = 1e-6 * Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));
    return times.length == 1
        || (time >= times[0] - rounding && time <= times[times.length - 1] + rounding);
  }

  public String span() {
    double[] times = recording.times();
    return "t = " + Numbers.brief(times[0]) + " to " + Numbers.brief(times[times.length - 1]);
  }

  /** The sum of its absolute values against time, which shows the time steps where it changes. */
  public Table magnitude() {
    double[] times = recording.times();
    double[] sums = new double[times.length];
    Arrays.setAll(
        sums,
        step ->
            variables.stream()
                .flatMapToDouble(variable -> Arrays.stream(recording.values(variable, step)))
                .filter(value -> !Double.isNaN(value))
                .map(Math::abs)
                .sum());
    return new Table(times.clone(), sums, false);
  }

  /**
   * One component, interpolated linearly between steps, and constant before the first and after the
   * last.
   */
  public double[] at(double time, int component) {
    double[] times = recording.times();
    int before = (int) Math.max(0, Arrays.stream(times).filter(step -> step <= time).count() - 1);
    double[] values = recording.values(variables.get(component), before);
    if (time <= times[before] || before + 1 == times.length) {
      return values;
    }
    return Vectors.plus(
        values,
        (time - times[before]) / (times[before + 1] - times[before]),
        Vectors.minus(recording.values(variables.get(component), before + 1), values));
  }

  /** The integral of one component over time, for each function of such a space. */
  public double[] integral(double from, double to, int component, Space space) {
    double[] times =
        DoubleStream.concat(
                Arrays.stream(recording.times()).filter(time -> time > from && time < to),
                DoubleStream.of(to))
            .toArray();
    double[] before = at(from, component, space);
    double[] sum = new double[before.length];
    for (int i = 0; i < times.length; i++) {
      double[] after = at(times[i], component, space);
      Vectors.addTo(
          sum, (times[i] - (i == 0 ? from : times[i - 1])) / 2, Vectors.plus(before, 1, after));
      before = after;
    }
    return sum;
  }

  /** The values for each function of a space on the recording's own mesh. */
  public double[] at(double time, int component, Space space) {
    double[] all = at(time, component);
    return perElement
        ? space.cells().mapToDouble(element -> all[element]).toArray()
        : IntStream.range(0, space.size()).mapToDouble(index -> all[space.node(index)]).toArray();
  }
}
