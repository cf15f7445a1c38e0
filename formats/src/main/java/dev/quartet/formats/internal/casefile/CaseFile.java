package dev.quartet.formats.internal.casefile;

import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.formats.internal.exodus.ExodusRecording;
import dev.quartet.formats.internal.mesh.RawMesh;
import dev.quartet.formats.internal.meshfile.MeshFiles;
import dev.quartet.formats.internal.meshfile.MeshFormat;
import dev.quartet.formats.internal.text.CsvTable;
import dev.quartet.formats.internal.text.TextFile;
import dev.quartet.model.internal.input.CaseFiles;
import dev.quartet.model.internal.input.CaseSource;
import dev.quartet.model.internal.input.InputFile;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.CaseKeys;
import dev.quartet.model.internal.setup.CaseReader;
import dev.quartet.model.internal.value.PluginBuilds;
import dev.quartet.numerics.internal.parallel.Workers;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a case file and the files that it names. */
public final class CaseFile implements CaseFiles, AutoCloseable {
  private final String name;
  private final String text;
  private final List<String> settings;
  private final Function<Name, Path> finder;
  private final Map<String, Path> named = new LinkedHashMap<>();
  private final InputLog log = new InputLog();

  /** Files that the case may write while it is read, such as view factors. */
  private final Set<Name> caches = new LinkedHashSet<>();

  private final Map<String, String> values = new LinkedHashMap<>();

  private Optional<TranslatedCase> translation = Optional.empty();
  private Consumer<Problem> meshWarnings = warning -> {};

  /** {@code settings} are assignments such as {@code solve.scheme=staggered}, applied in order. */
  public CaseFile(String name, String text, List<String> settings, Function<Name, Path> finder) {
    this.name = name;
    this.text = text;
    this.settings = settings;
    this.finder = finder;
  }

  /** Opens a case file in YAML or JSON. */
  public static CaseFile at(Path path, List<String> settings) {
    return of(path, TextFile.read(path, Place.of(path.toString(), 0)), settings);
  }

  /** Opens a case file whose text has been read already. */
  public static CaseFile of(Path path, String text, List<String> settings) {
    MeshFormat.refuseAsCase(path, text);
    if (text.length() > TextFile.SIZE_LIMIT) {
      throw TextFile.tooLarge(path);
    }
    CaseFile file = new CaseFile(path.toString(), text, settings, named -> beside(path, named));
    file.log.record(InputFile.Kind.CASE, path.toString(), path, Place.of(path.toString(), 0));
    return file;
  }

  /**
   * Opens a translation of the file at {@code path}. {@code dataFiles} are the other files that
   * were read for it.
   */
  public static CaseFile translated(
      TranslatedCase deck, Path path, List<String> settings, List<Path> dataFiles) {
    CaseFile file =
        new CaseFile(
            path.toString(),
            YamlText.of(deck.tree()),
            settings,
            name -> deck.find(name.text()).orElseGet(() -> beside(path, name)));
    file.translation = Optional.of(deck);
    Place place = Place.of(path.toString(), 0);
    file.log.record(InputFile.Kind.CASE, path.toString(), path, place);
    dataFiles.forEach(
        data ->
            file.log.record(
                InputFile.Kind.DECK_DATA, String.valueOf(data.getFileName()), data, place));
    return file;
  }

  /** Throws {@link BadInput} with every error found. */
  public static Case read(Path path, List<String> settings, Workers workers) {
    try (CaseFile file = at(path, settings)) {
      return file.read(subsystem -> true, workers);
    }
  }

  /**
   * Reads the case on a machine that solves only some of the subsystems. Throws {@link BadInput}
   * with every error found.
   */
  public Case read(Predicate<String> solvedHere, Workers workers) {
    return read(solvedHere, workers, activity -> {});
  }

  /** {@code activity} is told of each phase of the set-up as it begins. */
  public Case read(Predicate<String> solvedHere, Workers workers, Consumer<String> activity) {
    Problems problems = new Problems();
    // A warning that is placed at a key only asks the case to set that key.
    meshWarnings =
        warning -> {
          if (!values.containsKey(warning.place().path())) {
            problems.warn(warning.place(), warning.message());
          }
        };
    translation.stream()
        .flatMap(deck -> deck.warnings().stream())
        .forEach(warning -> problems.warn(warning.place(), warning.message()));
    Optional<Node> root = problems.attemptTo(() -> tree(problems));
    if (root.isEmpty()) {
      problems.throwIfAny();
    }
    list(root.orElseThrow(), "");
    Case plan =
        CaseReader.read(
            root.orElseThrow(),
            CaseKeys.installed(),
            this,
            solvedHere,
            workers,
            activity,
            problems);
    caches.forEach(this::record);
    return plan;
  }

  /**
   * Keeps a copy of each file's bytes until this is closed, so that they can be sent to a node at
   * any time.
   */
  public void keepCopies() {
    log.keepCopies();
  }

  /** Complete once the case has been read. */
  public CaseSource source() {
    return new CaseSource(name, text, settings, log.files(), PluginBuilds.usedBy(values), values);
  }

  /** The settings that put a mesh file in the place of the case's own file or box. */
  public static List<String> settingsForMesh(Path mesh) {
    return List.of(
        "mesh.box=null",
        "mesh.blocks=null",
        "mesh.lines=null",
        "mesh.file='" + mesh.toAbsolutePath().toString().replace("'", "''") + "'");
  }

