package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** A straight line along which the results are tabulated. */
public record Profile(String name, Section keys) {
  private static final int POINT_LIMIT = 100_000;
  private static final Key<List<Double>> FROM =
      Key.required("from", Types.NUMBER.list(), "where the line starts");
  private static final Key<List<Double>> TO =
      Key.required("to", Types.NUMBER.list(), "where it ends");
  private static final Key<Integer> POINTS =
      Key.withDefault(
          "points",
          Types.whole(2)
              .then(
                  (count, place) -> {
                    if (count > POINT_LIMIT) {
                      throw place.error(
                          "is " + count + ", and the limit is " + POINT_LIMIT + "; take fewer");
                    }
                    return count;
                  }),
          "101",
          "evenly spaced; those outside the mesh are left out");
  private static final Key<Name> IN =
      Key.optional(
          "in",
          Types.NAME,
          "a subsystem, to have its fields alone; by default all on the first mesh that the line"
              + " meets");

  static final Key<List<Profile>> KEY =
      Key.optional(
          "profiles",
          Types.section(FROM, TO, POINTS, IN)
              .byName()
              .then(
                  (all, place) ->
                      all.entrySet().stream()
                          .map(entry -> new Profile(entry.getKey(), entry.getValue()))
                          .toList()),
          "lines along which profile-NAME.csv lists the fields, whenever those are due");

  /** One point: how far along the line it is, and where in the mesh. */
  public record Point(double distance, List<Double> position, Locator.Location location) {}

  /** The points that lie within some subsystems, which share a mesh. */
  public record SampledLine(List<SubsystemDescriptor> subsystems, List<Point> points) {}

  /** Throws {@link BadInput} if the line meets no subsystem. */
  public SampledLine through(List<SubsystemDescriptor> descriptors) {
    if (!name.matches("[\\p{L}\\d_-]{1,64}")) {
      throw keys.place()
          .error(
              "a profile's name goes into that of a file, so it is up to 64 letters, digits, _ and"
                  + " -");
    }
    int dimension = descriptors.get(0).domain().mesh().dimension();
    for (Key<List<Double>> end : List.of(FROM, TO)) {
      if (keys.get(end).size() != dimension) {
        throw keys.place(end)
            .error("needs " + dimension + " coordinates, but has " + keys.get(end).size());
      }
    }
    List<SubsystemDescriptor> chosen =
        descriptors.stream()
            .filter(each -> keys.find(IN).map(in -> in.text().equals(each.name())).orElse(true))
            .toList();
    if (chosen.isEmpty()) {
      throw keys.place(IN)
          .error(
              "there is no such subsystem; "
                  + Spelling.advice(
                      keys.get(IN).text(),
                      descriptors.stream().map(SubsystemDescriptor::name).toList()));
    }
    return chosen.stream()
        .sorted(Comparator.comparing(each -> !each.linearises()))
        .collect(
            Collectors.groupingBy(
                each -> each.domain().mesh(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(this::course)
        .filter(line -> !line.points.isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                keys.place()
                    .error(
                        "none of its points lies in the mesh, whose extent is "
                            + chosen.get(0).domain().mesh().extent()
                            + "; move the line"));
  }

  private SampledLine course(List<SubsystemDescriptor> residents) {
    Mesh mesh = residents.get(0).domain().mesh();
    Locator locator =
        Locator.ofElements(
            mesh,
            new Domain(
                    mesh,
                    region -> residents.stream().anyMatch(each -> each.domain().covers(region)))
                .elements());
    double[] from = keys.get(FROM).stream().mapToDouble(x -> x).toArray();
    double[] span = Points.difference(keys.get(TO).stream().mapToDouble(x -> x).toArray(), from);
    List<Point> points = new ArrayList<>();
    for (int i = 0, last = keys.get(POINTS) - 1; i <= last; i++) {
      double[] position = Vectors.plus(from, (double) i / last, span);
      Locator.Location location = locator.locate(position);
      // A point on a curved wall may miss the mesh by a little.
      if (location.distance() <= 0.01 * location.cell().extent().diagonal()) {
        points.add(
            new Point(
                Points.length(span) * i / last,
                Arrays.stream(position).boxed().toList(),
                location));
      }
    }
    return new SampledLine(residents, points);
  }
}
