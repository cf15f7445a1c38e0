package dev.quartet.formats.internal.abaqus;

import dev.quartet.fem.internal.element.Points;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.formats.internal.mesh.TextLines.Line;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Spelling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the mesh of an Abaqus or CalculiX input file: flat, or one part with one instance. Keywords
 * of the analysis are passed over.
 */
public final class InpReader {
  /** These make or move nodes or elements. */
  private static final Set<String> REFUSED =
      Set.of(
          "NGEN",
          "NFILL",
          "NCOPY",
          "NMAP",
          "ELGEN",
          "ELCOPY",
          "IMPORT",
          "IMPERFECTION",
          "ADJUST",
          "SYMMETRICMODELGENERATION",
          "NODEDEFINITION");

  /** These join parts of the mesh that share no nodes. */
  private static final Set<String> CONSTRAINTS =
      Set.of("TIE", "EQUATION", "MPC", "EMBEDDEDELEMENT", "CONTACTPAIR", "SHELLTOSOLIDCOUPLING");

  /** Some writers break a line after so many fields, and put no comma at its end. */
  private static final int SHORTEST_FULL_LINE = 8;

  /** Direction cosines may be given to two digits. */
  private static final double COSINE_TOLERANCE = 0.02;

  private final InpLines lines;
  private final InpModel model = new InpModel();
  private final InpSurfaces surfaces = new InpSurfaces(model.mesh.elements(), model.types);

  /** Sets may list what is defined later, and surfaces and sections may name later sets. */
  private final List<Runnable> setDefinitions = new ArrayList<>();

  private final List<Runnable> setUses = new ArrayList<>();
  private final Deque<Keyword> open = new ArrayDeque<>();
  private final Set<String> warnedOf = new HashSet<>();
  private @Nullable String part;
  private @Nullable Instance instance;
  private Scope scope = new Scope(false, "");

  private InpReader(InpLines lines) {
    this.lines = lines;
  }

  /** {@code included} finds a file by its path from the top file's folder. */
  public static RawMesh read(Path file, Function<String, Path> included) throws IOException {
    try (InpLines lines = new InpLines(file, included)) {
      InpReader reader = new InpReader(lines);
      for (Keyword keyword = lines.nextKeyword(); keyword != null; keyword = lines.nextKeyword()) {
        reader.read(keyword);
      }
      return reader.finish(Place.of(file.toString(), 0));
    }
  }

  private void read(Keyword keyword) throws IOException {
    switch (keyword.name()) {
      case "NODE" -> readNodes(keyword);
      case "ELEMENT" -> readElements(keyword);
      case "NSET" -> readSet(keyword, model.nodeSets);
      case "ELSET" -> readSet(keyword, model.elementSets);
      case "SURFACE" -> readSurface(keyword);
      case "SOLIDSECTION", "SHELLSECTION", "MEMBRANESECTION", "BEAMSECTION" -> readSection(keyword);
      case "PART", "ASSEMBLY", "INSTANCE" -> begin(keyword);
      case "ENDPART", "ENDASSEMBLY", "ENDINSTANCE" -> end(keyword);
      case "SYSTEM" -> {
        // Without data it returns to the global system.
        if (!lines.data().isEmpty()) {
          throw keyword.unsupported("a local " + keyword.written());
        }
      }
      default -> {
        if (REFUSED.contains(keyword.name())) {
          throw keyword.unsupported(keyword.written());
        } else if (CONSTRAINTS.contains(keyword.name())) {
          warnOnce(
              keyword,
              keyword.name(),
              keyword.written()
                  + " has no effect, since only the mesh is read; merge the nodes, or join the"
                  + " bodies in the case");
        }
      }
    }
  }

  private void begin(Keyword keyword) throws IOException {
    if (keyword.name().equals("PART")) {
      if (part != null || model.mesh.nodeNumbers().count() > 0) {
        throw keyword.unsupported("a second " + keyword.written());
      }
      part = keyword.find("NAME").orElse("");
    } else if (keyword.name().equals("INSTANCE")) {
      keyword.allowOnly("NAME", "PART");
      if (instance != null) {
        throw keyword.unsupported("a second " + keyword.written());
      } else if (!keyword.get("PART").equalsIgnoreCase(part)) {
        throw TextLines.damaged(
            keyword.place(), "the part " + Spelling.quote(keyword.get("PART")) + " is not defined");
      }
      instance = new Instance(keyword.get("NAME"), lines.data());
    }
    open.push(keyword);
    updateScope();
  }

  private void end(Keyword keyword) {
    if (open.isEmpty() || !keyword.name().equals("END" + open.getFirst().name())) {
      throw TextLines.damaged(keyword.place(), keyword.written() + " ends nothing that is open");
    }
    open.pop();
    updateScope();
  }

