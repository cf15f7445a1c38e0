package dev.quartet.model.internal.value;

import dev.quartet.fem.internal.mapping.MappingKind;
import dev.quartet.fem.internal.mapping.Transfer;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.ReadContext;
import dev.quartet.model.internal.input.Recording;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.symbolic.Symbol;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** An initial value that is to be taken from a results file, on the same mesh or another. */
public record InitialFromFile(
    Recording recording, Optional<Double> time, Optional<String> variable, Place place)
    implements Symbol {
  private static final Key<Name> FILE =
      Key.required(
          "file",
          Types.NAME.describedAs("file"),
          "an Exodus results file to start from, on the same mesh or another");
  private static final Key<Double> TIME =
      Key.optional(
          "time",
          Types.NUMBER,
          "the time in that file, between steps if need be; by default its last");
  private static final Key<String> VARIABLE =
      Key.optional("variable", Types.TEXT, "the field's name in that file; by default its own");

  static final List<Key<?>> KEYS = List.of(FILE, TIME, VARIABLE);

  static boolean isMeant(Node node) {
    return node.child(FILE.name()).isPresent();
  }

  static InitialFromFile read(Node node, ReadContext reading) {
    Section keys = Types.section(KEYS).read(node, reading);
    return new InitialFromFile(
        reading.recording(keys.get(FILE)), keys.find(TIME), keys.find(VARIABLE), node.place());
  }

  /** The value for each function of a component's space. */
  public double[] valuesOf(Component unknown, Workers workers) {
    Mesh mesh = recording.mesh();
    Space target = unknown.space();
    RecordedField track =
        RecordedField.of(
            recording,
            variable.orElse(unknown.field().name()),
            unknown.field().components(),
            place);
    double at = time.orElse(recording.times()[recording.times().length - 1]);
    if (!track.covers(at)) {
      throw place.error(
          "the file covers "
              + track.span()
              + ", and not "
              + Numbers.brief(at)
              + "; choose a time within that");
    }
    if (mesh.dimension() != target.mesh().dimension()) {
      throw place.error(
          "the file's mesh has "
              + mesh.dimension()
              + " dimensions, and the case's "
              + target.mesh().dimension()
              + "; use results of the same kind");
    }
    BitSet lacking = new BitSet();
    track.elementsWithout().stream().map(mesh::region).forEach(lacking::set);
    Domain known = new Domain(mesh, region -> !lacking.get(region));
    Optional<String> missing =
        track
            .missingIn(IntStream.range(0, mesh.elementCount()))
            .map(text -> text + "; write it for every block that the subsystem covers");
    if (known.regions().findAny().isEmpty()) {
      throw place.error(missing.orElseThrow());
    }
    Space source = track.perElement() ? Space.perElement(known) : Space.isoparametric(known);
    try {
      Transfer transfer = Transfer.between(source, target, MappingKind.STATE, false, workers);
      if (transfer.coveredCount() < target.size()) {
        throw Transfer.mismatch("overlap only in part", source.extent(), target.extent());
      }
      return transfer.apply(track.at(at, unknown.index(), source), workers);
    } catch (BadMesh fault) {
      throw place.error(missing.orElse(fault.reason()));
    }
  }
}
