package dev.quartet.formats.internal.mesh;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.algebra.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The nodes and elements of a text file that refers to them by numbers, perhaps before it defines
 * them. Once all are added, {@link #link} turns the numbers into indices.
 */
public final class NumberedMesh {
  private final ElementList elements = new ElementList();
  private final DoubleStream.Builder points = DoubleStream.builder();
  private final Numbering nodeNumbers = new Numbering("node");
  private final Numbering elementNumbers = new Numbering("element");
  private double[] coordinates = {};

  /** The numbers of nodes or of elements. A negative one stands for a second series. */
  public static final class Numbering {
    private final String thing;
    private final IntList numbers = new IntList();
    private final List<Place> places = new ArrayList<>();
    private @Nullable NumberIndex index;

    private Numbering(String thing) {
      this.thing = thing;
    }

    private void add(int number, Place place) {
      numbers.add(number);
      places.add(place);
    }

    private void link() {
      index =
          new NumberIndex(
              Arrays.stream(numbers.toArray()).asLongStream().toArray(),
              at ->
                  TextLines.damaged(
                      places.get(at),
                      "a second " + thing + " has the number " + Math.abs(number(at))));
    }

    public int count() {
      return numbers.size();
    }

    public int number(int at) {
      return numbers.get(at);
    }

    /** The index, or -1. */
    public int find(int number) {
      return requireNonNull(index).find(number);
    }

    private int[] forDetails(int[] indices) {
      return NumberIndex.asDistinctInts(
          Arrays.stream(indices).mapToLong(at -> Math.abs((long) number(at))).toArray());
    }
  }

  public void addNode(int number, Place place, double x, double y, double z) {
    nodeNumbers.add(number, place);
    points.add(x).add(y).add(z);
  }

  public void addElement(int number, Place place, FileElement kind, int[] nodes) {
    elementNumbers.add(number, place);
    elements.add(kind, nodes);
  }

  public void link() {
    coordinates = points.build().toArray();
    nodeNumbers.link();
    elementNumbers.link();
    for (int element = 0; element < elements.count(); element++) {
      Place place = elementNumbers.places.get(element);
      elements.mapNodes(
          element,
          number -> {
            int node = nodeNumbers.find(number);
            if (node < 0) {
              throw TextLines.damaged(
                  place, "the element uses node " + Math.abs(number) + ", which is not defined");
            }
            return node;
          });
    }
  }

  public Numbering nodeNumbers() {
    return nodeNumbers;
  }

  public Numbering elementNumbers() {
    return elementNumbers;
  }

  public ElementList elements() {
    return elements;
  }

  /** Three for each node. The caller may move them. */
  public double[] coordinates() {
    return coordinates;
  }

  /** {@code sections} is empty, or has a value for each element in the order of the file. */
  public MeshMetadata details(ElementList.Sorted sorted, double[] sections) {
    int[] order = sorted.order().toArray();
    return new MeshMetadata(
        nodeNumbers.forDetails(IntStream.range(0, nodeNumbers.count()).toArray()),
        elementNumbers.forDetails(order),
        sections.length == 0
            ? sections
            : Arrays.stream(order).mapToDouble(at -> sections[at]).toArray());
  }
}
