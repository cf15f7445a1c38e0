package dev.quartet.formats.internal.exodus;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Shape;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.formats.internal.mesh.NumberIndex;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.netcdf.NetCdf;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.algebra.Vectors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Reads the mesh of an Exodus II file. Sizes come from the variables, which every container has.
 */
public final class ExodusReader {
  private final Path path;
  private final NetCdf file;
  private final List<RawMesh.Block> blocks = new ArrayList<>();
  private int dimension;
  private int nodeCount;

  /** The number of elements before each block, and after the last. */
  private int[] firstElements = {};

  private ExodusReader(Path path, NetCdf file) {
    this.path = path;
    this.file = file;
  }

  public static RawMesh read(Path path, NetCdf file) {
    return new ExodusReader(path, file).read();
  }

  private RawMesh read() {
    if (!file.has("coordx") && !file.has("coord")) {
      throw Place.of(path.toString(), 0)
          .error(
              "this netCDF file has no coordinates, so it is not an Exodus II mesh, or it is"
                  + " damaged; export the mesh again");
    }
    double[] coordinates = coordinates();
    List<Label> labels = labels("eb", "connect");
    firstElements = new int[labels.size() + 1];
    for (int i = 0; i < labels.size(); i++) {
      blocks.add(block(i + 1, labels.get(i)));
      firstElements[i + 1] = firstElements[i] + blocks.get(i).count();
    }
    MeshMetadata metadata =
        new MeshMetadata(
            map("node_num_map", nodeCount),
            map("elem_num_map", firstElements[labels.size()]),
            sections());
    return new RawMesh(
        Place.of(path.toString(), 0),
        "Exodus II, " + file.container(),
        dimension,
        Doubles.adopt(coordinates),
        blocks,
        sideSets(coordinates),
        nodeSets(),
        metadata,
        warnings());
  }

  /** Warns of one piece of a decomposed mesh, which Nemesis marks with the sizes of the whole. */
  private List<Problem> warnings() {
    int pieces = file.dimension("num_processors").orElse(1);
    int elements = firstElements[blocks.size()];
    OptionalInt whole = file.dimension("num_elems_global");
    if (whole.isPresent() ? whole.getAsInt() <= elements : pieces <= 1) {
      return List.of();
    }
    return List.of(
        RawMesh.pieceWarning(
            Place.of(path.toString(), 0),
            whole.isPresent()
                ? elements + " of " + whole.getAsInt() + " elements"
                : "1 of " + pieces,
            "use the whole mesh, or join the pieces with SEACAS's epu"));
  }

  private double[] coordinates() {
    List<double[]> axes =
        file.has("coordx")
            ? Stream.of("coordx", "coordy", "coordz").takeWhile(file::has).map(file::reals).toList()
            : IntStream.range(
                    0, Math.min(4, Arrays.stream(file.shape("coord")).findFirst().orElse(0)))
                .mapToObj(axis -> file.slice("coord", axis))
                .toList();
    dimension = axes.size();
    if (dimension < 1
        || dimension > 3
        || axes.stream()
            .anyMatch(
                axis -> axis.length != axes.get(0).length || Vectors.firstNonFinite(axis) >= 0)) {
      throw damaged("its coordinates are not one to three finite numbers for each node");
    }
    nodeCount = axes.get(0).length;
    double[] coordinates = new double[3 * nodeCount];
    Arrays.setAll(coordinates, i -> i % 3 < dimension ? axes.get(i % 3)[i / 3] : 0);
    return coordinates;
  }

  /**
   * The blocks or sets of one kind. One without a name goes by its number, which may then be larger
   * than an int.
   */
  private List<Label> labels(String kind, String member) {
    long[] ids =
        file.has(kind + "_prop1")
            ? file.longs(kind + "_prop1")
            : LongStream.iterate(1, i -> file.has(member + i), i -> i + 1).toArray();
    String variable = kind + "_names";
    List<String> names = file.has(variable) ? file.names(variable) : List.of();
    List<Label> labels = new ArrayList<>();
    for (int i = 0; i < ids.length; i++) {
      Label label =
          new Label(
              i < names.size() && !names.get(i).isEmpty() ? names.get(i) : String.valueOf(ids[i]),
              ids[i] == (int) ids[i] ? (int) ids[i] : Label.NO_ID);
      labels.add(
          i < names.size()
              ? ExodusNames.restore(label, i, attribute -> file.text(variable, attribute))
              : label);
    }
    return labels;
  }

