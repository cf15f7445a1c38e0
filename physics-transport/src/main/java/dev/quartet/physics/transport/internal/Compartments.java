package dev.quartet.physics.transport.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static java.util.Objects.requireNonNull;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Anisotropy;
import dev.quartet.model.internal.value.Checked;
import dev.quartet.model.internal.value.Limit;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Reads vessels, cells and organelles, which are smeared over the volume. The remaining fraction is
 * the extracellular space.
 */
final class Compartments {
  private enum Kind {
    VESSEL,
    CELL
  }

  /**
   * The least volume fraction, which keeps the equations of a compartment regular where it is
   * absent.
   */
  private static final double TRACE = 1e-12;

  private static final Key<Kind> KIND =
      Key.optional(
          "kind",
          Types.choice(Kind.class),
          "a vessel is a capillary or lymph; an organelle is a cell within another");
  private static final Key<Expression> FRACTION =
      Key.optional(
          "fraction",
          Values.SHARE,
          "of a vessel, its share of the whole; of a cell, of what vessels leave; of an organelle,"
              + " of its cell");
  private static final Key<Name> WITHIN =
      Key.optional("within", Types.NAME, "the cell that contains an organelle");
  private static final Key<Expression> DIAMETER = Key.optional("diameter", Values.POSITIVE, "d");
  private static final Key<List<Expression>> DIAMETERS =
      Key.optional(
          "diameters",
          Values.NOT_NEGATIVE.list(),
          "of the vessels along each axis, whose squares share out their volume; by default d for"
              + " all");
  private static final Key<Expression> SURFACE =
      Key.optional(
          "surface",
          Values.POSITIVE,
          "its wall's area over its volume; by default 4/d for a vessel and 6/d for a cell");

  static final Key<Map<String, Section>> KEY =
      Key.optional(
          "compartments",
          Types.section(
                  KIND,
                  FRACTION,
                  WITHIN,
                  DIAMETER,
                  DIAMETERS,
                  Anisotropy.AXES,
                  SURFACE,
                  Perfusion.KEY)
              .byName(),
          "what shares each element. An entry called extracellular, for the rest, takes only flow");

  private final Map<String, Section> entries;
  private final Equations equations;

  private Compartments(Section entry, Equations equations) {
    entries = new LinkedHashMap<>(entry.named(KEY));
    this.equations = equations;
    Optional.ofNullable(entries.remove(Compartment.EXTRACELLULAR))
        .ifPresent(
            keys ->
                keys.refuse(
                    "is not for the extracellular space, which is what the others leave",
                    KIND,
                    FRACTION,
                    WITHIN,
                    DIAMETER,
                    DIAMETERS,
                    Anisotropy.AXES,
                    SURFACE));
    equations.input().forEach(entries.entrySet(), each -> verify(each.getKey(), each.getValue()));
  }

  static List<String> variables(Section entry) {
    return entry.has(KEY)
        ? Stream.concat(entry.get(KEY).keySet().stream(), Stream.of(Compartment.EXTRACELLULAR))
            .distinct()
            .map(Compartments::variable)
            .toList()
        : List.of();
  }

  /** By their names, with no fluid moving yet. */
  static Map<String, Compartment> of(Section entry, Equations equations) {
    Compartments all = new Compartments(entry, equations);
    Map<String, Compartment> compartments = new LinkedHashMap<>();
    Limit room =
        Limit.positive(
            value ->
                "leave "
                    + Numbers.brief(value)
                    + " of the volume, or of a cell; make their fractions add up to less than 1");
    UnaryOperator<Expression> checked = share -> Checked.within(room, entry.place(KEY), share);
    Expression rest =
        checked
            .apply(all.tissue())
            .times(
                checked.apply(all.left(keys -> keys.get(KIND) == Kind.CELL && !keys.has(WITHIN))));
    compartments.put(
        Compartment.EXTRACELLULAR,
        Compartment.withoutFlow(
            Compartment.EXTRACELLULAR,
            Optional.empty(),
            rest,
            Tensor.identity(equations.calculus().dimension()),
            ZERO));
    all.entries.forEach(
        (name, keys) -> compartments.put(name, all.compartment(name, keys, checked)));
    if (entry.has(KEY)) {
      compartments.forEach(
          (name, compartment) ->
              equations.variables().define(variable(name), compartment.fraction()));
    }
    return compartments;
  }

