package dev.quartet.model.internal.inspection;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static dev.quartet.numerics.internal.symbolic.Expression.select;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.form.Annotation;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.resolution.QuadratureError;
import dev.quartet.model.internal.resolution.SpatialFunction;
import dev.quartet.model.internal.subsystem.Budget;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.MovingSource;
import dev.quartet.model.internal.subsystem.SwitchSearch;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Computable;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Operation;
import dev.quartet.numerics.internal.symbolic.Rewriter;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Warns of a source or boundary flux that changes too quickly in space for the Gauss points. */
public final class NarrowSources {
  /** The number of times at which a moving source is examined. */
  private static final int TIMES = 12;

  /** Below this share of its strength, a moving source adds less than the quadrature tolerates. */
  private static final double TAIL = 0.01;

  /** A product of sums is expanded to at most this many terms. */
  private static final int MOST_TERMS = 8;

  private final Equations equations;
  private final Map<Scalar, Double> parameters;
  private final double start;
  private final double end;
  private final List<MovingSource> moving = new ArrayList<>();

  private NarrowSources(Equations equations, Interval start, double end) {
    this.equations = equations;
    parameters = start.parameters();
    this.start = start.end();
    this.end = end;
  }

  /**
   * Takes finished equations, and the time that the run ends at. Returns the sources that move,
   * which the steps must resolve too.
   */
  public static List<MovingSource> check(Equations equations, Interval start, double end) {
    NarrowSources sources = new NarrowSources(equations, start, end);
    equations.boundaries().balances().stream()
        .filter(balance -> equations.boundaries().isDiffusing(balance.unknown()))
        .forEach(sources::check);
    return List.copyOf(sources.moving);
  }

  private void check(Balance balance) {
    String field = balance.unknown().name();
    boolean heat = field.equals(StandardFields.TEMPERATURE);
    Mesh mesh = equations.domain().mesh();
    for (WeakForm.Term source :
        balance.budgetTerms().getOrDefault(Budget.Item.GENERATED, List.of())) {
      check(
          source.cells(),
          source.form(),
          region ->
              (heat ? "the heat_source" : "the source of " + field)
                  + " in the region "
                  + mesh.regions().get(region).name());
    }
    for (Balance.FluxCondition fluxCondition : balance.fluxConditions()) {
      String where =
          fluxCondition
              .faces()
              .faces()
              .boxed()
              .findFirst()
              .map(balance::nameOf)
              .orElse("the boundary");
      check(
          fluxCondition.faces(),
          fluxCondition.inflow(),
          region -> (heat ? "the heat_flux" : "the flux of " + field) + " on " + where);
    }
  }

  /** Regions that have the same formula are examined together, since their errors may cancel. */
  private void check(Cells cells, Expression form, IntFunction<String> subject) {
    Mesh mesh = equations.domain().mesh();
    Map<Expression, BitSet> regions = new LinkedHashMap<>();
    cells
        .regions(mesh)
        .forEach(
            region -> {
              Expression bound = inCoordinates(equations.variables().bind(form, region));
              if (variesInSpace(bound)) {
                profiles(bound).stream()
                    .filter(NarrowSources::variesInSpace)
                    .forEach(
                        profile ->
                            regions.computeIfAbsent(profile, key -> new BitSet()).set(region));
              }
            });
    boolean warned = false;
    for (Map.Entry<Expression, BitSet> entry : regions.entrySet()) {
      PointSet points =
          equations.form().isCollocated() ? PointSet.GAUSS : equations.context().gauss();
      QuadratureError error =
          new QuadratureError(
              mesh,
              cells.where(element -> entry.getValue().get(mesh.region(element))),
              points,
              equations.calculus().axisymmetric());
      Expression profile = entry.getKey();
      String name = subject.apply(entry.getValue().nextSetBit(0));
      Optional<MovingSource> source =
          end > start && profile.symbols(Scalar.class).contains(Scalar.TIME)
              ? Optional.of(
                  new MovingSource(name, profile, error.samplePoints(MovingSource.MOST_POINTS)))
              : Optional.empty();
      source.ifPresent(moving::add);
      warned = warned || warnOf(profile, error, name, source);
    }
  }

  /** Whether a moving source is off the mesh, so that only its steep tail is on it. */
  private boolean isTail(MovingSource source, double largest) {
    return largest < TAIL * source.variation(start, end, parameters);
  }