  /** What follows the assembly refers to things as the assembly does. */
  private void updateScope() {
    boolean inPart = !open.isEmpty() && !open.getFirst().name().equals("ASSEMBLY");
    boolean inAssembly = part != null && !inPart && (instance != null || !open.isEmpty());
    scope = new Scope(inAssembly, instance == null ? "" : instance.name());
  }

  private void readNodes(Keyword keyword) throws IOException {
    keyword.allowOnly("NSET", "INPUT", "SYSTEM");
    if (!keyword.find("SYSTEM").orElse("R").equalsIgnoreCase("R")) {
      throw keyword.unsupported("SYSTEM=" + keyword.get("SYSTEM") + " of " + keyword.written());
    } else if (keyword.has("INPUT")) {
      lines.include(keyword);
    }
    int first = model.mesh.nodeNumbers().count();
    for (Line line = lines.nextData(); line != null; line = lines.nextData()) {
      List<String> fields = Keyword.fields(line.text());
      if (fields.isEmpty()) {
        continue;
      }
      double[] values = new double[Math.max(3, fields.size() - 1)];
      for (int i = 1; i < fields.size(); i++) {
        values[i - 1] = fields.get(i).isEmpty() ? 0 : line.real(fields.get(i));
      }
      if (values.length > 3 && !isNormal(Arrays.copyOfRange(values, 3, values.length))) {
        throw line.expected("a node's number and up to three coordinates", line.text());
      }
      model.mesh.addNode(key(fields.get(0), line), line.place(), values[0], values[1], values[2]);
    }
    addToSet(keyword, "NSET", model.nodeSets, first, model.mesh.nodeNumbers().count());
  }

  /** Direction cosines may follow the coordinates. Anything else may be due to decimal commas. */
  private static boolean isNormal(double[] cosines) {
    double length = Points.length(cosines);
    return cosines.length <= 3 && (length == 0 || Math.abs(length - 1) < COSINE_TOLERANCE);
  }

  private void readElements(Keyword keyword) throws IOException {
    keyword.allowOnly("TYPE", "ELSET", "INPUT");
    String name = Keyword.plain(keyword.get("TYPE"));
    if (keyword.has("INPUT")) {
      lines.include(keyword);
    }
    int first = model.types.size();
    if (InpType.isDiscrete(name)) {
      warnOnce(keyword, name, "the " + name + " elements are left out, since they have no extent");
      for (Line line : lines.data()) {
        Keyword.fields(line.text()).stream()
            .limit(1)
            .forEach(field -> model.discrete.add(key(field, line)));
      }
    } else {
      InpType type =
          InpType.named(name)
              .orElseThrow(
                  () ->
                      keyword
                          .place()
                          .error(
                              "the element type "
                                  + Spelling.quote(name)
                                  + " is not supported; use linear or quadratic solids, shells,"
                                  + " trusses or beams"));
      for (Line line = lines.nextData(); line != null; line = lines.nextData()) {
        readElement(type, line);
      }
    }
    addToSet(keyword, "ELSET", model.elementSets, first, model.types.size());
  }

  /** An element's nodes may go on in further lines. */
  private void readElement(InpType type, Line first) throws IOException {
    List<String> fields = Keyword.fields(first.text());
    if (fields.isEmpty()) {
      return;
    }
    int count = type.element().nodeCount();
    for (Line line = first; fields.size() <= count; ) {
      // A short line that does not end with a comma lacks nodes, unless it is full.
      line =
          line.text().endsWith(",") || fields.size() >= SHORTEST_FULL_LINE
              ? lines.nextData()
              : null;
      if (line == null) {
        break;
      }
      fields.addAll(Keyword.fields(line.text()));
    }
    if (fields.size() <= count || fields.size() - 1 > type.mostNodes()) {
      throw first.fault(
          "a " + type.name() + " has " + count + " nodes, and this one has " + (fields.size() - 1));
    }
    int[] nodes = new int[count];
    Arrays.setAll(nodes, local -> key(fields.get(local + 1), first));
    model.mesh.addElement(key(fields.get(0), first), first.place(), type.element(), nodes);
    model.types.add(type);
  }

  private int key(String field, Line line) {
    return scope.resolve(field).key(line);
  }

  private void addToSet(Keyword keyword, String parameter, InpSets sets, int from, int to) {
    if (keyword.has(parameter)) {
      Scope.Reference name = new Scope.Reference(scope, keyword.get(parameter));
      setDefinitions.add(() -> sets.open(name).indices.set(from, to));
    }
  }

