package dev.quartet.formats.internal.medit;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.formats.internal.mesh.ElementList;
import dev.quartet.formats.internal.mesh.FileElement;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.IntList;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** Reads a Medit file. An element's reference number is its region or boundary. */
public final class MeditReader {
  private static final Map<String, ElementType> ELEMENTS =
      Map.ofEntries(
          Map.entry("edges", ElementType.BAR2),
          Map.entry("edgesp2", ElementType.BAR3),
          Map.entry("triangles", ElementType.TRI3),
          Map.entry("trianglesp2", ElementType.TRI6),
          Map.entry("quadrilaterals", ElementType.QUAD4),
          Map.entry("quadrangles", ElementType.QUAD4),
          Map.entry("quadrilateralsq2", ElementType.QUAD9),
          Map.entry("tetrahedra", ElementType.TET4),
          Map.entry("tetrahedrap2", ElementType.TET10),
          Map.entry("prisms", ElementType.WEDGE6),
          Map.entry("pentahedra", ElementType.WEDGE6),
          Map.entry("pyramids", ElementType.PYRAMID5),
          Map.entry("hexahedra", ElementType.HEX8),
          Map.entry("hexaedra", ElementType.HEX8));

  /** Sections that only guide a mesher. */
  private static final Pattern IGNORED =
      Pattern.compile(
          "corners|ridges|required\\w+|normal\\w*|tangent\\w*|\\w+ongeometr\\w+|subdomain\\w*"
              + "|identifier|geometry|angleofcornerbound|boundingbox|solat\\w+|time|iterations");

  private final TextLines lines;
  private final Deque<String> words = new ArrayDeque<>();
  private final ElementList elements = new ElementList();
  private final IntList references = new IntList();
  private TextLines.Line line;
  private double[] coordinates = {};
  private int dimension;
  private int highestNode;
  private Place highestNodeAt;

  private MeditReader(TextLines lines) {
    this.lines = lines;
    line = new TextLines.Line("", lines.place());
    highestNodeAt = lines.place();
  }

  public static RawMesh read(Path file) throws IOException {
    try (TextLines lines = new TextLines(file)) {
      MeditReader reader = new MeditReader(lines);
      reader.readSections();
      return new RawMesh(
          Place.of(file.toString(), 0),
          "Medit",
          reader.dimension,
          Doubles.adopt(reader.coordinates),
          reader.elements.blocksByNumber(reader.references::get),
          List.of(),
          List.of(),
          MeshMetadata.NONE,
          List.of());
    }
  }

  private void readSections() throws IOException {
    Set<String> seen = new HashSet<>();
    for (String word = word(); !word.equalsIgnoreCase("End"); word = word()) {
      String keyword = word.toLowerCase(Locale.ROOT);
      ElementType type = ELEMENTS.get(keyword);
      if (!isKeyword(word)) {
        throw line.expected("a keyword, after as many rows as were announced,", word);
      } else if (IGNORED.matcher(keyword).matches()) {
        while (!isKeyword(peek())) {
          word();
        }
      } else if (!seen.add(keyword)) {
        throw line.fault("this is a second section " + word);
      } else if (type != null) {
        readElements(FileElement.inOurOrder(type));
      } else {
        switch (keyword) {
          case "meshversionformatted" -> whole();
          case "dimension" -> readDimension();
          case "vertices" -> readVertices();
          default ->
              throw line.place()
                  .error(
                      "the section "
                          + Spelling.quote(word)
                          + " is not supported; export linear elements, or quadratic edges,"
                          + " triangles and tetrahedra");
        }
      }
    }
    if (coordinates.length == 0) {
      throw line.fault("the file has no Vertices");
    } else if (highestNode > coordinates.length / 3) {
      throw TextLines.damaged(
          highestNodeAt,
          "the element uses vertex " + highestNode + ", and there are " + coordinates.length / 3);
    }
  }

  private void readDimension() throws IOException {
    dimension = whole();
    if (dimension != 2 && dimension != 3) {
      throw line.expected("the dimension 2 or 3", String.valueOf(dimension));
    }
  }

  private void readVertices() throws IOException {
    if (dimension == 0) {
      throw line.fault("Dimension must come before Vertices");
    }
    DoubleStream.Builder points = DoubleStream.builder();
    for (int left = count(); left > 0; left--) {
      for (int axis = 0; axis < 3; axis++) {
        String word = axis < dimension ? word() : "0";
        points.add(line.real(word));
      }
      whole();
    }
    coordinates = points.build().toArray();
  }

  private void readElements(FileElement kind) throws IOException {
    int[] nodes = new int[kind.nodeCount()];
    for (int left = count(); left > 0; left--) {
      for (int i = 0; i < nodes.length; i++) {
        int node = whole();
        if (node < 1) {
          throw line.expected("a vertex, counted from 1,", String.valueOf(node));
        } else if (node > highestNode) {
          highestNode = node;
          highestNodeAt = line.place();
        }
        nodes[i] = node - 1;
      }
      elements.add(kind, nodes);
      references.add(whole());
    }
  }

  private int count() throws IOException {
    int count = whole();
    if (count < 0) {
      throw line.expected("a count", String.valueOf(count));
    }
    return count;
  }

  private int whole() throws IOException {
    String word = word();
    return line.whole(word);
  }

  private static boolean isKeyword(String word) {
    return Character.isLetter(word.charAt(0));
  }

  private String word() throws IOException {
    peek();
    return words.removeFirst();
  }

  /** Comments and quoted text are left out. */
  private String peek() throws IOException {
    while (words.isEmpty()) {
      TextLines.Line next = lines.next();
      if (next == null) {
        throw TextLines.damaged(lines.place(), "the file ends before its keyword End");
      }
      line = next;
      line.words().stream()
          .takeWhile(word -> word.charAt(0) != '#' && word.charAt(0) != '"')
          .forEach(words::add);
    }
    return words.getFirst();
  }
}