  /**
   * The sum over the vessels' axes of a function of their diameter, weighted by the share that lies
   * along each axis.
   */
  static Tensor along(Section keys, UnaryOperator<Expression> ofSquare, Equations equations) {
    List<Expression> squares =
        keys
            .find(DIAMETERS)
            .map(given -> equations.input().perAxis(given, keys.place(DIAMETERS)))
            .orElseGet(
                () -> Collections.nCopies(equations.calculus().dimension(), keys.get(DIAMETER)))
            .stream()
            .map(Expression::squared)
            .toList();
    return Anisotropy.along(
        keys,
        squares.stream()
            .map(square -> ofSquare.apply(square).times(square.over(new Vec(squares).sum())))
            .toList(),
        equations);
  }

  private static String variable(String name) {
    return name + "_fraction";
  }

  private void verify(String name, Section keys) {
    if (!StandardFields.isFree(variable(name))) {
      throw keys.place()
          .error("variables are named after a compartment, so use letters, digits and _");
    }
    keys.requireAny(List.of(FRACTION));
    if (keys.get(KIND) == Kind.VESSEL) {
      keys.refuse("is for an organelle", WITHIN);
      if (!keys.has(DIAMETERS)) {
        keys.refuse("has no effect without diameters", Anisotropy.AXES);
      }
    } else {
      keys.refuse("is for a vessel", DIAMETERS, Anisotropy.AXES, Perfusion.KEY);
    }
    keys.find(WITHIN)
        .ifPresent(
            parent -> {
              List<String> cells =
                  entries.keySet().stream()
                      .filter(
                          other ->
                              requireNonNull(entries.get(other)).get(KIND) == Kind.CELL
                                  && !requireNonNull(entries.get(other)).has(WITHIN))
                      .toList();
              if (!cells.contains(parent.text())) {
                throw parent
                    .place()
                    .error(
                        "must name a cell that is no organelle itself; "
                            + Spelling.advice(parent.text(), cells));
              }
            });
  }

  private Compartment compartment(String name, Section keys, UnaryOperator<Expression> checked) {
    boolean vessel = keys.get(KIND) == Kind.VESSEL;
    Expression whole = whole(keys);
    Expression surface =
        keys.find(SURFACE).orElseGet(() -> constant(vessel ? 4 : 6).over(keys.get(DIAMETER)));
    return Compartment.withoutFlow(
        name,
        Optional.of(keys.find(WITHIN).map(Name::text).orElse(Compartment.EXTRACELLULAR)),
        whole.times(
            checked.apply(
                left(
                    other ->
                        other
                            .find(WITHIN)
                            .filter(parent -> parent.text().equals(name))
                            .isPresent()))),
        vessel
            ? along(keys, square -> ONE, equations)
            : Tensor.identity(equations.calculus().dimension()),
        whole.times(surface));
  }

  /** The volume fraction of a cell, with its organelles. */
  private Expression whole(Section keys) {
    Expression around =
        keys.get(KIND) == Kind.VESSEL
            ? ONE
            : keys.find(WITHIN)
                .map(parent -> whole(requireNonNull(entries.get(parent.text()))))
                .orElseGet(this::tissue);
    return Arithmetic.MAX.of(keys.get(FRACTION), constant(TRACE)).times(around);
  }

  private Expression tissue() {
    return left(keys -> keys.get(KIND) == Kind.VESSEL);
  }

  private Expression left(Predicate<Section> taking) {
    return entries.values().stream()
        .filter(taking)
        .map(keys -> keys.get(FRACTION))
        .reduce(ONE, Expression::minus);
  }
}