  private void readSet(Keyword keyword, InpSets sets) throws IOException {
    keyword.allowOnly(keyword.name(), "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED");
    if (keyword.has("INSTANCE") && !keyword.get("INSTANCE").equalsIgnoreCase(scope.instance())) {
      throw TextLines.damaged(
          keyword.place(),
          "the instance " + Spelling.quote(keyword.get("INSTANCE")) + " is not defined");
    }
    Scope.Reference name = new Scope.Reference(scope, keyword.get(keyword.name()));
    Scope ofMembers = keyword.has("INSTANCE") ? scope.part() : scope;
    List<Line> data = lines.data();
    setDefinitions.add(
        () -> {
          BitSet members = sets.read(keyword, data, ofMembers);
          if (keyword.name().equals("NSET") && keyword.has("ELSET")) {
            Scope.Reference elements = ofMembers.resolve(keyword.get("ELSET"));
            members.or(model.nodesOf(model.elementSets.get(elements, keyword.place()).indices));
          }
          InpSets.Members set = sets.open(name);
          set.listed |= set.indices.isEmpty();
          set.internal |= keyword.has("INTERNAL") || name.text().startsWith("_");
          set.indices.or(members);
        });
  }

  private void readSurface(Keyword keyword) throws IOException {
    String type = Keyword.plain(keyword.find("TYPE").orElse("ELEMENT"));
    if (!type.equals("ELEMENT") && !type.equals("NODE")) {
      warnOnce(
          keyword,
          "surface " + type,
          "a surface of TYPE=" + type + " is not part of the mesh, and is left out");
      return;
    }
    keyword.allowOnly("NAME", "TYPE", "INTERNAL", "TRIM");
    Scope own = scope;
    Scope.Reference name = new Scope.Reference(own, keyword.get("NAME"));
    List<Line> data = lines.data();
    setUses.add(
        () ->
            data.forEach(
                line -> addToSurface(model.surface(name), type.equals("NODE"), line, own)));
  }

  private void addToSurface(InpModel.Surface surface, boolean ofNodes, Line line, Scope own) {
    List<String> fields = Keyword.fields(line.text());
    if (fields.isEmpty()) {
      return;
    }
    BitSet members = ofNodes ? surface.nodes() : new BitSet();
    if (!(ofNodes ? model.nodeSets : model.elementSets)
        .add(own.resolve(fields.get(0)), line, members)) {
      throw line.fault((ofNodes ? "node " : "element ") + fields.get(0) + " is not defined");
    } else if (!ofNodes) {
      String label = fields.size() > 1 ? Keyword.plain(fields.get(1)) : "";
      surfaces.addFaces(members, label, line, surface.faces());
    }
  }

  /** A section marks its set as a region, and may give a shell's thickness or a truss's area. */
  private void readSection(Keyword keyword) throws IOException {
    if (!keyword.has("ELSET")) {
      return;
    }
    Scope.Reference name = scope.resolve(keyword.get("ELSET"));
    boolean varies =
        keyword.has("COMPOSITE") || keyword.has("NODALTHICKNESS") || keyword.has("SHELLTHICKNESS");
    boolean unread = varies || keyword.name().equals("BEAMSECTION");
    Optional<Line> first = lines.data().stream().findFirst().filter(line -> !unread);
    if (unread && !keyword.name().equals("SOLIDSECTION")) {
      warnOnce(
          keyword,
          keyword.name(),
          "the size that this "
              + keyword.written()
              + " gives is not read; give the material a thickness or an area");
    }
    setUses.add(
        () -> {
          InpSets.Members set = model.elementSets.get(name, keyword.place());
          set.hasSection = true;
          first.ifPresent(line -> setSize(set.indices, line));
        });
  }

  private void setSize(BitSet elements, Line line) {
    String size = Keyword.fields(line.text()).stream().findFirst().orElse("");
    elements.stream()
        .filter(
            element ->
                model.types.get(element).family() != InpType.Family.SOLID
                    && !model.types.get(element).isAxisymmetric()
                    && !size.isEmpty())
        .forEach(element -> model.setSection(element, line.real(size)));
  }

  private void warnOnce(Keyword keyword, String topic, String message) {
    if (warnedOf.add(topic)) {
      model.warnings.add(new Problem(keyword.place(), message));
    }
  }

  private RawMesh finish(Place file) {
    if (!open.isEmpty()) {
      throw TextLines.damaged(
          open.getFirst().place(),
          "the file ends before the end of this " + open.getFirst().written());
    }
    model.mesh.link();
    model.types.stream()
        .filter(InpType::isAxisymmetric)
        .findFirst()
        .ifPresent(
            type ->
                model.warnings.add(
                    new Problem(
                        new Place(file.file(), 0, "geometry"),
                        "the "
                            + type.name()
                            + " elements are axisymmetric, but a mesh is solved as planar unless"
                            + " the case says geometry: axisymmetric; say that, or geometry:"
                            + " planar")));
    double[] coordinates = model.mesh.coordinates();
    for (int node = 0; instance != null && node < coordinates.length / 3; node++) {
      if (model.mesh.nodeNumbers().number(node) > 0) {
        instance.place(coordinates, node);
      }
    }
    setDefinitions.forEach(Runnable::run);
    setUses.forEach(Runnable::run);
    return model.toRawMesh(file, scope.instance());
  }
}
