package dev.quartet.model.internal.builtin;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.ExternalCoupling;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The physics {@code external}: a code that joins the run over gRPC. It has no equations, only the
 * fields that it reads and provides.
 */
public final class ExternalCode implements Physics {
  private static final Key<List<Name>> READS =
      Key.optional(
          "reads",
          Types.NAME.list().describedAs("names"),
          "the fields that it is sent: any that is solved for, supplied or written to the results");
  private static final Key<List<Name>> PROVIDES =
      Key.optional(
          "provides",
          Types.NAME.list().describedAs("names"),
          "the fields that it returns: displacement, velocity, joule_heating, temperature,"
              + " heat_flux, element_status, or a scalar of any other name for expressions to use");
  private static final Key<List<Name>> WHERE =
      Key.optional(
          "where",
          Types.NAMES,
          "couples it on these boundaries only; SUBSYSTEM.NAME for one on that subsystem's own"
              + " mesh");
  private static final Key<Double> JOIN_TIMEOUT =
      Key.withDefault(
          "join_timeout", Types.POSITIVE, "120", "the seconds that the run waits for it to join");
  private static final Key<Double> REJOIN_TIMEOUT =
      Key.withDefault(
          "rejoin_timeout",
          Types.NOT_NEGATIVE,
          "0",
          "the seconds that the run waits for it to join again, if it drops out");

  @Override
  public String name() {
    return "external";
  }

  @Override
  public SubsystemDescriptor.Role role() {
    return SubsystemDescriptor.Role.EXTERNAL;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(READS, PROVIDES, WHERE, JOIN_TIMEOUT, REJOIN_TIMEOUT);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    entry.requireAny(List.of(READS, PROVIDES));
    for (List<Name> names : List.of(entry.all(READS), entry.all(PROVIDES))) {
      Set<String> seen = new HashSet<>();
      names.stream()
          .filter(name -> !seen.add(name.text()))
          .findFirst()
          .ifPresent(
              name -> {
                throw name.place().error(name.text() + " is listed twice; remove one");
              });
    }
    return entry.all(PROVIDES).stream().map(name -> provision(name, entry.has(WHERE))).toList();
  }

  static FieldDeclaration provision(Name name, boolean onFaces) {
    String field = name.text();
    if (!StandardFields.sharedFields().contains(field)) {
      Spelling.nearest(field, StandardFields.sharedFields())
          .filter(near -> Math.abs(near.length() - field.length()) <= 1)
          .ifPresent(
              near -> {
                throw name.place()
                    .error(
                        "is so like "
                            + near
                            + " that it is probably a slip; write that, or choose a name less like"
                            + " it");
              });
      if (!StandardFields.isFree(field)) {
        throw name.place()
            .error(
                "expressions could not tell this field by its name; use a long name such as"
                    + " temperature, or letters, digits and _ that name no variable");
      }
    }
    if (onFaces
        && List.of(
                StandardFields.DISPLACEMENT,
                StandardFields.JOULE_HEATING,
                StandardFields.ELEMENT_STATUS)
            .contains(field)) {
      throw name.place()
          .error(field + " belongs to the volume, and where couples on a boundary; remove where");
    }
    if (!onFaces && field.equals(StandardFields.HEAT_FLUX)) {
      throw name.place().error("heat_flux enters through a boundary; name that under where");
    }
    return StandardFields.supplied(field);
  }

  @Override
  public Optional<ExternalCoupling> externalCoupling(Section entry) {
    return Optional.of(
        new ExternalCoupling(
            entry.all(READS),
            entry.all(WHERE),
            new ExternalPort.Timeouts(entry.get(JOIN_TIMEOUT), entry.get(REJOIN_TIMEOUT))));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    equations.context().unknowns().stream()
        .filter(field -> field.name().equals(StandardFields.ELEMENT_STATUS))
        .forEach(status -> equations.fields().setInitial(status.scalar(), Expression.ONE));
  }
}
