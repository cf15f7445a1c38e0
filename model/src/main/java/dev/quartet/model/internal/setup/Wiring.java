package dev.quartet.model.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.space.Field;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.Provision;
import dev.quartet.model.internal.physics.Surroundings;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds, by name, who provides each field that one subsystem reads. */
final class Wiring implements Surroundings {
  private final Resident reader;
  private final List<Resident> residents;
  private final Map<Field, Resident> providers = new HashMap<>();

  Wiring(Resident reader, List<Resident> residents) {
    this.reader = reader;
    this.residents = residents;
    reader.entry().keys().named(Entry.INPUTS).forEach(this::verify);
  }

  private void verify(String field, Name provider) {
    List<String> offered =
        provisions().stream()
            .map(Provision::name)
            .filter(name -> reader.field(name).isEmpty())
            .distinct()
            .toList();
    if (!offered.contains(field)) {
      throw provider
          .place()
          .error(
              (reader.field(field).isPresent()
                      ? "this subsystem solves for " + field + " itself; "
                      : "no subsystem provides " + Spelling.quote(field) + "; ")
                  + Spelling.advice(field, offered));
    }
    if (!provider.text().equals(Entry.NONE)
        && Resident.named(provider, residents).field(field).isEmpty()) {
      throw provider
          .place()
          .error(
              provider.text()
                  + " does not provide "
                  + field
                  + "; choose among none, "
                  + Spelling.list(offering(field).map(Resident::name).toList()));
    }
  }

  @Override
  public Expression expansion(int region) {
    return residents.stream()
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

  private List<Resident> candidates(String field, int region) {
    Name chosen = reader.entry().keys().named(Entry.INPUTS).get(field);
    return offering(field)
        .filter(resident -> chosen == null || chosen.text().equals(resident.name()))
        .filter(resident -> resident.domain().covers(region))
        .toList();
  }

  private List<Provision> provisions() {
    return residents.stream().flatMap(resident -> resident.provisions().stream()).toList();
  }

  @Override
  public Optional<Vec> field(String name, int region) {
    if (reader.field(name).isPresent()) {
      return reader.field(name).map(Field::vector);
    }
    List<Resident> candidates = candidates(name, region);
    if (candidates.size() > 1) {
      Expression unclear =
          Undefined.because(
              reader.entry().keys().place(),
              name
                  + " is provided by "
                  + Spelling.list(candidates.stream().map(Resident::name).toList())
                  + "; choose one, as in inputs: {"
                  + name
                  + ": "
                  + candidates.get(0).name()
                  + "}");
      return Optional.of(Vec.of(reader.calculus().dimension(), axis -> unclear));
    }
    return candidates.stream()
        .findFirst()
        .map(
            provider -> {
              Field field = provider.field(name).orElseThrow();
              providers.put(field, provider);
              return field.vector();
            });
  }

  /** The wire to a field that was handed out. */
  Input input(Field field, int offset, boolean coupled) {
    Resident provider = requireNonNull(providers.get(field));
    return new Input(
        field.name(),
        offset,
        field.size(),
        provider.name(),
        provider.offset(field),
        Optional.empty(),
        coupled);
  }

  private Stream<Resident> offering(String field) {
    return residents.stream().filter(resident -> resident.field(field).isPresent());
  }
}
