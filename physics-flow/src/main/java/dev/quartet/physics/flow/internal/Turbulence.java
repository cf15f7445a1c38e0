package dev.quartet.physics.flow.internal;

import static dev.quartet.model.internal.value.MathFunction.EXP;
import static dev.quartet.model.internal.value.MathFunction.TANH;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.LOG;
import static dev.quartet.numerics.internal.symbolic.Arithmetic.MAX;
import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static dev.quartet.numerics.internal.symbolic.Expression.ZERO;
import static dev.quartet.numerics.internal.symbolic.Expression.constant;
import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.advection.SupgParameter;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.NamedParts;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.FormTerms;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.terms.Periodic;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Tensor;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The transport equations of the {@link Sst} model. The unknowns are the logarithms of k and ω, so
 * both stay positive. For either logarithm c, with the source s of the quantity divided by it:
 *
 * <pre>dc/dt + u · grad c = div(Γ grad c) + Γ |grad c|² + s</pre>
 */
final class Turbulence {
  /** The choices of the key. */
  enum Model {
    NONE,
    SST
  }

  static final Key<Model> KEY =
      Key.withDefault(
          "turbulence",
          Types.choice(Model.class),
          "none",
          "sst is Menter's k-omega model, with a wall law for any y+");

  private static final String K = "turbulent_kinetic_energy";
  private static final String OMEGA = "specific_dissipation_rate";
  private static final String EDDY_VISCOSITY = "eddy_viscosity";
  private static final String WALL_DISTANCE = "wall_distance";
  static final List<String> VARIABLES = List.of(K, OMEGA, EDDY_VISCOSITY, WALL_DISTANCE);

  /**
   * Where a logarithm changes by Δ between nodes, the flux should go as e^Δ - 1. The equation gives
   * Δ + Δ²/2, which is not monotone. Diffusion is raised by this multiple of Δ², the least that
   * makes it so.
   */
  private static final double STEEPNESS = 1.0 / 12;

  /** The term in |grad c|² is limited by this multiple of Δ², so that it cannot raise a maximum. */
  private static final double SOURCE_LIMITER = 0.25;

  /** The height of the cells at the walls may be this share of the largest wall distance. */
  private static final double THICKEST = 0.15;

  private final Equations equations;
  private final MomentumCoefficients medium;
  private final WallDistance walls;
  private final Sst model;
  private final Vec velocity;

  /** Of the elements. Their metric is for the spacing of all nodes, and not of the corners. */
  private final int order;

  private final Component logK;
  private final Component logOmega;
  private final List<WeakForm.Term> wallStresses = new ArrayList<>();
  private final Map<Integer, Vec> wallVelocities = new TreeMap<>();

  Turbulence(Equations equations, Section flow, MomentumCoefficients medium) {
    this.equations = equations;
    this.medium = medium;
    equations.solver().useLocalPseudoTime();
    Domain domain = equations.domain();
    walls =
        new WallDistance(
            domain, Walls.of(flow, domain, equations.calculus().axisymmetric()), domain);
    model = closure(medium, walls, equations.form()::lagged);
    order = Flow.order(domain);
    velocity = equations.fields().get(StandardFields.VELOCITY).vector();
    logK = equations.fields().get(Sst.LOG_K).scalar();
    logOmega = equations.fields().get(Sst.LOG_OMEGA).scalar();
  }

  static boolean isChosen(Section flow) {
    return flow.get(KEY) == Model.SST;
  }

  /** They are linear between the corners, whatever the order of the velocity. */
  static Stream<FieldDeclaration> fields(Section flow) {
    return Stream.of(Sst.LOG_K, Sst.LOG_OMEGA)
        .filter(name -> isChosen(flow))
        .map(
            name -> new FieldDeclaration(name, false, Segment.Kind.LOGARITHM, Space::linear, ZERO));
  }

