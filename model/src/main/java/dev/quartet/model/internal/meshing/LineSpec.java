package dev.quartet.model.internal.meshing;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.BoundingBox;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Meshes a network of lines with bars. */
final class LineSpec {
  private static final Key<List<List<Double>>> POINTS =
      Key.required(
          "points",
          Types.NUMBER.list().describedAs("point").list(),
          "that the line passes through, straight from one to the next");
  private static final Key<Integer> CELLS =
      Key.withDefault("cells", Types.COUNT, "10", "between each point and the next");
  private static final Key<Name> REGION =
      Key.withDefault("region", Types.NAME, "lines", "the region of its bars");
  private static final Key<List<Optional<Name>>> ENDS =
      Key.optional(
          "ends",
          Types.NAME.orNull().list(),
          "the boundaries that its start and its end belong to");
  static final Type<List<Section>> TYPE =
      Types.section(POINTS, CELLS, REGION, ENDS).list().then(Types::notEmpty);

  private final int dimension;
  private final double rounding;
  private final Map<List<Long>, Integer> nodes = new HashMap<>();
  private final DoubleStream.Builder coordinates = DoubleStream.builder();
  private final Elements.Builder elements = new Elements.Builder();
  private final IntList regionOf = new IntList();
  private final List<Label> regions = new ArrayList<>();
  private final Map<String, IntList> ends = new LinkedHashMap<>();

  private LineSpec(List<Section> lines) {
    List<List<Double>> points = lines.stream().flatMap(line -> line.get(POINTS).stream()).toList();
    dimension = points.isEmpty() ? 0 : points.get(0).size();
    for (Section line : lines) {
      if (dimension < 2
          || dimension > 3
          || line.get(POINTS).size() < 2
          || line.get(POINTS).stream().anyMatch(point -> point.size() != dimension)) {
        throw line.place(POINTS)
            .error(
                "needs two points or more, all with 2 coordinates or all with 3, as in [[0, 0], [1,"
                    + " 0]]");
      } else if (line.has(ENDS) && line.get(ENDS).size() != 2) {
        throw line.place(ENDS).error("needs a name or null for each of the two ends");
      }
    }
    MeshSpec.requireRoom(
        lines.stream()
            .mapToDouble(line -> (double) line.get(CELLS) * line.get(POINTS).size())
            .sum(),
        ElementType.BAR3,
        lines.get(0).place(CELLS));
    rounding =
        1e-9
            * BoundingBox.of(dimension, points.size(), (point, axis) -> points.get(point).get(axis))
                .diagonal();
  }

  /** Lines are joined where they have a node in common. */
  static Mesh build(List<Section> lines) {
    LineSpec recipe = new LineSpec(lines);
    lines.forEach(recipe::add);
    return new Mesh(
        recipe.dimension,
        Doubles.adopt(recipe.coordinates.build().toArray()),
        recipe.elements.build(),
        recipe.regionOf.toArray(),
        recipe.regions,
        recipe.ends.entrySet().stream()
            .map(
                end ->
                    new Boundary(
                        Label.named(end.getKey()), Arrays.stream(end.getValue().toArray())))
            .toList());
  }

  private void add(Section line) {
    Label region = Label.named(line.get(REGION).text());
    if (!regions.contains(region)) {
      regions.add(region);
    }
    int first = regionOf.size();
    List<double[]> points =
        line.get(POINTS).stream()
            .map(point -> point.stream().mapToDouble(x -> x).toArray())
            .toList();
    for (int leg = 1, last = node(points.get(0)); leg < points.size(); leg++) {
      for (int cell = 1; cell <= line.get(CELLS); cell++) {
        int next =
            node(
                Vectors.plus(
                    points.get(leg - 1),
                    (double) cell / line.get(CELLS),
                    Points.difference(points.get(leg), points.get(leg - 1))));
        if (next == last) {
          throw line.place(POINTS)
              .error(
                  "has a leg of no length, at "
                      + Points.describe(points.get(leg))
                      + "; remove a point");
        }
        elements.add(ElementType.BAR2, last, next);
        regionOf.add(regions.indexOf(region));
        last = next;
      }
    }
    for (int end = 0; end < line.all(ENDS).size(); end++) {
      int face = Faces.of(end == 0 ? first : regionOf.size() - 1, end);
      line.get(ENDS)
          .get(end)
          .ifPresent(name -> ends.computeIfAbsent(name.text(), key -> new IntList()).add(face));
    }
  }

  private int node(double[] point) {
    // The offset keeps round coordinates away from the boundary between two rounding cells.
    return nodes.computeIfAbsent(
        Arrays.stream(point).mapToObj(x -> Math.round(x / rounding + 0.2371)).toList(),
        key -> {
          Arrays.stream(point).forEach(coordinates);
          return nodes.size();
        });
  }
}
