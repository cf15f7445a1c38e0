package dev.quartet.model.internal.meshing;

import dev.quartet.fem.internal.blocks.BlockLattice;
import dev.quartet.fem.internal.blocks.Grading;
import dev.quartet.fem.internal.blocks.MultiblockMesher;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the mesh that a {@code blocks} key describes. */
final class BlockSpec {
  private static final Type<double[]> POINT =
      Types.NUMBER
          .list()
          .then(
              (numbers, place) -> {
                if (numbers.size() != 2) {
                  throw place.error(
                      "a point has two coordinates, as in [1, 0], but this has " + numbers.size());
                }
                return new double[] {numbers.get(0), numbers.get(1)};
              })
          .describedAs("point");

  private static final Key<Name> NAME =
      Key.optional("name", Types.NAME, "what later patches copy or reflect it by");
  private static final Key<Name> REGION =
      Key.optional(
          "region", Types.NAME, "by default its name, or the region of its original, or blocks");
  private static final Key<List<double[]>> CORNERS =
      Key.optional(
          "corners",
          POINT.list(),
          "three or four points, in order round the patch; side 1 runs from the first to the"
              + " second");
  private static final Key<List<double[]>> FILL =
      Key.optional(
          "fill",
          POINT.list(),
          "four corners. Each side takes the nodes of earlier patches where they lead along it, and"
              + " the inside is smoothed");
  private static final Key<Name> COPY =
      Key.optional("copy", Types.NAME, "an earlier patch, to be rotated and then shifted");
  private static final Key<Name> REFLECT =
      Key.optional("reflect", Types.NAME, "an earlier patch, to be mirrored across a line");
  private static final Key<List<Integer>> CELLS =
      Key.optional("cells", Types.COUNT.list(), "along sides 1 and 2; one number for a triangle");
  private static final Key<List<Double>> GRADING =
      Key.optional(
          "grading",
          Types.POSITIVE.list(),
          "the last cell's size over the first's: along sides 1 and 2 and their opposites, or for"
              + " each side as it runs round");
  private static final Key<Map<String, List<double[]>>> THROUGH =
      Key.optional(
          "through",
          POINT.list().byName(),
          "for a side's number, its middle (quadratic) or its two third points (cubic)");
  private static final Key<double[]> POLAR =
      Key.optional(
          "polar",
          POINT,
          "makes the patch's points radius and angle, in radians, about this origin; sides follow"
              + " arcs");
  private static final Key<Boolean> SMOOTH =
      Key.withDefault(
          "smooth", Types.BOOLEAN, "false", "relaxes the inside of a quadrilateral patch");
  private static final Key<double[]> SHIFT = Key.optional("shift", POINT, "moves a copy");
  private static final Key<Double> ROTATE =
      Key.withDefault("rotate", Types.NUMBER, "0", "rotates a copy about the origin, in radians");
  private static final Key<List<double[]>> ACROSS =
      Key.optional("across", POINT.list(), "two points of the mirror line");
  private static final Key<List<Optional<Name>>> BOUNDARIES =
      Key.optional(
          "boundaries", Types.NAME.orNull().list(), "the boundary that each side belongs to");

  private static final Key<ElementType> ELEMENT =
      Key.withDefault(
          "element",
          Types.choice(
              BoxMesh.types().stream()
                  .filter(type -> type.dimension() == 2 && type.isStandard())
                  .toList(),
              ElementType::label),
          "quad9",
          "the type of element; a triangular patch always gets triangles");
  private static final Key<List<Section>> PATCHES =
      Key.required(
          "patches",
          Types.section(
                  NAME,
                  REGION,
                  CORNERS,
                  FILL,
                  COPY,
                  REFLECT,
                  CELLS,
                  GRADING,
                  THROUGH,
                  POLAR,
                  SMOOTH,
                  SHIFT,
                  ROTATE,
                  ACROSS,
                  BOUNDARIES)
              .list()
              .then(Types::notEmpty),
          "each with corners, fill, copy or reflect");

  static final Type<Section> TYPE = Types.section(ELEMENT, PATCHES);

  private record Made(BlockLattice lattice, String region) {}

  private final ElementType type;
  private final MultiblockMesher mesher;
  private final Map<String, Made> named = new LinkedHashMap<>();
  private double cellCount;

