package dev.quartet.decks.internal.common;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Boundary;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Label;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.formats.internal.exodus.ExodusWriter;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.value.ExpressionParser;
import dev.quartet.model.internal.value.PointFunction;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds the mesh of a deck, with the sets and the nodal data that its case refers to. */
public final class MeshDraft {
  private final CaseDraft draft;
  private final Card source;
  private final int dimension;
  private final String suffix;
  private final List<double[]> points = new ArrayList<>();
  private final IntList nodeNumbers = new IntList();
  private final IntList elementNumbers = new IntList();
  private final Elements.Builder elements = new Elements.Builder();
  private final IntList regionOf = new IntList();
  private final Map<String, Integer> regions = new LinkedHashMap<>();
  private final Map<String, Boundary> sets = new LinkedHashMap<>();
  private final List<NodalField> data = new ArrayList<>();
  private final List<String> provided = new ArrayList<>();
  private @Nullable Mesh mesh;

  /**
   * {@code suffix} distinguishes the file of an additional mesh. It is empty for the case's main
   * mesh.
   */
  public MeshDraft(CaseDraft draft, Card source, int dimension, String suffix) {
    this.draft = draft;
    this.source = source;
    this.dimension = dimension;
    this.suffix = suffix;
  }

  public int addNode(int number, double[] point) {
    if (!Arrays.stream(point).allMatch(x -> Math.abs(x) < 1e100)) {
      throw source.error(
          "node " + number + " lies at " + Points.describe(point) + "; check the coordinates");
    }
    points.add(Arrays.copyOf(point, dimension));
    nodeNumbers.add(number);
    return points.size() - 1;
  }

  public int addElement(int number, ElementType type, int[] nodes, String region) {
    elements.add(type, nodes);
    elementNumbers.add(number);
    regionOf.add(regions.computeIfAbsent(region, name -> regions.size()));
    return regionOf.size() - 1;
  }

  public Set<String> regions() {
    return Collections.unmodifiableSet(regions.keySet());
  }

  /** No node or element may be added after this. */
  public Mesh mesh() {
    if (mesh == null) {
      if (regionOf.size() == 0) {
        throw source.error("the deck has no elements; add them");
      }
      mesh =
          new Mesh(
              dimension,
              Doubles.adopt(points.stream().flatMapToDouble(Arrays::stream).toArray()),
              elements.build(),
              regionOf.toArray(),
              regions.keySet().stream().map(Label::named).toList(),
              List.of(),
              new MeshMetadata(nodeNumbers.toArray(), elementNumbers.toArray(), new double[0]));
    }
    return mesh;
  }

  /** Makes a side set, and returns its name. */
  public String nameFaces(String hint, IntStream faces) {
    String name = hint;
    for (int copy = 2; sets.containsKey(name); copy++) {
      name = hint + "_" + Math.max(copy, sets.size());
    }
    sets.put(name, new Boundary(Label.named(name), faces));
    return name;
  }

  public String nameNodes(String hint, IntStream nodes) {
    Domain whole = Domain.whole(mesh());
    return nameFaces(
        hint, nodes.map(node -> whole.seenFrom(node, element -> true)).filter(face -> face >= 0));
  }

  /**
   * Turns nodal values into a value for the case: a number if they are all equal, and otherwise a
   * variable of the mesh file. NaN marks nodes whose value does not matter.
   */
  public Object nodal(String name, double[] values) {
    OptionalDouble uniform = uniform(values);
    return uniform.isPresent() ? uniform.getAsDouble() : field(name, values);
  }

  public String field(String name, double[] values) {
    keep(name, values);
    provided.add(name);
    return name;
  }

  /**
   * Like {@link #nodal}, for the initial value of a scalar, or of a vector given by its components.
   */
  public Object initial(String name, List<double[]> components) {
    if (components.stream().allMatch(values -> uniform(values).isPresent())) {
      List<Double> values = components.stream().map(each -> uniform(each).orElseThrow()).toList();
      return values.size() == 1 ? values.get(0) : values;
    }
    IntStream.range(0, components.size())
        .forEach(
            axis ->
                keep(
                    components.size() == 1 ? name : name + "_" + "xyz".charAt(axis),
                    components.get(axis)));
    return new CaseMap(source.place()).set("file", draft.fileName(suffix)).set("variable", name);
  }

  /** A formula of x, y and z at each node. */
  public double[] evaluate(Card card, String formula) {
    return PointFunction.evaluate(
        ExpressionParser.parse(
            formula, card.place(), name -> new Variable(name, card.place()).of()),
        points.size(),
        points::get);
  }

  private static OptionalDouble uniform(double[] values) {
    DoubleSummaryStatistics given =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
    return given.getCount() == 0
        ? OptionalDouble.of(0)
        : given.getMin() == given.getMax()
            ? OptionalDouble.of(given.getMin())
            : OptionalDouble.empty();
  }

  private void keep(String name, double[] values) {
    double filler =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).findFirst().orElse(0);
    if (Arrays.stream(values).anyMatch(value -> Math.abs(value) > 1e36)) {
      throw source.error(
          name + " is beyond 1e36 at some node; check the values that it is made of");
    }
    data.add(
        new NodalField(
            name,
            1,
            Doubles.adopt(
                Arrays.stream(values)
                    .map(value -> Double.isNaN(value) ? filler : value)
                    .toArray())));
  }

  /** Writes it, as the mesh of the case or of a subsystem. */
  public void finish(CaseMap owner) {
    String file = draft.fileName(suffix);
    try {
      draft.store(
          file,
          ExodusWriter.withData(
              Orientation.reverseEachInverted(mesh().withBoundaries(List.copyOf(sets.values()))),
              data));
    } catch (BadMesh fault) {
      throw source.error(fault.reason());
    }
    owner.set(source, "mesh", file);
    if (!provided.isEmpty()) {
      draft
          .subsystem("nodal_data" + suffix)
          .set("physics", "recorded")
          .set("file", file)
          .set("provides", provided);
    }
  }
}
