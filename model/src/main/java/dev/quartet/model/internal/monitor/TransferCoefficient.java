package dev.quartet.model.internal.monitor;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.StoredVariable;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.SymmetryAxis;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.advection.AdvectionDiffusion;
import dev.quartet.model.internal.advection.FlowRegion;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.DerivedField;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.Formulation;
import dev.quartet.model.internal.physics.InternalVariables;
import dev.quartet.model.internal.value.Undefined;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Arithmetic;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The heat transfer coefficient at the nodes of a flow's walls, and 0 elsewhere: the flux into the
 * fluid, over the difference between the wall and a reference. The reference is the mean of what
 * enters the fluid, or the fluid's own mean if nothing does.
 */
public final class TransferCoefficient implements InternalVariables {
  public static final String NAME = "heat_transfer_coefficient";
  private static final StoredVariable VALUE = new StoredVariable(NAME, Stored.Per.NODE);

  /** Where the difference is below this share of the largest, the quotient is noise. */
  private static final double NEGLIGIBLE = 1e-3;

  private final Formulation formulation;
  private final AdvectionDiffusion equation;
  private final FlowRegion region;
  private final Place place;
  private @Nullable Function<State, double[]> compiled;

  private TransferCoefficient(
      Formulation formulation, AdvectionDiffusion equation, FlowRegion region, Place place) {
    this.formulation = formulation;
    this.equation = equation;
    this.region = region;
    this.place = place;
  }

  /** It is written to the results if the fluid has both walls and openings. */
  public static void define(Equations equations, AdvectionDiffusion equation) {
    Place place = equations.context().place();
    Optional<FlowRegion> flow =
        equation.advectingVelocity().region().filter(region -> walls(region).length > 0);
    equations
        .variables()
        .define(
            NAME,
            flow.isPresent()
                ? VALUE.of()
                : Undefined.because(
                    place, "has no " + NAME + " without a flow that has walls; leave that out"));
    flow.ifPresent(
        region -> {
          equations.addInternalVariables(
              formulation -> new TransferCoefficient(formulation, equation, region, place));
          if (region.openings().findAny().isPresent()) {
            equations.outputs().addField(NAME, VALUE.of());
          }
        });
  }

  private static int[] walls(FlowRegion region) {
    Set<Integer> open = region.openings().boxed().collect(Collectors.toSet());
    return region.faces().filter(face -> !open.contains(face)).toArray();
  }

  @Override
  public Map<String, Doubles> outputValues(State state, Predicate<Stored> wanted) {
    if (!wanted.test(VALUE)) {
      return Map.of();
    }
    if (compiled == null) {
      compiled = compile();
    }
    return Map.of(VALUE.key(), Doubles.adopt(compiled.apply(state)));
  }

  private Function<State, double[]> compile() {
    AssemblyContext context = formulation.assemblyContext();
    int[] faces =
        Arrays.stream(walls(region))
            .filter(
                face ->
                    !(context.calculus().axisymmetric()
                        && SymmetryAxis.contains(context.mesh(), face)))
            .toArray();
    if (faces.length == 0) {
      return state -> new double[context.mesh().nodeCount()];
    }
    Space surface = Space.onFaces(formulation.domain(), faces);
    Function<State, double[]> flux = flux(faces, surface);
    Samples onWall =
        new Samples(
            context, Cells.faces(Arrays.stream(faces)), PointSet.NODES, equation.unknown().value());
    ToDoubleFunction<State> reference = reference();
    return state -> {
      double level = reference.applyAsDouble(state);
      double[] differences =
          Arrays.stream(onWall.atNodes(state, surface)).map(value -> value - level).toArray();
      double least = NEGLIGIBLE * Arrays.stream(differences).map(Math::abs).max().orElse(0);
      double[] fluxes = flux.apply(state);
      double[] values = new double[context.mesh().nodeCount()];
      for (int i = 0; i < differences.length; i++) {
        values[surface.node(i)] = Math.abs(differences[i]) > least ? fluxes[i] / differences[i] : 0;
      }
      return values;
    };
  }

  /** From the discrete balance. That cannot tell the fluid's share of a source on an inner wall. */
  private Function<State, double[]> flux(int[] faces, Space surface) {
    Domain whole = formulation.domain();
    Balance balance = formulation.balance(equation.unknown());
    int[] shared = whole.touching(Arrays.stream(faces)).toArray();
    boolean hasInnerCondition =
        IntStream.concat(
                balance.constrainedFaces(),
                balance.fluxConditions().stream()
                    .flatMapToInt(condition -> condition.faces().faces()))
            .anyMatch(face -> !Faces.isNode(face) && !whole.isOuter(face));
    if (hasInnerCondition || !balance.nonlocalTerms().isEmpty() || !formulation.presence().is(1)) {
      Samples gradient =
          new Samples(
              formulation.assemblyContext(),
              Cells.faces(Arrays.stream(faces)),
              PointSet.NODES,
              balance.conduction().dot(formulation.assemblyContext().calculus().normal()));
      return state -> gradient.atNodes(state, surface);
    }
    BitSet inside = new BitSet();
    region.domain().regions().forEach(inside::set);
    DerivedField density =
        new BoundaryFlow(
                formulation,
                balance,
                shared,
                Optional.of(inside)
                    .filter(regions -> !Arrays.stream(faces).allMatch(whole::isOuter)),
                place)
            .density(NAME);
    return state -> {
      double[] values = density.values().apply(state);
      return IntStream.range(0, surface.size())
          .mapToDouble(i -> values[density.field().space().indexAt(surface.node(i))])
          .toArray();
    };
  }

  private ToDoubleFunction<State> reference() {
    AssemblyContext context = formulation.assemblyContext();
    Expression value = equation.value();
    Expression entering =
        Arithmetic.MAX.of(equation.advectingVelocity().inflow(context.calculus()), Expression.ZERO);
    Expression speed = equation.advectingVelocity().provided().length();
    Integrals inflow =
        new Integrals(
            context,
            Cells.faces(region.openings()),
            PointSet.GAUSS,
            entering.times(value),
            entering,
            speed);
    Integrals fluid =
        new Integrals(
            context,
            Cells.elements(region.domain().elements()),
            PointSet.GAUSS,
            value,
            Expression.ONE);
    return state -> {
      double[] sums = inflow.at(state);
      sums = sums[1] > NEGLIGIBLE * sums[2] ? sums : fluid.at(state);
      return sums[0] / sums[1];
    };
  }
}