  private BlockSpec(ElementType type) {
    this.type = type;
    mesher = new MultiblockMesher(type);
  }

  static Mesh build(Section keys) {
    BlockSpec recipe = new BlockSpec(keys.get(ELEMENT));
    keys.get(PATCHES).forEach(recipe::add);
    return recipe.mesher.mesh();
  }

  private void add(Section patch) {
    Key<?> kind = patch.oneOf(List.of(CORNERS, FILL, COPY, REFLECT));
    List<Key<?>> allowed =
        switch (kind.name()) {
          case "corners" -> List.of(CELLS, GRADING, THROUGH, POLAR, SMOOTH);
          case "copy" -> List.of(SHIFT, ROTATE);
          case "reflect" -> List.of(ACROSS);
          default -> List.of(CELLS);
        };
    patch.refuse(
        "does not go with " + kind.name(),
        Stream.of(CELLS, GRADING, THROUGH, POLAR, SMOOTH, SHIFT, ROTATE, ACROSS)
            .filter(key -> !allowed.contains(key))
            .toArray(Key<?>[]::new));
    Optional<Made> original = patch.find(COPY).or(() -> patch.find(REFLECT)).map(this::earlier);
    original.ifPresent(
        made -> count(made.lattice.nodeCount() / Math.pow(type.order(), 2), patch.place()));
    BlockLattice lattice =
        original
            .map(made -> made.lattice.map(kind == COPY ? motion(patch) : mirror(patch)))
            .orElseGet(() -> kind == FILL ? filled(patch) : mapped(patch));
    String region =
        patch
            .find(REGION)
            .or(() -> patch.find(NAME))
            .map(Name::text)
            .or(() -> original.map(Made::region))
            .orElse("blocks");
    if (patch.has(BOUNDARIES) && patch.get(BOUNDARIES).size() != lattice.sideCount()) {
      throw patch
          .place(BOUNDARIES)
          .error("needs a name or null for each of the " + lattice.sideCount() + " sides");
    }
    mesher.add(
        lattice, region, patch.all(BOUNDARIES).stream().map(name -> name.map(Name::text)).toList());
    patch
        .find(NAME)
        .filter(name -> named.put(name.text(), new Made(lattice, region)) != null)
        .ifPresent(
            name -> {
              throw name.place()
                  .error("an earlier patch has this name; to share a region, use the key region");
            });
  }

  private Made earlier(Name name) {
    Made made = named.get(name.text());
    if (made == null) {
      throw name.place()
          .error(
              "no earlier patch has the name "
                  + Spelling.quote(name.text())
                  + "; "
                  + Spelling.advice(name.text(), named.keySet()));
    }
    return made;
  }

  private BlockLattice mapped(Section patch) {
    List<double[]> corners = patch.get(CORNERS);
    List<Integer> cells = patch.get(CELLS);
    int count = corners.size();
    if (count < 3 || count > 4 || cells.size() != count - 2) {
      throw patch
          .place()
          .error("needs four corners and two numbers of cells, or three corners and one");
    }
    if (count == 3) {
      patch.refuse("is for quadrilateral patches", SMOOTH);
    }
    count((double) cells.get(0) * cells.get(cells.size() - 1), patch.place(CELLS));
    Map<String, List<double[]>> through = patch.named(THROUGH);
    if (through.entrySet().stream()
        .anyMatch(
            side -> !side.getKey().matches("[1-" + count + "]") || side.getValue().size() > 2)) {
      throw patch
          .place(THROUGH)
          .error(
              "takes sides from 1 to "
                  + count
                  + ", each with a list of one or two points, as in {2: [[1.2, 0.5]]}");
    }
    List<List<double[]>> sides = new ArrayList<>();
    for (int side = 0; side < count; side++) {
      List<double[]> points =
          new ArrayList<>(through.getOrDefault(String.valueOf(side + 1), List.of()));
      points.add(0, corners.get(side));
      points.add(corners.get((side + 1) % count));
      sides.add(
          BlockLattice.curve(
              points,
              Grading.shares(
                  cells.get(side % cells.size()), grading(patch, side, count), type.order())));
    }
    BlockLattice plain = BlockLattice.within(sides);
    BlockLattice placed =
        patch
            .find(POLAR)
            .map(
                origin ->
                    plain.map(
                        point ->
                            new double[] {
                              origin[0] + point[0] * Math.cos(point[1]),
                              origin[1] + point[0] * Math.sin(point[1])
                            }))
            .orElse(plain);
    return patch.get(SMOOTH) ? placed.smoothed() : placed;
  }