  private RawMesh.Block block(int number, Label label) {
    String connect = "connect" + number;
    if (!file.has(connect)) {
      boolean polyhedra = file.has("facconn" + number);
      return new RawMesh.Block(
          List.of(label),
          polyhedra ? "nfaced" : "null",
          Optional.empty(),
          dimension,
          polyhedra ? file.integers("ebepecnt" + number).length : 0,
          new IntList(),
          RawMesh.Role.BLOCK);
    }
    String name = file.text(connect, "elem_type").orElse("unnamed");
    int[] shape = file.shape(connect);
    if (shape.length != 2 || shape[1] == 0) {
      return new RawMesh.Block(
          List.of(label),
          name,
          Optional.empty(),
          Math.min(dimension, 2),
          file.integers("ebepecnt" + number).length,
          new IntList(),
          RawMesh.Role.BLOCK);
    }
    Optional<Shape> kind = ExodusTypes.shape(name, shape[1], dimension);
    Optional<ElementType> type =
        kind.filter(known -> known != Shape.POINT)
            .flatMap(known -> ExodusTypes.type(name, known, shape[1]));
    int[] theirs = file.integers(connect);
    int[] places =
        type.map(ExodusTypes::places)
            .orElseGet(() -> IntStream.range(0, Math.min(shape[1], theirs.length)).toArray());
    IntList nodes = new IntList();
    for (int first = 0; first < theirs.length; first += shape[1]) {
      for (int place : places) {
        nodes.add(index(theirs[first + place], nodeCount, "block", label, "node"));
      }
    }
    String spelt = name.matches("(?s).*\\d") || shape[1] == 1 ? name : name + shape[1];
    return new RawMesh.Block(
        List.of(label),
        spelt,
        type,
        kind.map(Shape::dimension).orElse(dimension),
        shape[0],
        nodes,
        RawMesh.Role.BLOCK);
  }

  /** The first attribute of bars and shells. */
  private double[] sections() {
    double[] sections = {};
    for (int i = 0; i < blocks.size(); i++) {
      int count = blocks.get(i).count();
      if (file.has("attrib" + (i + 1)) && blocks.get(i).dimension() < 3 && count > 0) {
        double[] attributes = file.reals("attrib" + (i + 1));
        sections = sections.length > 0 ? sections : new double[firstElements[blocks.size()]];
        if (attributes.length < count || attributes.length % count != 0) {
          throw damaged(
              "the attributes of block "
                  + blocks.get(i).groups().get(0)
                  + " do not match its elements");
        }
        for (int element = 0; element < count; element++) {
          double section = attributes[element * (attributes.length / count)];
          sections[firstElements[i] + element] = Double.isNaN(section) ? 0 : section;
        }
      }
    }
    return sections;
  }

  /**
   * Numbers identify nodes and elements later on, so a map counts only if they are distinct
   * positive ints. One that was declared and never written holds fill values.
   */
  private int[] map(String variable, int count) {
    long[] numbers = file.has(variable) ? file.longs(variable) : new long[0];
    return numbers.length == count ? NumberIndex.asDistinctInts(numbers) : new int[0];
  }

