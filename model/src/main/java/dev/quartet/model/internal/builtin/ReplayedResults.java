package dev.quartet.model.internal.builtin;

import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.value.RecordedField;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The physics {@code recorded}: replays fields from a results file, on that file's own mesh. */
public final class ReplayedResults implements Physics {
  private enum Beyond {
    ERROR,
    HOLD
  }

  private static final Key<Recording> FILE =
      Key.required(
          "file",
          new Type<>(
              "file",
              Syntax.Plain.TEXT,
              (node, reading) -> reading.recording(Types.NAME.read(node, reading))),
          "an Exodus results file");
  private static final Key<List<Name>> PROVIDES =
      Key.required("provides", Types.NAMES, "the fields to replay, named as for an external code");
  private static final Key<Map<String, Name>> VARIABLES =
      Key.optional(
          "variables",
          Types.NAME.byName(),
          "for a field, its name in the file, without any _x; by default its own or a usual one"
              + " such as DISPL");
  private static final Key<List<Name>> INTEGRATED =
      Key.optional(
          "integrated",
          Types.NAMES,
          "fields whose variable in the file is their rate, as a velocity is for displacement; they"
              + " start from 0");
  private static final Key<Integer> ABSENT =
      Key.withDefault(
          "absent",
          Types.choice(List.of(0, 1), String::valueOf),
          "0",
          "the element_status by which the file marks an element that is not there");
  private static final Key<Beyond> OUTSIDE =
      Key.withDefault(
          "outside",
          Types.choice(Beyond.class),
          "error",
          "what happens before the file's first time and after its last");

  @Override
  public String name() {
    return "recorded";
  }

  @Override
  public SubsystemDescriptor.Role role() {
    return SubsystemDescriptor.Role.REPLAYED;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(FILE, PROVIDES, VARIABLES, INTEGRATED, ABSENT, OUTSIDE);
  }

  @Override
  public Optional<Mesh> mesh(Section entry) {
    return Optional.of(entry.get(FILE).mesh());
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    entry.named(VARIABLES).forEach((field, name) -> requireProvided(entry, field, name.place()));
    entry.all(INTEGRATED).forEach(name -> requireProvided(entry, name.text(), name.place()));
    return entry.get(PROVIDES).stream()
        .map(
            name -> {
              FieldDeclaration plain = ExternalCode.provision(name, false);
              boolean perElement = track(entry, name.text(), plain.vector()).perElement();
              if (perElement && name.text().equals(StandardFields.DISPLACEMENT)) {
                throw name.place()
                    .error(
                        "the file has displacement for elements, and it is needed at nodes; write"
                            + " it as a nodal variable");
              }
              return new FieldDeclaration(
                  plain.name(),
                  plain.vector(),
                  plain.kind(),
                  perElement || name.text().equals(StandardFields.ELEMENT_STATUS)
                      ? Space::perElement
                      : Space::isoparametric,
                  plain.expansion());
            })
        .toList();
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    List<Field> fields = equations.context().unknowns();
    List<RecordedField> tracks =
        fields.stream().map(field -> track(entry, field.name(), field.components() > 1)).toList();
    if (fields.stream().noneMatch(field -> field.name().equals(StandardFields.ELEMENT_STATUS))) {
      entry.refuse("has no effect unless element_status is provided", ABSENT);
    }
    for (int i = 0; i < fields.size(); i++) {
      checkBlocks(fields.get(i), tracks.get(i), entry, equations);
    }
    boolean inverted = entry.get(ABSENT) == 1;
    if (entry.get(FILE).times().length > 1 && equations.context().analysis().hasTransientStage()) {
      tracks.forEach(
          track ->
              equations.form().watch(equations.elements(), track.magnitude().of(Scalar.TIME.of())));
    }
    equations
        .fields()
        .prescribeAll(
            state -> {
              double time = state.scalar(Scalar.TIME);
              if (entry.get(OUTSIDE) == Beyond.ERROR && !tracks.get(0).covers(time)) {
                throw entry
                    .place(FILE)
                    .error(
                        "the file covers "
                            + tracks.get(0).span()
                            + ", but is needed at t = "
                            + Numbers.brief(time)
                            + "; end the run sooner, or set outside: hold");
              }
              List<Doubles> all = new ArrayList<>();
              for (int i = 0; i < fields.size(); i++) {
                Field field = fields.get(i);
                all.add(
                    Doubles.adopt(
                        entry.all(INTEGRATED).stream()
                                .anyMatch(name -> name.text().equals(field.name()))
                            ? integral(
                                field, tracks.get(i), state, equations.fields().offset(field))
                            : values(field, tracks.get(i), time, inverted)));
              }
              return Doubles.join(all);
            });
  }

  private static void requireProvided(Section entry, String field, Place place) {
    if (entry.get(PROVIDES).stream().noneMatch(provided -> provided.text().equals(field))) {
      throw place.error(field + " is not listed under provides; list it, or remove this");
    }
  }

  /** The field at the start of the step, and what its rate adds in the step. */
  private static double[] integral(Field field, RecordedField rate, State state, int offset) {
    double[] values =
        state.previous().size() == 0
            ? new double[field.size()]
            : state.previous().slice(offset, field.size()).toArray();
    for (int c = 0; c < field.components(); c++) {
      double[] gain =
          rate.integral(
              state.scalar(Scalar.PREVIOUS_TIME), state.scalar(Scalar.TIME), c, field.space());
      for (int index = 0; index < gain.length; index++) {
        values[index * field.components() + c] += gain[index];
      }
    }
    return values;
  }

  /** A block without a status counts as active, and one without a source has a source of zero. */
  private static void checkBlocks(
      Field field, RecordedField track, Section entry, Equations equations) {
    Optional<String> missing =
        track.perElement() ? track.missingIn(field.space().cells()) : Optional.empty();
    if (missing.isEmpty() || field.name().equals(StandardFields.ELEMENT_STATUS)) {
      return;
    } else if (!field.name().equals(StandardFields.JOULE_HEATING)) {
      throw entry
          .place(FILE)
          .error(missing.get() + "; write it for every block, or list the others under regions");
    }
    equations
        .input()
        .warn(
            entry.place(FILE),
            missing.get()
                + ", so no heat is released there; list the other blocks under regions if that is"
                + " meant");
  }

  private static double[] values(
      Field field, RecordedField track, double time, boolean invertsStatus) {
    Space space = field.space();
    double[] values = new double[field.size()];
    for (int c = 0; c < field.components(); c++) {
      double[] component =
          space.isPerElement() && !track.perElement()
              ? space.meansOf(track.at(time, c))
              : track.at(time, c, space);
      for (int index = 0; index < component.length; index++) {
        values[index * field.components() + c] = component[index];
      }
    }
    if (!field.name().equals(StandardFields.ELEMENT_STATUS)) {
      return Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : value).toArray();
    }
    return Arrays.stream(values)
        .map(status -> Double.isNaN(status) ? 1 : invertsStatus ? 1 - status : status)
        .toArray();
  }

  private static RecordedField track(Section entry, String field, boolean vector) {
    Optional<Name> renamed = Optional.ofNullable(entry.named(VARIABLES).get(field));
    Recording recording = entry.get(FILE);
    return RecordedField.of(
        recording,
        renamed.map(Name::text).orElse(field),
        vector ? recording.mesh().dimension() : 1,
        renamed.map(Name::place).orElse(entry.place(PROVIDES)));
  }
}
