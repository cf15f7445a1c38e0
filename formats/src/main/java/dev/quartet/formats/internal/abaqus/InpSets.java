package dev.quartet.formats.internal.abaqus;

import dev.quartet.formats.internal.mesh.NumberedMesh;
import dev.quartet.formats.internal.mesh.TextLines;
import dev.quartet.formats.internal.mesh.TextLines.Line;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Problem;
import dev.quartet.model.internal.input.Spelling;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** The node sets or the element sets of a file, filled once all nodes and elements are known. */
final class InpSets {
  /** A set, with the indices of its members. */
  static final class Members {
    final Scope.Reference name;
    final BitSet indices = new BitSet();

    /** Whether a preprocessor made it for its own use. */
    boolean internal;

    /** Whether a keyword of its own lists it, and not only a *NODE or *ELEMENT line. */
    boolean listed;

    boolean hasSection;

    Members(Scope.Reference name) {
      this.name = name;
    }
  }

  private final String thing;
  private final NumberedMesh.Numbering numbering;
  private final IntPredicate leftOut;
  private final List<Problem> warnings;
  private final Map<String, Members> sets = new LinkedHashMap<>();

  /** {@code leftOut} tells the keys that the file defines and the mesh does not have. */
  InpSets(
      String thing,
      NumberedMesh.Numbering numbering,
      IntPredicate leftOut,
      List<Problem> warnings) {
    this.thing = thing;
    this.numbering = numbering;
    this.leftOut = leftOut;
    this.warnings = warnings;
  }

  Collection<Members> all() {
    return sets.values();
  }

  Optional<Members> find(Scope.Reference name) {
    return Optional.ofNullable(sets.get(name.setKey()));
  }

  Members get(Scope.Reference name, Place place) {
    return find(name)
        .orElseThrow(
            () ->
                TextLines.damaged(
                    place,
                    "the " + thing + " set " + Spelling.quote(name.text()) + " is not defined"));
  }

  /** A set may be added to by several keywords. */
  Members open(Scope.Reference name) {
    return sets.computeIfAbsent(name.setKey(), key -> new Members(name));
  }

  /** The members of the data lines of *NSET or *ELSET. */
  BitSet read(Keyword keyword, List<Line> data, Scope scope) {
    BitSet members = new BitSet();
    Optional<Problem> undefined = Optional.empty();
    for (Line line : data) {
      List<String> fields = Keyword.fields(line.text());
      if (keyword.has("GENERATE")) {
        generate(fields, line, scope, members);
        continue;
      }
      for (String field : fields) {
        if (!field.isEmpty() && !add(scope.resolve(field), line, members) && undefined.isEmpty()) {
          undefined =
              Optional.of(
                  new Problem(
                      line.place(),
                      "the set has "
                          + thing
                          + " "
                          + field
                          + ", which is not defined, and goes without it; check that the mesh is"
                          + " complete"));
        }
      }
    }
    undefined.ifPresent(warnings::add);
    return members;
  }

  /** Adds a number or a whole set. Returns false for a number that is not defined. */
  boolean add(Scope.Reference reference, Line line, BitSet members) {
    if (!reference.isNumber()) {
      members.or(get(reference, line.place()).indices);
      return true;
    }
    int key = reference.key(line);
    int index = numbering.find(key);
    if (index >= 0) {
      members.set(index);
    }
    return index >= 0 || leftOut.test(key);
  }

  /** A range may have gaps, and be far longer than the mesh is large. */
  private void generate(List<String> fields, Line line, Scope scope, BitSet members) {
    if (fields.size() < 2 || fields.size() > 3) {
      throw line.expected("the first number, the last and the increment", line.text());
    }
    long first = line.whole(fields.get(0));
    long last = line.whole(fields.get(1));
    long step = fields.size() == 3 ? line.whole(fields.get(2)) : 1;
    if (first < 1 || last < first || step < 1) {
      throw line.expected("an ascending range of numbers from 1", line.text());
    }
    int sign = scope.assembly() ? -1 : 1;
    if ((last - first) / step < numbering.count()) {
      for (long number = first; number <= last; number += step) {
        int index = numbering.find(sign * (int) number);
        if (index >= 0) {
          members.set(index);
        }
      }
      return;
    }
    for (int index = 0; index < numbering.count(); index++) {
      int number = sign * numbering.number(index);
      if (number >= first && number <= last && (number - first) % step == 0) {
        members.set(index);
      }
    }
  }
}
