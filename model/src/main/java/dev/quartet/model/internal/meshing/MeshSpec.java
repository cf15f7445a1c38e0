package dev.quartet.model.internal.meshing;

import dev.quartet.fem.internal.blocks.Grading;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Extrusion;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshEdits;
import dev.quartet.fem.internal.mesh.OrderElevation;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.value.PointFunction;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Makes the mesh that a {@code mesh} key describes. */
public final class MeshSpec {
  /**
   * The least memory that a run needs for each node of each element. A larger mesh than that allows
   * is refused.
   */
  private static final int BYTES_PER_ELEMENT_NODE = 60;

  private static final Key<Name> FILE =
      Key.optional(
          "file", Types.NAME.describedAs("file"), "a mesh file, relative to the case file");
  private static final Key<Section> BOX =
      Key.optional(
          "box",
          BoxSpec.TYPE,
          "a rectangle or brick, with the region box and the boundaries xmin to zmax");
  private static final Key<Section> BLOCKS =
      Key.optional("blocks", BlockSpec.TYPE, "curved, graded patches, joined where they touch");
  private static final Key<List<Section>> LINES =
      Key.optional(
          "lines", LineSpec.TYPE, "a network of bars, joined where they have a node in common");
  private static final Key<Double> LENGTH =
      Key.required("length", Types.POSITIVE, "along z, from 0");
  private static final Key<Integer> LAYERS =
      Key.required("cells", Types.COUNT, "the number of layers");
  private static final Key<Double> LAYER_GRADING =
      Key.withDefault(
          "grading", Types.POSITIVE, "1", "the last layer's thickness over the first's");
  private static final Key<Section> EXTRUDE =
      Key.optional(
          "extrude",
          Types.section(LENGTH, LAYERS, LAYER_GRADING),
          "sweeps a planar mesh into a solid one, with the further boundaries zmin and zmax");
  private static final Key<Double> ORDER =
      Key.optional(
          "order",
          Types.numberWhere(
              order -> List.of(1.0, 2.0, 3.0, 4.0).contains(order), "whole number from 1 to 4"),
          "2 adds mid-side nodes, which a mesh with flow on it gets unless this is 1; 3 and 4 are"
              + " for quadrilaterals and bricks");
  private static final Key<Double> SCALE =
      Key.optional("scale", Types.POSITIVE, "multiplies the coordinates");
  private static final Key<Map<String, Condition>> REGIONS =
      Key.optional(
          "regions",
          Condition.TYPE.byName(),
          "moves the elements whose centre meets each condition to that region; a later entry"
              + " wins");
  private static final Key<Condition> REMOVE =
      Key.optional("remove", Condition.TYPE, "drops the elements whose centre meets it");
  private static final Key<Map<String, Condition>> BOUNDARIES =
      Key.optional(
          "boundaries",
          Condition.TYPE.byName(),
          "names the faces, outer or between regions, whose centre meets each condition");
  private static final Key<List<Expression>> MAP =
      Key.optional("map", Values.OF_POSITION.list(), "the new coordinates of every node");

  private static final Type<Section> KEYS =
      Types.section(
          FILE, BOX, BLOCKS, LINES, EXTRUDE, ORDER, SCALE, REGIONS, REMOVE, BOUNDARIES, MAP);

  /** A map of the keys above, or a file's name alone. */
  public static final Type<MeshSpec> TYPE =
      new Type<>(
          "file or map",
          new Syntax.Either(Syntax.Plain.TEXT, KEYS.syntax()),
          (node, reading) ->
              new MeshSpec(
                  KEYS.read(
                      node instanceof Node.Text
                          ? new Node.Entries(node.place(), Map.of(FILE.name(), node))
                          : node,
                      reading)));

  private record Condition(Expression expression, Place place) {
    static final Type<Condition> TYPE =
        Values.OF_POSITION.then(Condition::new).describedAs("condition");

    IntPredicate at(int count, IntFunction<double[]> points) {
      double[] truth = finite(expression, count, points, place);
      return index -> truth[index] != 0;
    }

    IntPredicate atCentres(Mesh mesh) {
      return at(mesh.elementCount(), element -> mesh.cell(element).centre());
    }
  }