  /** In terms of variables, so that any subsystem can use it. */
  static Sst closure(
      MomentumCoefficients medium, WallDistance walls, UnaryOperator<Expression> lagged) {
    Calculus calculus = medium.calculus();
    Expression logOmega = medium.variable(Sst.LOG_OMEGA);
    Expression stretching = walls.stretching(calculus);
    Expression strainRate = medium.variable(Rheology.SHEAR_RATE).times(stretching);
    if (EqualOrderStabilisation.isNeeded(walls.flow())) {
      // A linear element has one strain rate. In a logarithmic layer it varies as ω does; tanh
      // bounds that at a front.
      strainRate =
          strainRate.times(
              lagged.apply(
                  EXP.of(
                      TANH.of(
                          calculus
                              .grad(logOmega)
                              .dot(calculus.position().minus(walls.cellCentre()))))));
    }
    return new Sst(
        calculus,
        medium.variable(Sst.LOG_K),
        logOmega,
        strainRate,
        medium.kinematicViscosity(),
        walls.modelledDistance(),
        stretching,
        lagged);
  }

  WallDistance wallDistance() {
    return walls;
  }

  /** The magnitude of the shear stress on each group of walls. */
  List<WeakForm.Term> wallStresses() {
    return List.copyOf(wallStresses);
  }

  /** The dynamic one. */
  private Expression eddyViscosity() {
    return medium.density().times(model.eddyViscosity());
  }

  /** What the momentum equation adds to the molecular viscosity. */
  Expression addedViscosity() {
    return medium
        .density()
        .times(
            model
                .viscosity()
                .plus(model.eddyViscosity())
                .times(model.stretching())
                .minus(model.viscosity()));
  }

  /** The whole kinematic viscosity, without the limiter of the eddy viscosity. */
  Expression smoothViscosity() {
    return model.viscosity().plus(model.k().over(model.omega()));
  }

  /** Records a wall. A later call for the same face overrides this one. */
  void setWallVelocity(int[] faces, Vec value) {
    Arrays.stream(faces).forEach(face -> wallVelocities.put(face, value));
  }

