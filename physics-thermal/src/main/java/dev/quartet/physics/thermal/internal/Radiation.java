package dev.quartet.physics.thermal.internal;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.value.Variable;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Grey, diffuse exchange in enclosures. On each face, with radiosity J and irradiation G:
 *
 * <pre>J = ε σ T⁴ + (1 - ε) G, G = F J + what the surroundings send</pre>
 *
 * The heat equation gets the flux ε (G - σ T⁴) with its own T, so its Jacobian always has the
 * derivative of the emission.
 */
public final class Radiation implements Physics {
  private static final String RADIOSITY = "radiosity";
  private static final String IRRADIATION = "irradiation";

  private static final Key<List<Section>> ENCLOSURES =
      Key.required(
          "enclosures",
          EnclosureKeys.TYPE.list().then(Types::notEmpty),
          "each with where or region");

  @Override
  public String name() {
    return "radiation";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(ENCLOSURES);
  }

  @Override
  public List<Key<?>> materialKeys() {
    return List.of(Emission.OF_MATERIAL);
  }

  @Override
  public Optional<Key<?>> leadingProperty() {
    return Optional.of(Heat.CONDUCTIVITY);
  }

  @Override
  public Optional<String> actsOn() {
    return Optional.of(StandardFields.TEMPERATURE);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return List.of();
  }

  @Override
  public List<String> variables(Section entry, Collection<Section> materials) {
    return List.of(RADIOSITY, IRRADIATION);
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    equations.geometry().followMaterial();
    boolean mayErode = equations.geometry().kinematics().status().isPresent();
    List<Enclosure> enclosures = new ArrayList<>();
    equations
        .input()
        .forEach(
            entry.get(ENCLOSURES), keys -> enclosures.add(enclosure(keys, equations, mayErode)));
    int[] faces =
        enclosures.stream()
            .flatMapToInt(enclosure -> Arrays.stream(enclosure.faces()))
            .sorted()
            .distinct()
            .toArray();
    if (equations.context().solvedHere()) {
      equations.context().activity().accept("computing view factors");
      equations.input().forEach(enclosures, Enclosure::prepare);
      requireApart(enclosures, equations.domain());
      equations
          .outputs()
          .addFigure(
              "view_factor_error",
              enclosures.stream().mapToDouble(Enclosure::error).max().orElseThrow());
    }
    Space space = Space.perFace(equations.domain(), faces);
    Field radiosity = equations.fields().add(new Field(RADIOSITY, space, 1), true);
    Field irradiation = equations.fields().add(new Field(IRRADIATION, space, 1), true);
    List<Field> onWalls = List.of(radiosity, irradiation);
    onWalls.forEach(field -> equations.variables().define(field.name(), field.scalar().value()));
    Optional<Field> exposure =
        Optional.of(new Field("exposure", space, 1))
            .filter(field -> mayErode)
            .map(field -> equations.fields().add(field, false));
    Expression given = irradiation.scalar().value();
    // A face that may come to belong to several enclosures has the emissivity of the first.
    Set<Integer> stated = new HashSet<>();
    for (Enclosure enclosure : enclosures) {
      Section keys = enclosure.keys();
      int[] own = Arrays.stream(enclosure.faces()).filter(stated::add).toArray();
      Expression emissivity =
          keys.find(EnclosureKeys.EMISSIVITY)
              .orElseGet(
                  () ->
                      equations
                          .materials()
                          .get(Emission.OF_MATERIAL, "an enclosure with none of its own"));
      Expression net =
          emissivity.times(
              given.minus(
                  Emission.blackBody(
                      new Variable("T", keys.place()).of(),
                      keys.place(),
                      equations.context().constants())));
      equations
          .form()
          .addInAllElements(
              new WeakForm.Term(
                  Cells.faces(Arrays.stream(own)),
                  radiosity
                      .scalar()
                      .value()
                      .minus(given.minus(net))
                      .times(radiosity.scalar().test())));
      Expression absorbed = exposure.map(field -> field.scalar().value()).orElse(ONE).times(net);
      equations
          .boundaries()
          .supplyTo(
              own,
              absorbed,
              keys.find(EnclosureKeys.AMBIENT),
              (heat, walls) -> {
                CrossedWalls.check(heat, keys, walls, absorbed, irradiation);
                onWalls.stream()
                    .filter(field -> walls.length > 0)
                    .forEach(
                        field -> heat.variables().define(field.name(), field.scalar().value()));
              });
    }
    equations
        .form()
        .addMatrixFree(
            new RadiosityOperator(equations, enclosures, radiosity, irradiation, exposure));
  }

  private static Enclosure enclosure(Section keys, Equations equations, boolean mayErode) {
    boolean axisymmetric = equations.calculus().axisymmetric();
    Optional<Domain> outline = equations.context().outline();
    if (outline.isPresent() && mayErode) {
      throw keys.place()
          .error(
              "a mesh of the radiation's own cannot follow elements that come and go; remove that"
                  + " mesh");
    }
    EnclosureSurface walls =
        new EnclosureSurface(keys, outline.orElse(equations.domain()), axisymmetric);
    Faceting faceting =
        outline.isPresent()
            ? new CoarseFacets(walls, equations.domain(), axisymmetric, keys)
            : new MeshFaceFacets(walls, mayErode, axisymmetric);
    if (equations.domain().mesh().dimension() == 2) {
      requireOneDepth(faceting.faces(), equations, keys.place());
    }
    return new Enclosure(
        keys, faceting, equations.domain().mesh(), axisymmetric, equations.context().workers());
  }

  /**
   * View factors in two dimensions ignore thickness, so unequal thicknesses would not conserve
   * heat.
   */
  private static void requireOneDepth(int[] faces, Equations equations, Place place) {
    Samples.Range depths =
        new Samples(
                equations.geometry().undeformed(),
                Cells.faces(Arrays.stream(faces).filter(face -> !Faces.isFrontOrBack(face))),
                PointSet.NODES,
                equations.materials().section())
            .range(State.steady(Doubles.adopt(), Map.of()));
    boolean hasBars = Arrays.stream(faces).anyMatch(Faces::isFrontOrBack);
    double least = hasBars ? Math.min(1, depths.min()) : depths.min();
    double most = hasBars ? Math.max(1, depths.max()) : depths.max();
    if (most > least * (1 + 1e-9)) {
      throw place.error(
          "its walls reach from "
              + Numbers.brief(least)
              + " to "
              + Numbers.brief(most)
              + " out of the plane; give them one thickness, which must be 1 if some are bars, or"
              + " use a 3D mesh");
    }
  }

  private static void requireApart(List<Enclosure> enclosures, Domain domain) {
    Set<Integer> taken = new HashSet<>();
    for (Enclosure enclosure : enclosures) {
      int[] faces = enclosure.faces();
      double[] exposure = enclosure.exposure();
      IntStream.range(0, faces.length)
          .filter(i -> exposure[i] > 0 && !taken.add(faces[i]))
          .findFirst()
          .ifPresent(
              i -> {
                throw enclosure
                    .keys()
                    .place()
                    .error(
                        "the face at "
                            + Points.describe(domain.mesh().faceCell(faces[i]).centre())
                            + " is in an earlier enclosure too; list each face once");
              });
    }
  }
}