  private List<RawMesh.Group> sideSets(double[] coordinates) {
    List<Label> labels = labels("ss", "elem_ss");
    List<int[]> elements = new ArrayList<>();
    List<int[]> sides = new ArrayList<>();
    Map<Shape, BitSet> sidesUsed = new EnumMap<>(Shape.class);
    for (int set = 0; set < labels.size(); set++) {
      Label label = labels.get(set);
      elements.add(
          Arrays.stream(members("elem_ss", set))
              .map(
                  element ->
                      index(element, firstElements[blocks.size()], "side set", label, "element"))
              .toArray());
      sides.add(members("side_ss", set));
      if (sides.get(set).length != elements.get(set).length) {
        throw damaged("side set " + label + " has not as many sides as elements");
      }
      for (int i = 0; i < sides.get(set).length; i++) {
        int side = 1 + index(sides.get(set)[i], 6, "side set", label, "side");
        blockOf(elements.get(set)[i])
            .type()
            .ifPresent(
                type -> sidesUsed.computeIfAbsent(type.shape(), shape -> new BitSet()).set(side));
      }
    }
    boolean flat =
        IntStream.range(0, nodeCount).allMatch(node -> coordinates[3 * node + 2] == coordinates[2]);
    List<RawMesh.Group> sets = new ArrayList<>();
    for (int set = 0; set < labels.size(); set++) {
      IntList faces = new IntList();
      for (int i = 0; i < sides.get(set).length; i++) {
        RawMesh.Block block = blockOf(elements.get(set)[i]);
        if (block.type().isPresent()) {
          Shape shape = block.type().get().shape();
          int face =
              ExodusTypes.face(
                  sides.get(set)[i],
                  numbersAsShell(
                      block.typeName(), shape, requireNonNull(sidesUsed.get(shape)), flat));
          if (face >= shape.faceCount() && face < ElementType.FRONT) {
            throw damaged(
                "side set "
                    + labels.get(set)
                    + " uses side "
                    + sides.get(set)[i]
                    + " of a "
                    + block.typeName());
          }
          faces.add(Faces.of(elements.get(set)[i], face));
        }
      }
      sets.add(new RawMesh.Group(labels.get(set), faces, factors("dist_fact_ss", set)));
    }
    return sets;
  }

  /** Triangles among three coordinates should be numbered as shells; flat ones often are not. */
  private boolean numbersAsShell(String name, Shape shape, BitSet sidesUsed, boolean flat) {
    if (shape.dimension() == 3) {
      return false;
    }
    return ExodusTypes.isShell(name)
        || sidesUsed.length() - 1 > shape.faceCount()
        || (shape == Shape.TRIANGLE && dimension == 3 && (!flat || sidesUsed.nextSetBit(0) > 2));
  }

  private List<RawMesh.Group> nodeSets() {
    List<Label> labels = labels("ns", "node_ns");
    return IntStream.range(0, labels.size())
        .mapToObj(
            set -> {
              IntList nodes = new IntList();
              Arrays.stream(members("node_ns", set))
                  .forEach(
                      node ->
                          nodes.add(index(node, nodeCount, "node set", labels.get(set), "node")));
              return new RawMesh.Group(labels.get(set), nodes, factors("dist_fact_ns", set));
            })
        .toList();
  }

  private int[] members(String stem, int set) {
    return file.has(stem + (set + 1)) ? file.integers(stem + (set + 1)) : new int[0];
  }

  /** Reads distribution factors. Those that were declared but never written count as absent. */
  private Doubles factors(String stem, int set) {
    double[] factors = file.has(stem + (set + 1)) ? file.reals(stem + (set + 1)) : new double[0];
    if (Arrays.stream(factors).allMatch(Double::isNaN)) {
      return Doubles.adopt();
    } else if (Vectors.firstNonFinite(factors) >= 0) {
      throw damaged("some distribution factors in " + stem + (set + 1) + " are missing");
    }
    return Doubles.adopt(factors);
  }

  private RawMesh.Block blockOf(int element) {
    int found = Arrays.binarySearch(firstElements, element);
    int block = found >= 0 ? found : -found - 2;
    while (blocks.get(block).count() == 0) {
      block++;
    }
    return blocks.get(block);
  }

  /** Exodus counts from 1. */
  private int index(int number, int count, String owner, Label label, String thing) {
    if (number < 1 || number > count) {
      throw damaged(
          owner + " " + label + " uses " + thing + " " + number + ", and there are " + count);
    }
    return number - 1;
  }

  private BadInput damaged(String what) {
    return NetCdf.damaged(path, what);
  }
}