  @Override
  public void close() {
    translation.ifPresent(TranslatedCase::close);
    log.close();
  }

  public Node tree(Problems problems) {
    Node root =
        translation
            .map(TranslatedCase::tree)
            .orElseGet(() -> YamlTree.parse(text, Place.of(name, 1), problems));
    if (!(root instanceof Node.Entries)) {
      throw root.expected(
          "a case: a map with keys such as mesh, materials and subsystems (for a deck of another"
              + " program, name that with --format)");
    }
    Set<String> declared = parameters(root).keySet();
    for (String setting : settings) {
      root = Setter.parse(setting, problems).applyTo(root);
    }
    for (Map.Entry<String, Node> parameter : parameters(root).entrySet()) {
      if (!declared.contains(parameter.getKey())
          && !mentions(
              root, Pattern.compile(Pattern.quote(parameter.getKey()) + "(?![\\p{L}\\d_])"))) {
        problems.add(
            parameter.getValue().place(),
            "the case neither has nor uses this parameter; "
                + Spelling.advice(parameter.getKey(), declared));
      }
    }
    return root;
  }

  private static Map<String, Node> parameters(Node root) {
    return root.child("parameters").orElse(null) instanceof Node.Entries map
        ? map.entries()
        : Map.of();
  }

  private static boolean mentions(Node node, Pattern name) {
    if (node instanceof Node.Entries map) {
      return map.entries().values().stream().anyMatch(child -> mentions(child, name));
    } else if (node instanceof Node.Items list) {
      return list.items().stream().anyMatch(child -> mentions(child, name));
    }
    return node instanceof Node.Text word
        && name.matcher(word.text())
            .results()
            .anyMatch(
                found ->
                    found.start() == 0
                        || !Character.isUnicodeIdentifierPart(
                            word.text().charAt(found.start() - 1)));
  }

  private void list(Node node, String path) {
    if (node instanceof Node.Entries map) {
      map.entries().forEach((key, child) -> list(child, path.isEmpty() ? key : path + "." + key));
    } else if (node instanceof Node.Items list
        && list.items().stream().anyMatch(Node.Entries.class::isInstance)) {
      IntStream.range(0, list.items().size())
          .forEach(i -> list(list.items().get(i), path + "." + i));
    } else {
      values.put(path, written(node));
    }
  }

  private static String written(Node node) {
    if (node instanceof Node.Items list) {
      return list.items().stream()
          .map(CaseFile::written)
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return node instanceof Node.Text word ? word.text() : "null";
  }

  @Override
  public Mesh mesh(Name file, Needs needs) {
    List<Name> included = new ArrayList<>();
    RawMesh raw =
        logged(
            file,
            path -> MeshFiles.read(path, file.place(), name -> include(file, name, included)));
    included.forEach(part -> log.verifyUnchanged(kindOf(part), part.text(), part.place()));
    raw.warnings().forEach(meshWarnings);
    return raw.toMesh(needs);
  }

  /** A file that a mesh includes is an input too, and is known by its path from the case. */
  private Path include(Name mesh, String name, List<Name> included) {
    String folder = mesh.text().replaceFirst("[^/\\\\]*$", "");
    Name part = new Name(Path.of(name).isAbsolute() ? name : folder + name, mesh.place());
    if (translation.isPresent()) {
      // The name of a deck's mesh does not say which folder it is in.
      named.putIfAbsent(part.text(), find(mesh).resolveSibling(name));
    }
    record(part);
    included.add(part);
    return find(part);
  }

  @Override
  public Recording recording(Name file) {
    return logged(
        file,
        path -> {
          ExodusRecording opened = MeshFiles.recording(path, file.place());
          opened.raw().warnings().forEach(meshWarnings);
          return FileStamp.of(path)
              .<Recording>map(stamp -> new WatchedRecording(opened, path, stamp, file.place()))
              .orElse(opened);
        });
  }

  @Override
  public List<TableRow> table(Name file, List<Name> columns) {
    return logged(file, path -> CsvTable.read(path, columns, file.place()));
  }

  @Override
  public Path resolve(Name file) {
    caches.add(file);
    return find(file);
  }

  private <T> T logged(Name file, Function<Path, T> reader) {
    record(file);
    T content = reader.apply(find(file));
    log.verifyUnchanged(kindOf(file), file.text(), file.place());
    return content;
  }

  private void record(Name file) {
    log.record(kindOf(file), file.text(), find(file), file.place());
  }

  private InputFile.Kind kindOf(Name file) {
    return translation.filter(deck -> deck.generates(file.text())).isPresent()
        ? InputFile.Kind.GENERATED
        : InputFile.Kind.NAMED;
  }

  private Path find(Name file) {
    return named.computeIfAbsent(file.text(), key -> finder.apply(file));
  }

  private static Path beside(Path path, Name file) {
    try {
      Path named = path.resolveSibling(file.text());
      // A case written on Windows separates folders with backslashes.
      return Files.exists(named) ? named : path.resolveSibling(file.text().replace('\\', '/'));
    } catch (InvalidPathException invalid) {
      throw file.place()
          .error(Spelling.quote(file.text()) + " is not a path: " + invalid.getReason());
    }
  }
}