  /**
   * Adds the equations, once all walls are recorded.
   *
   * @param buoyancy g · grad of the relative loss of density; positive where the layers are
   *     unstable
   */
  void addEquations(
      Section flow, List<Periodic> pairs, Expression buoyancy, Expression initialSpeed) {
    Expression byBuoyancy =
        buoyancy.times(model.eddyViscosity()).over(medium.turbulentPrandtl().times(model.k()));
    FormTerms form = equations.form();
    Expression gain = model.production().plus(form.lagged(byBuoyancy));
    // Picard's matrix lacks that more k lowers the strain rate, and so the production. Without this
    // damping k would oscillate.
    Expression damping = LocalPseudoTime.damping(logK, Scalar.PICARD.of().times(gain.abs()));
    transport(logK, form.lagged(model.diffusivityOfK()), gain, model.dissipation().plus(damping));
    transport(
        logOmega,
        form.lagged(model.diffusivityOfOmega()),
        model.productionOfOmega().plus(form.lagged(model.crossDiffusion())),
        model.dissipationOfOmega());
    wallVelocities.keySet().stream()
        .collect(
            Collectors.groupingBy(
                face -> requireNonNull(wallVelocities.get(face)),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach((value, faces) -> addWall(faces.stream().mapToInt(face -> face).toArray(), value));
    TurbulentInflow inflow = new TurbulentInflow(equations, walls, model);
    flow.all(FlowBoundaryKeys.KEY).stream()
        .filter(FlowBoundaryKeys::mayBeOpen)
        .forEach(entry -> addOpening(entry, inflow));
    pairs.forEach(
        pair -> Stream.of(logK, logOmega).forEach(unknown -> pair.repeat(unknown.field())));
    TurbulentInflow.Logarithms initial = inflow.initial(initialSpeed);
    equations.fields().setInitial(logK, initial.logK());
    equations.fields().setInitial(logOmega, initial.logOmega());
    warnOfThickCells(flow);
    Map<String, Expression> outputs =
        Map.of(
            K,
            model.k(),
            OMEGA,
            model.omega(),
            EDDY_VISCOSITY,
            eddyViscosity(),
            WALL_DISTANCE,
            walls.distance());
    for (String name : VARIABLES) {
      equations.variables().define(name, requireNonNull(outputs.get(name)));
      equations.outputs().addField(name, requireNonNull(outputs.get(name)));
    }
  }

  private void warnOfThickCells(Section flow) {
    if (wallVelocities.isEmpty()) {
      return;
    }
    double[] sums =
        new Integrals(
                equations.geometry().undeformed(),
                Cells.faces(Arrays.stream(walls.walls())),
                PointSet.GAUSS,
                walls.cellHeight(),
                ONE)
            .at(State.steady(Doubles.adopt(), Map.of()));
    double share = sums[0] / sums[1] / walls.largest();
    if (share > THICKEST) {
      equations
          .input()
          .warn(
              flow.place(KEY),
              "the cells at the walls reach "
                  + Math.round(100 * share)
                  + "% of the way to the middle of the flow, which is too far for the wall law."
                  + " Friction and heat transfer may be off by 20% or more; make these cells"
                  + " thinner");
    }
  }

  private void transport(
      Component unknown, Expression ownDiffusivity, Expression gain, Expression loss) {
    Calculus calculus = equations.calculus();
    Expression diffusivity = ownDiffusivity.times(model.stretching().squared());
    Vec gradient = calculus.grad(unknown.value());
    Vec testGradient = calculus.grad(unknown.test());

    Expression squaredChange =
        gradient.dot(calculus.metric().inverse().dot(gradient)).times(4.0 * order * order);
    Vec carrier = velocity.map(equations.form()::lagged);
    Expression advection = carrier.dot(gradient);
    Vec upstream =
        new SupgParameter(calculus, carrier)
            .asNeeded(Tensor.identity(velocity.size()).times(diffusivity), ONE)
            .times(constant(order));
    Expression rate =
        LocalPseudoTime.crossingRate(equations)
            .plus(gain.abs())
            .plus(model.omega().times(Sst.BETA_STAR));
    Expression source =
        diffusivity
            .times(gradient.dot(gradient))
            .over(ONE.plus(squaredChange.times(SOURCE_LIMITER)).sqrt());
    Expression form =
        Calculus.rate(unknown)
            .plus(advection)
            .plus(loss)
            .minus(gain)
            .minus(source)
            .plus(LocalPseudoTime.term(unknown, rate))
            .times(unknown.test())
            .plus(
                diffusivity
                    .times(ONE.plus(squaredChange.times(STEEPNESS)))
                    .times(gradient.dot(testGradient)))
            .plus(upstream.dot(testGradient).times(advection));
    equations.add(
        new WeakForm.Term(
            equations.elements(),
            form.over(model.stretching()),
            IntegrationRule.at(PointSet.NEAR_CORNERS)));
  }

  /** No k crosses a wall. */
  private void addWall(int[] faces, Vec wallVelocity) {
    Vec relative = velocity.minus(wallVelocity);
    Expression offset = walls.cellHeight().times(WallLaw.OFFSET);
    Expression laminarStress = model.viscosity().times(relative.length()).over(offset);
    WallLaw law =
        new WallLaw(offset, model.viscosity(), WallLaw.velocityScale(laminarStress, model.k()));
    Vec normal = equations.calculus().normal();
    Vec stress =
        relative
            .minus(normal.times(relative.dot(normal)))
            .times(medium.density().times(law.friction()));
    wallStresses.add(new WeakForm.Term(Cells.faces(Arrays.stream(faces)), stress.length()));
    Field field = equations.fields().get(StandardFields.VELOCITY);
    for (int axis = 0; axis < stress.size(); axis++) {
      equations
          .boundaries()
          .balance(field.component(axis))
          .addFlux(faces, stress.get(axis).negated());
    }
    equations.boundaries().balance(logOmega).addDirichlet(faces, LOG.of(law.omega()));
  }

  /** The values enter with the fluid, as a flux, so this serves an outlet with backflow too. */
  private void addOpening(Section entry, TurbulentInflow inflow) {
    Expression inward = MAX.of(velocity.dot(equations.calculus().normal()).negated(), ZERO);
    for (Name name : entry.get(BoundaryKeys.WHERE)) {
      int[] faces =
          Arrays.stream(NamedParts.faces(equations.domain(), List.of(name)))
              .filter(
                  face ->
                      !Faces.isNode(face)
                          && equations.domain().isOuter(face)
                          && !wallVelocities.containsKey(face))
              .toArray();
      if (faces.length > 0) {
        TurbulentInflow.Logarithms entering = inflow.at(entry, faces, velocity);
        equations
            .boundaries()
            .balance(logK)
            .addFlux(faces, inward.times(entering.logK().minus(logK.value())));
        equations
            .boundaries()
            .balance(logOmega)
            .addFlux(faces, inward.times(entering.logOmega().minus(logOmega.value())));
      }
    }
  }
}
