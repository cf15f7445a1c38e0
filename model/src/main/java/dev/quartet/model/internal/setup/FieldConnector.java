package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Cell;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.CoupledFields;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.FlowEffects;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds, by name, who provides each field that one subsystem reads, and maps it to that one's mesh.
 */
final class FieldConnector implements CoupledFields {
  /** Where a field in the reader's state comes from. */
  record Connection(
      PlacedSubsystem provider, Field source, Optional<Transfer> map, boolean rigid) {}

  /** A face lies on a surface of another mesh if it is within this share of its own size. */
  static final double AGAINST = 0.2;

  private final PlacedSubsystem reader;
  private final List<PlacedSubsystem> subsystems;
  private final Workers workers;
  private final Map<Field, Connection> connections = new HashMap<>();
  private final Map<Field, Field> mappedCopies = new HashMap<>();
  private final Map<Field, Map<Integer, Coverage>> coverages = new HashMap<>();

  private enum Coverage {
    NONE,
    PART,
    WHOLE
  }

  FieldConnector(PlacedSubsystem reader, List<PlacedSubsystem> subsystems, Workers workers) {
    this.reader = reader;
    this.subsystems = subsystems;
    this.workers = workers;
    reader.entry().keys().named(SubsystemEntry.INPUTS).forEach(this::verify);
  }

  private void verify(String field, Name provider) {
    List<String> offered =
        Stream.concat(
                others().flatMap(subsystem -> subsystem.fields().stream()).map(Field::name),
                reader.entry().externalCoupling().stream()
                    .flatMap(externalCoupling -> externalCoupling.reads().stream())
                    .map(Name::text))
            .distinct()
            .toList();
    if (!offered.contains(field)) {
      throw provider
          .place()
          .error(
              "no other subsystem provides "
                  + Spelling.quote(field)
                  + "; "
                  + Spelling.advice(field, offered));
    }
    if (!provider.text().equals(SubsystemEntry.NONE)
        && PlacedSubsystem.named(provider, subsystems).field(field).isEmpty()
        && reader.entry().externalCoupling().isEmpty()) {
      throw provider
          .place()
          .error(
              provider.text()
                  + " does not provide "
                  + field
                  + "; choose among none, "
                  + Spelling.list(
                      others()
                          .filter(other -> other.field(field).isPresent())
                          .map(PlacedSubsystem::name)
                          .toList()));
    }
  }

  @Override
  public Optional<Vec> field(String name, int region) {
    if (reader.field(name).isPresent()) {
      return reader.field(name).map(Field::vector);
    }
    List<PlacedSubsystem> candidates = candidates(name, region);
    if (candidates.size() > 1) {
      return Optional.of(undefined(ambiguity(name, candidates)));
    }
    if (candidates.isEmpty() && !StandardFields.sharedFields().contains(name)) {
      return variableOfAnother(name, region);
    }
    return candidates.stream()
        .findFirst()
        .map(
            provider -> {
              Field source = provider.field(name).orElseThrow();
              if (sharesNodes(provider)) {
                return direct(provider, source, false).vector();
              }
              if (coverage(provider, source, region) == Coverage.PART
                  && StandardFields.nature(name) == MappingKind.STATE) {
                return undefined(mismatch("overlap only in part", provider, source));
              }
              return mappedCopy(provider, source).vector();
            });
  }

  /** A variable that another subsystem defines, and that is not a field. */
  private Optional<Vec> variableOfAnother(String name, int region) {
    return others()
        .filter(other -> sharesNodes(other) && other.domain().covers(region))
        .map(PlacedSubsystem::entry)
        .filter(
            entry ->
                entry
                    .physics()
                    .variables(entry.keys(), reader.meshContext().materials().all())
                    .contains(name))
        .findFirst()
        .map(
            entry ->
                entry
                    .physics()
                    .variableForOthers(name, entry.keys(), reader.meshContext().materials())
                    .map(value -> new Vec(List.of(value)))
                    .orElseGet(
                        () ->
                            undefined(
                                "uses "
                                    + name
                                    + ", which only "
                                    + entry.name()
                                    + " knows; write the value in terms of fields, such as T or a"
                                    + " species of transport")));
  }

  @Override
  public Optional<Vec> throughout(String name) {
    List<PlacedSubsystem> providers =
        reader
            .domain()
            .regions()
            .boxed()
            .flatMap(region -> candidates(name, region).stream())
            .distinct()
            .toList();
    if (providers.size() > 1) {
      throw place().error(ambiguity(name, providers));
    }
    return providers.stream()
        .findFirst()
        .map(
            provider -> {
              Field source = provider.field(name).orElseThrow();
              return (sharesNodes(provider)
                          && reader.domain().regions().allMatch(provider.domain()::covers)
                      ? direct(provider, source, false)
                      : mappedCopy(provider, source))
                  .vector();
            });
  }