  private boolean warnOf(
      Expression profile, QuadratureError error, String subject, Optional<MovingSource> source) {
    boolean moves = source.isPresent();
    for (int i = 1; i <= (moves ? TIMES : 1); i++) {
      double time = start + (end - start) * (i * SwitchSearch.GOLDEN % 1);
      Expression now =
          profile.substitute(
              symbol ->
                  symbol instanceof Scalar scalar
                      ? constant(parameters.getOrDefault(scalar, time))
                      : symbol.of());
      SpatialFunction function = new SpatialFunction(now);
      Optional<QuadratureError.Finding> finding = error.of(function);
      if (finding.isPresent()
          && !(moves && isTail(source.orElseThrow(), error.largest(function)))) {
        equations
            .input()
            .warn(
                equations.context().place(),
                subject
                    + " is narrower or steeper than the mesh resolves near "
                    + Points.describe(finding.get().where().toArray())
                    + (moves ? " at t = " + Numbers.rounded(time, 3) : "")
                    + ": the Gauss points see about "
                    + Math.round(100 * finding.get().seen())
                    + "% of it"
                    + (moves ? " at that instant" : "")
                    + "; refine the mesh there, or raise quadrature");
        return true;
      }
    }
    return false;
  }

  private Expression inCoordinates(Expression form) {
    List<Expression> position = equations.calculus().position().components();
    return new Rewriter(
            (operation, operands) -> {
              Expression node =
                  operation instanceof Annotation ? operands[0] : operation.of(operands);
              return position.contains(node)
                  ? new SpatialFunction.Coordinate(position.indexOf(node)).of()
                  : node;
            })
        .apply(form);
  }

  /**
   * Splits a form into a sum of functions of position and time, each times a factor that is uniform
   * or depends on the solution. Returns those functions.
   */
  private List<Expression> profiles(Expression form) {
    Operation operation = form.operation();
    if (form.is(0)) {
      return List.of();
    } else if (!variesInSpace(form)) {
      return List.of(ONE);
    } else if (operation == Arithmetic.MULTIPLY) {
      return products(profiles(form.operand(0)), profiles(form.operand(1)));
    } else if (operation == Arithmetic.DIVIDE) {
      return products(
          profiles(form.operand(0)),
          List.of(isProfile(form.operand(1)) ? ONE.over(form.operand(1)) : ONE));
    } else if (operation == Arithmetic.SELECT) {
      return profilesOfChoice(form);
    } else if (isKnown(form)) {
      return List.of(form);
    } else if (operation == Arithmetic.ADD || operation == Arithmetic.SUBTRACT) {
      return together(profiles(form.operand(0)), profiles(form.operand(1)));
    }
    return List.of(ONE);
  }

  private List<Expression> profilesOfChoice(Expression form) {
    Expression condition = form.operand(0);
    List<Expression> then = profiles(form.operand(1));
    List<Expression> otherwise = profiles(form.operand(2));
    if (otherwise.isEmpty()) {
      // The condition is a factor, and may itself have one in time, as a short pulse does.
      return profiles(condition).stream()
          .flatMap(where -> then.stream().map(each -> select(where, each, ZERO)))
          .limit(MOST_TERMS)
          .toList();
    } else if (!isProfile(condition)) {
      return together(then, otherwise);
    }
    return isKnown(form)
        ? List.of(form)
        : together(
            then.stream().map(each -> select(condition, each, ZERO)).toList(),
            otherwise.stream().map(each -> select(condition, ZERO, each)).toList());
  }

  private boolean isProfile(Expression form) {
    return variesInSpace(form) && isKnown(form);
  }

  private static List<Expression> products(List<Expression> first, List<Expression> second) {
    return first.stream()
        .flatMap(left -> second.stream().map(left::times))
        .limit(MOST_TERMS)
        .toList();
  }

  private static List<Expression> together(List<Expression> first, List<Expression> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().limit(MOST_TERMS).toList();
  }

  private static boolean variesInSpace(Expression form) {
    return !form.symbols(SpatialFunction.Coordinate.class).isEmpty();
  }

  /** Whether it can be evaluated before the solve. */
  private boolean isKnown(Expression form) {
    return form.find(Operation.class).stream()
        .allMatch(
            node ->
                node.isConstant()
                    || node.operation() instanceof Computable
                    || node.operation() instanceof SpatialFunction.Coordinate
                    || (node.operation() instanceof Scalar scalar
                        && (scalar.equals(Scalar.TIME) || parameters.containsKey(scalar))));
  }
}