  /** What subsystems ask of the elements, from the least to the most. */
  public enum Need {
    NONE,
    /** Mid-side nodes, unless the case asks for order 1. */
    MID_SIDE_NODES_BY_DEFAULT,
    MID_SIDE_NODES,
    INNER_NODES
  }

  private final Section keys;

  private MeshSpec(Section keys) {
    this.keys = keys;
  }

  public Mesh build(CaseFiles files, CaseFiles.Needs needs, Need need) {
    try {
      Mesh mesh = extruded(source(files, needs));
      return mapped(withBoundaries(withRegions(scaled(ordered(mesh, need)))));
    } catch (BadMesh fault) {
      throw keys.place().error(fault.reason());
    }
  }

  private Mesh source(CaseFiles files, CaseFiles.Needs needs) {
    Key<?> source = keys.oneOf(List.of(FILE, BOX, BLOCKS, LINES));
    if (source == FILE) {
      return files.mesh(keys.get(FILE), needs);
    } else if (source == BOX) {
      return BoxSpec.build(keys.get(BOX));
    }
    return source == LINES ? LineSpec.build(keys.get(LINES)) : BlockSpec.build(keys.get(BLOCKS));
  }

  private Mesh extruded(Mesh mesh) {
    return keys.find(EXTRUDE)
        .map(
            extrude -> {
              if (!mesh.elements().types().stream().allMatch(ElementType::isStandard)) {
                throw extrude
                    .place()
                    .error(
                        "sweeps only linear and quadratic elements; raise them afterwards, by"
                            + " order");
              }
              requireRoom(
                  (double) mesh.elementCount() * extrude.get(LAYERS),
                  mesh.type(0).order() == 1 ? ElementType.HEX8 : ElementType.HEX27,
                  extrude.place(LAYERS));
              return Extrusion.of(
                  mesh,
                  Vectors.times(
                      extrude.get(LENGTH),
                      Grading.shares(extrude.get(LAYERS), extrude.get(LAYER_GRADING), 1)));
            })
        .orElse(mesh);
  }

  static void requireRoom(double elements, ElementType type, Place place) {
    double bytes = elements * type.nodeCount() * BYTES_PER_ELEMENT_NODE;
    if (elements >= Faces.ELEMENT_LIMIT
        || elements * type.nodeCount() > 1e9
        || bytes > Runtime.getRuntime().maxMemory()) {
      throw place.error(
          Numbers.rounded(elements, 3)
              + " elements are too many: they need over "
              + Numbers.bytes(bytes)
              + " of memory, and the run has "
              + Numbers.bytes((double) Runtime.getRuntime().maxMemory())
              + "; use fewer cells");
    }
  }

  private Mesh ordered(Mesh mesh, Need need) {
    double order = keys.find(ORDER).orElse(0.0);
    boolean quadratic =
        need != Need.NONE && !(order == 1 && need == Need.MID_SIDE_NODES_BY_DEFAULT);
    if (order == 1
        && (quadratic || mesh.elements().types().stream().anyMatch(type -> type.order() > 1))) {
      throw keys.place(ORDER)
          .error(
              "is 1, but "
                  + (quadratic ? "a subsystem needs" : "the mesh has")
                  + " mid-side nodes; remove the key");
    }
    if (order > 0 && mesh.elements().types().stream().anyMatch(type -> type.order() > order)) {
      throw keys.place(ORDER).error("is below that of the elements; remove the key");
    } else if (order > 2) {
      requireRoom(
          mesh.elementCount() * Math.pow(order / 2, mesh.dimension()),
          mesh.dimension() == 3 ? ElementType.HEX27 : ElementType.QUAD9,
          keys.place(ORDER));
      return OrderElevation.ofOrder(mesh, (int) order);
    } else if (quadratic || order == 2) {
      return need == Need.INNER_NODES
          ? OrderElevation.centred(mesh)
          : OrderElevation.quadratic(mesh);
    }
    if (mesh.elements().types().stream()
            .filter(type -> type.dimension() > 0)
            .map(ElementType::order)
            .distinct()
            .count()
        > 1) {
      throw keys.place()
          .error(
              "the mesh mixes linear and quadratic elements, which would not join; add order: 2");
    }
    return mesh;
  }

