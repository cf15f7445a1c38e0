package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.mapping.Nature;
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
import dev.quartet.model.internal.physics.Provision;
import dev.quartet.model.internal.physics.Stirring;
import dev.quartet.model.internal.physics.Surroundings;
import dev.quartet.model.internal.physics.Vocabulary;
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
final class Wiring implements Surroundings {
  /** Where a field in the reader's state comes from. */
  record Wire(Resident provider, Field source, Optional<Transfer> map, boolean rigid) {}

  /** A face lies on a surface of another mesh if it is within this share of its own size. */
  static final double AGAINST = 0.2;

  private final Resident reader;
  private final List<Resident> residents;
  private final Workers workers;
  private final Map<Field, Wire> wires = new HashMap<>();
  private final Map<Field, Field> standIns = new HashMap<>();
  private final Map<Field, Map<Integer, Coverage>> coverages = new HashMap<>();

  private enum Coverage {
    NONE,
    PART,
    WHOLE
  }

  Wiring(Resident reader, List<Resident> residents, Workers workers) {
    this.reader = reader;
    this.residents = residents;
    this.workers = workers;
    reader.entry().keys().named(Entry.INPUTS).forEach(this::verify);
  }

  private void verify(String field, Name provider) {
    List<String> offered =
        Stream.concat(
                others().flatMap(resident -> resident.fields().stream()).map(Field::name),
                reader.entry().outside().stream()
                    .flatMap(outside -> outside.reads().stream())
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
    if (!provider.text().equals(Entry.NONE)
        && Resident.named(provider, residents).field(field).isEmpty()
        && reader.entry().outside().isEmpty()) {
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
                          .map(Resident::name)
                          .toList()));
    }
  }

  @Override
  public Optional<Vec> field(String name, int region) {
    if (reader.field(name).isPresent()) {
      return reader.field(name).map(Field::vector);
    }
    List<Resident> candidates = candidates(name, region);
    if (candidates.size() > 1) {
      return Optional.of(undefined(ambiguity(name, candidates)));
    }
    if (candidates.isEmpty() && !Vocabulary.sharedFields().contains(name)) {
      return borrowed(name, region);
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
                  && Vocabulary.nature(name) == Nature.STATE) {
                return undefined(mismatch("overlap only in part", provider, source));
              }
              return standIn(provider, source).vector();
            });
  }

  /** A variable of another subsystem's own, which is no field. */
  private Optional<Vec> borrowed(String name, int region) {
    return others()
        .filter(other -> sharesNodes(other) && other.domain().covers(region))
        .map(Resident::entry)
        .filter(
            entry ->
                entry
                    .physics()
                    .variables(entry.keys(), reader.site().materials().all())
                    .contains(name))
        .findFirst()
        .map(
            entry ->
                entry
                    .physics()
                    .lend(name, entry.keys(), reader.site().materials())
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
    List<Resident> providers =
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
                      : standIn(provider, source))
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
            resident ->
                resident.provisions().stream()
                    .filter(
                        provision ->
                            !provision.expansion().is(0)
                                && candidates(provision.name(), region).contains(resident)))
        .map(Provision::expansion)
        .reduce(Expression.ZERO, Expression::plus);
  }

  @Override
  public Stirring stirring(String velocity, int region) {
    return candidates(velocity, region).stream()
        .map(provider -> stirring(provider, velocity))
        .findFirst()
        .orElse(Stirring.NONE);
  }

  private Stirring stirring(Resident provider, String field) {
    return provider
        .advection(field)
        .map(advection -> advection.effects(reader.site().materials(), reader.calculus()))
        .orElse(Stirring.NONE);
  }

  @Override
  public IntPredicate walls(String velocity, Domain part) {
    return part.regions()
        .boxed()
        .flatMap(region -> candidates(velocity, region).stream())
        .distinct()
        .map(flow -> FlowWalls.in(part, flow, velocity, residents))
        .reduce(face -> false, IntPredicate::or);
  }

  @Override
  public boolean isSupplied(String name) {
    return chosen(name)
        .anyMatch(other -> other.entry().isSupplier() && other.field(name).isPresent());
  }

  /** Those of a domain's faces that lie on a surface. */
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

  /** The other subsystems that the reader's {@code inputs} let a field come from. */
  Stream<Resident> chosen(String field) {
    Name choice = reader.entry().keys().named(Entry.INPUTS).get(field);
    return others().filter(resident -> choice == null || choice.text().equals(resident.name()));
  }

  /** Lets the reader use another's field as it is. */
  Field direct(Resident provider, Field source, boolean rigid) {
    wires.merge(
        source,
        new Wire(provider, source, Optional.empty(), rigid),
        (earlier, later) -> earlier.rigid ? earlier : later);
    return source;
  }

  /** A field in one of the reader's spaces that takes its values from another's. */
  Field mapped(Resident provider, Field source, Space space) {
    Field field = new Field(source.name(), space, source.components());
    Nature nature =
        source.space().isOnFaces() && !space.isOnFaces()
            ? Nature.CONFINED
            : Vocabulary.nature(source.name());
    try {
      boolean axisymmetric = reader.calculus().axisymmetric();
      Transfer transfer = Transfer.between(source.space(), space, nature, axisymmetric, workers);
      if (!space.isOnFaces()
          && !source.space().mesh().hasNodesOf(space.mesh())
          && stirring(provider, source.name()).incompressible()) {
        transfer =
            transfer.keepingFlows(
                source.space(),
                space,
                FlowWalls.in(space.domain(), provider, source.name(), residents),
                axisymmetric);
      }
      wires.put(field, new Wire(provider, source, Optional.of(transfer), false));
    } catch (BadMesh fault) {
      throw place()
          .error(
              "cannot take "
                  + source.name()
                  + " from "
                  + provider.name()
                  + ": "
                  + fault.reason()
                  + ", or cut the wire with inputs: {"
                  + source.name()
                  + ": none}");
    }
    return field;
  }

  Wire wire(Field field) {
    return requireNonNull(wires.get(field));
  }

  String ambiguity(String name, List<Resident> providers) {
    return name
        + " is provided by "
        + Spelling.list(providers.stream().map(Resident::name).toList())
        + "; choose one, as in inputs: {"
        + name
        + ": "
        + providers.get(0).name()
        + "}";
  }

  private String mismatch(String how, Resident provider, Field source) {
    return "needs "
        + source.name()
        + " from "
        + provider.name()
        + ", but "
        + Transfer.mismatch(
                how, source.space().extent(), standIn(provider, source).space().extent())
            .reason();
  }

  private List<Resident> candidates(String name, int region) {
    // On a boundary a shared field is a condition, not a field of the volume.
    List<Resident> offering =
        chosen(name)
            .filter(
                resident ->
                    resident.field(name).isPresent()
                        && (resident.surface().isEmpty()
                            || !Vocabulary.sharedFields().contains(name)))
            .filter(
                resident ->
                    !Vocabulary.isOwnedByBody(name)
                        || resident.entry().isSupplier()
                        || !resident.entry().physics().equals(reader.entry().physics()))
            .toList();
    List<Resident> near =
        offering.stream()
            .filter(resident -> sharesNodes(resident) && resident.domain().covers(region))
            .toList();
    return !near.isEmpty()
        ? near
        : offering.stream()
            .filter(
                resident ->
                    !sharesNodes(resident)
                        && reaches(resident, resident.field(name).orElseThrow(), region))
            .toList();
  }

  /**
   * A field from another mesh that lies wholly elsewhere is simply not here, as a fluid's velocity
   * is not in the solid beside it; but one that reaches no subsystem at all is a mistake.
   */
  private boolean reaches(Resident provider, Field source, int region) {
    if (provider.surface().isPresent()) {
      return true;
    }
    boolean servesAnother =
        residents.stream()
            .anyMatch(
                other ->
                    !other.equals(reader)
                        && !other.equals(provider)
                        && other.site().equals(provider.site()));
    if (servesAnother && !source.space().extent().overlaps(reader.site().mesh().extent())) {
      return false;
    }
    if (coverage(provider, source, region) == Coverage.NONE
        && !servesAnother
        && reader
            .domain()
            .regions()
            .allMatch(each -> coverage(provider, source, each) == Coverage.NONE)
        && Vocabulary.nature(source.name()) != Nature.DENSITY) {
      throw place()
          .error(
              mismatch("barely overlap", provider, source)
                  + ", or cut the wire with inputs: {"
                  + source.name()
                  + ": none}");
    }
    return coverage(provider, source, region) != Coverage.NONE
        || Vocabulary.nature(source.name()) == Nature.DENSITY;
  }

  private Coverage coverage(Resident provider, Field source, int region) {
    if (provider.surface().isPresent()) {
      return Coverage.WHOLE;
    }
    return coverages
        .computeIfAbsent(
            source,
            key -> {
              Field field = standIn(provider, source);
              Transfer transfer = wire(field).map.orElseThrow();
              Mesh mesh = reader.site().mesh();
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

  private Field standIn(Resident provider, Field source) {
    return standIns.computeIfAbsent(
        source,
        key ->
            mapped(
                provider,
                source,
                source.space().isPerElement()
                        && (Vocabulary.nature(source.name()) != Nature.DENSITY
                            || source.space().mesh().hasNodesOf(reader.site().mesh()))
                    ? Space.perElement(reader.domain())
                    : Space.isoparametric(reader.domain())));
  }

  private boolean sharesNodes(Resident provider) {
    return provider.site().equals(reader.site()) && provider.surface().isEmpty();
  }

  private Stream<Resident> others() {
    return residents.stream().filter(resident -> !resident.equals(reader));
  }

  private Vec undefined(String message) {
    return Vec.of(reader.calculus().dimension(), axis -> Undefined.because(place(), message));
  }

  private Place place() {
    return reader.entry().keys().place();
  }
}