  @Override
  public List<OnFaces> onFaces(String name) {
    List<OnFaces> found = new ArrayList<>();
    chosen(name)
        .filter(
            provider ->
                provider.surface().isPresent()
                    && provider.field(name).isPresent()
                    && provider.partner().map(reader.name()::equals).orElse(true))
        .forEach(
            provider -> {
              int[] faces = facesAgainst(reader.domain(), provider.surface().orElseThrow());
              if (faces.length > 0) {
                found.add(
                    new OnFaces(
                        Cells.faces(Arrays.stream(faces)),
                        mapped(
                                provider,
                                provider.field(name).orElseThrow(),
                                Space.onFaces(reader.domain(), faces))
                            .vector()));
              }
            });
    return found;
  }

  @Override
  public Expression expansion(int region) {
    return others()
        .flatMap(
            subsystem ->
                subsystem.declarations().stream()
                    .filter(
                        declaration ->
                            !declaration.expansion().is(0)
                                && candidates(declaration.name(), region).contains(subsystem)))
        .map(FieldDeclaration::expansion)
        .reduce(Expression.ZERO, Expression::plus);
  }

  @Override
  public FlowEffects flowEffects(String velocity, int region) {
    return candidates(velocity, region).stream()
        .map(provider -> stirring(provider, velocity))
        .findFirst()
        .orElse(FlowEffects.NONE);
  }

  private FlowEffects stirring(PlacedSubsystem provider, String field) {
    return provider
        .advection(field)
        .map(
            advection ->
                advection.effects(
                    reader.meshContext().materials(),
                    reader.calculus(),
                    provider.domain(),
                    reader.domain()))
        .orElse(FlowEffects.NONE);
  }

  @Override
  public IntPredicate walls(String velocity, Domain part) {
    return part.regions()
        .boxed()
        .flatMap(region -> candidates(velocity, region).stream())
        .distinct()
        .map(flow -> FlowWalls.in(part, flow, velocity, subsystems))
        .reduce(face -> false, IntPredicate::or);
  }

  @Override
  public boolean isSupplied(String name) {
    return chosen(name)
        .anyMatch(other -> other.entry().isSupplier() && other.field(name).isPresent());
  }

  /** The faces of a domain that lie on a surface. */
  static int[] facesAgainst(Domain domain, Space surface) {
    if (surface.mesh() == domain.mesh()) {
      return domain.touching(surface.cells()).toArray();
    }
    Locator locator = Locator.ofFaces(surface.mesh(), surface.cells());
    return domain
        .outerFaces()
        .filter(
            face -> {
              Cell cell = domain.mesh().faceCell(face);
              return locator.locate(cell.centre()).distance() <= AGAINST * cell.extent().diagonal();
            })
        .toArray();
  }

  /** The subsystems that the reader's {@code inputs} allow as providers of a field. */
  Stream<PlacedSubsystem> chosen(String field) {
    Name choice = reader.entry().keys().named(SubsystemEntry.INPUTS).get(field);
    return others().filter(subsystem -> choice == null || choice.text().equals(subsystem.name()));
  }

  /** Connects a field of another subsystem without a mapping. */
  Field direct(PlacedSubsystem provider, Field source, boolean rigid) {
    connections.merge(
        source,
        new Connection(provider, source, Optional.empty(), rigid),
        (earlier, later) -> earlier.rigid ? earlier : later);
    return source;
  }

  /** Connects a field of another subsystem through a mapping to one of the reader's spaces. */
  Field mapped(PlacedSubsystem provider, Field source, Space space) {
    Field field = new Field(source.name(), space, source.components());
    MappingKind mappingKind =
        source.space().isOnFaces() && !space.isOnFaces()
            ? MappingKind.CONFINED
            : StandardFields.nature(source.name());
    try {
      boolean axisymmetric = reader.calculus().axisymmetric();
      Transfer transfer =
          Transfer.between(source.space(), space, mappingKind, axisymmetric, workers);
      if (!space.isOnFaces()
          && !source.space().mesh().hasNodesOf(space.mesh())
          && stirring(provider, source.name()).incompressible()) {
        transfer =
            transfer.keepingFlows(
                source.space(),
                space,
                FlowWalls.in(space.domain(), provider, source.name(), subsystems),
                axisymmetric);
      }
      connections.put(field, new Connection(provider, source, Optional.of(transfer), false));
    } catch (BadMesh fault) {
      throw place()
          .error(
              "cannot take "
                  + source.name()
                  + " from "
                  + provider.name()
                  + ": "
                  + fault.reason()
                  + ", or disconnect the input with inputs: {"
                  + source.name()
                  + ": none}");
    }
    return field;
  }

  Connection wire(Field field) {
    return requireNonNull(connections.get(field));
  }