  private Mesh scaled(Mesh mesh) {
    return keys.find(SCALE)
        .map(
            scale ->
                mesh.withCoordinates(
                    Doubles.adopt(Vectors.times(scale, mesh.coordinates().toArray()))))
        .orElse(mesh);
  }

  private Mesh withRegions(Mesh original) {
    if (!keys.has(REGIONS) && !keys.has(REMOVE)) {
      return original;
    }
    Mesh mesh = original;
    for (Map.Entry<String, Condition> region : keys.named(REGIONS).entrySet()) {
      mesh = MeshEdits.assignRegion(mesh, region.getKey(), region.getValue().atCentres(original));
    }
    mesh =
        MeshEdits.keep(
            mesh,
            keys.find(REMOVE)
                .map(remove -> remove.atCentres(original).negate())
                .orElse(element -> true));
    if (mesh.elementCount() == 0) {
      throw keys.place(REMOVE)
          .error(
              "removes every element of the mesh, which spans "
                  + original.extent()
                  + "; narrow the condition");
    }
    return mesh;
  }

  private Mesh withBoundaries(Mesh mesh) {
    if (!keys.has(BOUNDARIES)) {
      return mesh;
    }
    int[] faces =
        Arrays.stream(mesh.topology().interfaces())
            // A condition cannot tell a shell's two sides apart, so it names the front.
            .filter(
                face ->
                    Faces.local(face) != ElementType.BACK
                        && !(Faces.isFrontOrBack(face)
                            && mesh.topology().isEmbedded(face, element -> true)))
            .toArray();
    List<Boundary> boundaries = new ArrayList<>(mesh.boundaries());
    keys.get(BOUNDARIES)
        .forEach(
            (name, condition) -> {
              if (name.equals(NamedParts.ALL)) {
                throw condition.place.error(
                    "the name all stands for every outer face; choose another");
              }
              Boundary named =
                  new Boundary(
                      Label.named(name),
                      IntStream.range(0, faces.length)
                          .filter(condition.at(faces.length, i -> mesh.faceCell(faces[i]).centre()))
                          .map(i -> faces[i]));
              if (named.isEmpty()) {
                throw condition.place.error(
                    "no outer face, and none between regions, has its centre there; before any map"
                        + " the mesh spans "
                        + mesh.extent()
                        + ". Allow for rounding, as in abs(x - 0.3) < 1e-9");
              }
              boundaries.removeIf(boundary -> boundary.label().name().equals(name));
              boundaries.add(named);
            });
    return mesh.withBoundaries(boundaries);
  }

  private Mesh mapped(Mesh mesh) {
    if (!keys.has(MAP)) {
      return mesh;
    }
    int dimension = mesh.dimension();
    if (keys.get(MAP).size() != dimension) {
      throw keys.place(MAP)
          .error(
              "needs "
                  + dimension
                  + " expressions, one for each coordinate, but has "
                  + keys.get(MAP).size());
    }
    double[][] columns =
        keys.get(MAP).stream()
            .map(coordinate -> finite(coordinate, mesh.nodeCount(), mesh::point, keys.place(MAP)))
            .toArray(double[][]::new);
    double[] coordinates = new double[mesh.nodeCount() * dimension];
    Arrays.setAll(coordinates, i -> columns[i % dimension][i / dimension]);
    try {
      return Orientation.reverseIfAllInverted(mesh.withCoordinates(Doubles.adopt(coordinates)));
    } catch (BadMesh fault) {
      throw keys.place(MAP).error(fault.reason());
    }
  }

  private static double[] finite(
      Expression function, int count, IntFunction<double[]> points, Place place) {
    double[] values = PointFunction.evaluate(function, count, points);
    int undefined = Vectors.firstNonFinite(values);
    if (undefined >= 0) {
      throw place.error(
          "has no finite value at "
              + Points.describe(points.apply(undefined))
              + "; define it on the whole mesh");
    }
    return values;
  }
}