  private static double grading(Section patch, int side, int sideCount) {
    List<Double> ratios = patch.find(GRADING).orElse(Collections.nCopies(sideCount, 1.0));
    if (ratios.size() == sideCount) {
      return ratios.get(side);
    }
    if (ratios.size() != 2 || sideCount != 4) {
      throw patch
          .place(GRADING)
          .error(
              "needs "
                  + (sideCount == 4 ? "two numbers, or " : "")
                  + "one for each of the "
                  + sideCount
                  + " sides");
    }
    return side < 2 ? ratios.get(side) : 1 / ratios.get(side - 2);
  }

  private BlockLattice filled(Section patch) {
    List<double[]> corners = patch.get(FILL);
    if (corners.size() != 4) {
      throw patch.place(FILL).error("needs four corners, but has " + corners.size());
    }
    List<Optional<List<double[]>>> traced =
        IntStream.range(0, 4)
            .mapToObj(side -> mesher.trace(corners.get(side), corners.get((side + 1) % 4)))
            .toList();
    if (patch.has(CELLS)
        && (patch.get(CELLS).size() != 2
            || (double) patch.get(CELLS).get(0) * patch.get(CELLS).get(1) > Faces.ELEMENT_LIMIT)) {
      throw patch
          .place(CELLS)
          .error("needs two numbers, whose product is at most " + Faces.ELEMENT_LIMIT);
    }
    List<List<double[]>> sides = new ArrayList<>();
    for (int side = 0; side < 4; side++) {
      Set<Integer> sizes =
          Stream.of(traced.get(side), traced.get((side + 2) % 4))
              .flatMap(Optional::stream)
              .map(nodes -> nodes.size() - 1)
              .collect(Collectors.toCollection(HashSet::new));
      if (patch.has(CELLS)) {
        sizes.add(patch.get(CELLS).get(side % 2) * type.order());
      }
      int steps = sizes.size() == 1 ? sizes.iterator().next() : 0;
      if (steps == 0 || steps % type.order() != 0) {
        throw patch
            .place(FILL)
            .error(
                "earlier patches must lead along side "
                    + (side + 1)
                    + " or the one opposite, from corner to corner, and with as many cells if along"
                    + " both; or cells must give the number, and agree with them");
      }
      List<double[]> ends = List.of(corners.get(side), corners.get((side + 1) % 4));
      sides.add(
          traced.get(side).orElseGet(() -> BlockLattice.curve(ends, Grading.shares(steps, 1, 1))));
    }
    count(
        (double) sides.get(0).size() * sides.get(1).size() / Math.pow(type.order(), 2),
        patch.place(FILL));
    return BlockLattice.within(sides).smoothed();
  }

  private static UnaryOperator<double[]> motion(Section patch) {
    patch.requireAny(List.of(SHIFT, ROTATE));
    double[] shift = patch.find(SHIFT).orElse(new double[2]);
    double cosine = Math.cos(patch.get(ROTATE));
    double sine = Math.sin(patch.get(ROTATE));
    return point ->
        new double[] {
          shift[0] + cosine * point[0] - sine * point[1],
          shift[1] + sine * point[0] + cosine * point[1]
        };
  }

  private static UnaryOperator<double[]> mirror(Section patch) {
    List<double[]> line = patch.get(ACROSS);
    if (line.size() != 2 || Points.distance(line.get(0), line.get(1)) == 0) {
      throw patch.place(ACROSS).error("needs two different points, as in [[0, 0], [1, 0]]");
    }
    double[] normal = {line.get(1)[1] - line.get(0)[1], line.get(0)[0] - line.get(1)[0]};
    return point ->
        Vectors.plus(
            point,
            -2
                * Vectors.dot(normal, Points.difference(point, line.get(0)))
                / Vectors.dot(normal, normal),
            normal);
  }

  private void count(double cells, Place place) {
    cellCount += cells;
    MeshSpec.requireRoom(cellCount * BoxMesh.elementsPerCell(type), type, place);
  }
}