  String ambiguity(String name, List<PlacedSubsystem> providers) {
    return name
        + " is provided by "
        + Spelling.list(providers.stream().map(PlacedSubsystem::name).toList())
        + "; choose one, as in inputs: {"
        + name
        + ": "
        + providers.get(0).name()
        + "}";
  }

  private String mismatch(String how, PlacedSubsystem provider, Field source) {
    return "needs "
        + source.name()
        + " from "
        + provider.name()
        + ", but "
        + Transfer.mismatch(
                how, source.space().extent(), mappedCopy(provider, source).space().extent())
            .reason();
  }

  private List<PlacedSubsystem> candidates(String name, int region) {
    // On a boundary a shared field is a condition, not a field of the volume.
    List<PlacedSubsystem> offering =
        chosen(name)
            .filter(
                subsystem ->
                    subsystem.field(name).isPresent()
                        && (subsystem.surface().isEmpty()
                            || !StandardFields.sharedFields().contains(name)))
            .filter(
                subsystem ->
                    !StandardFields.isOwnedByBody(name)
                        || subsystem.entry().isSupplier()
                        || !subsystem.entry().physics().equals(reader.entry().physics()))
            .toList();
    List<PlacedSubsystem> near =
        offering.stream()
            .filter(subsystem -> sharesNodes(subsystem) && subsystem.domain().covers(region))
            .toList();
    return !near.isEmpty()
        ? near
        : offering.stream()
            .filter(
                subsystem ->
                    !sharesNodes(subsystem)
                        && reaches(subsystem, subsystem.field(name).orElseThrow(), region))
            .toList();
  }

  /**
   * Whether a field from another mesh covers a region. It need not, as a fluid's velocity does not
   * cover the solid beside it. But a field that covers no subsystem at all is an input error.
   */
  private boolean reaches(PlacedSubsystem provider, Field source, int region) {
    if (provider.surface().isPresent()) {
      return true;
    }
    boolean servesAnother =
        subsystems.stream()
            .anyMatch(
                other ->
                    !other.equals(reader)
                        && !other.equals(provider)
                        && other.meshContext().equals(provider.meshContext()));
    if (servesAnother && !source.space().extent().overlaps(reader.meshContext().mesh().extent())) {
      return false;
    }
    if (coverage(provider, source, region) == Coverage.NONE
        && !servesAnother
        && reader
            .domain()
            .regions()
            .allMatch(each -> coverage(provider, source, each) == Coverage.NONE)
        && StandardFields.nature(source.name()) != MappingKind.DENSITY) {
      throw place()
          .error(
              mismatch("barely overlap", provider, source)
                  + ", or disconnect the input with inputs: {"
                  + source.name()
                  + ": none}");
    }
    return coverage(provider, source, region) != Coverage.NONE
        || StandardFields.nature(source.name()) == MappingKind.DENSITY;
  }

  private Coverage coverage(PlacedSubsystem provider, Field source, int region) {
    if (provider.surface().isPresent()) {
      return Coverage.WHOLE;
    }
    return coverages
        .computeIfAbsent(
            source,
            key -> {
              Field field = mappedCopy(provider, source);
              Transfer transfer = wire(field).map.orElseThrow();
              Mesh mesh = reader.meshContext().mesh();
              Map<Integer, Coverage> byRegion = new HashMap<>();
              reader
                  .domain()
                  .elements()
                  .forEach(
                      element ->
                          byRegion.merge(
                              mesh.region(element),
                              IntStream.range(0, field.space().size(mesh.type(element)))
                                      .allMatch(
                                          local ->
                                              transfer.covers(field.space().index(element, local)))
                                  ? Coverage.WHOLE
                                  : Coverage.NONE,
                              (a, b) -> a == b ? a : Coverage.PART));
              return byRegion;
            })
        .getOrDefault(region, Coverage.NONE);
  }

  private Field mappedCopy(PlacedSubsystem provider, Field source) {
    return mappedCopies.computeIfAbsent(
        source,
        key ->
            mapped(
                provider,
                source,
                source.space().isPerElement()
                        && (StandardFields.nature(source.name()) != MappingKind.DENSITY
                            || source.space().mesh().hasNodesOf(reader.meshContext().mesh()))
                    ? Space.perElement(reader.domain())
                    : Space.isoparametric(reader.domain())));
  }

  private boolean sharesNodes(PlacedSubsystem provider) {
    return provider.meshContext().equals(reader.meshContext()) && provider.surface().isEmpty();
  }

  private Stream<PlacedSubsystem> others() {
    return subsystems.stream().filter(subsystem -> !subsystem.equals(reader));
  }

  private Vec undefined(String message) {
    return Vec.of(reader.calculus().dimension(), axis -> Undefined.because(place(), message));
  }

  private Place place() {
    return reader.entry().keys().place();
  }
}
