package dev.quartet.model.internal.terms;

import dev.quartet.fem.internal.assembly.IntegrationRule;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Quadrature;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.meshing.MeshSpec;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;

/**
 * The element differential method (EDM), a collocation method. At a node inside an element the
 * strong form is imposed. At a node on faces, the normal fluxes through all of them sum to zero.
 * Nothing is integrated.
 */
public final class Collocation {
  private enum Method {
    GALERKIN,
    EDM
  }

  private static final Key<Method> METHOD =
      Key.withDefault(
          "method",
          Types.choice(Method.class),
          "galerkin",
          "edm collocates the strong form, and gives each element a node inside");
  public static final Key<?> KEY = METHOD;

  private static final IntegrationRule INSIDE =
      new IntegrationRule(
          type ->
              Quadrature.at(
                  type.innerNodes().mapToObj(type::referenceNode).toArray(double[][]::new)),
          IntegrationRule.Weight.ONE,
          true);

  private Collocation() {}

  private static boolean isChosen(Section entry) {
    return entry.get(METHOD) == Method.EDM;
  }

  public static MeshSpec.Need need(Section entry) {
    return isChosen(entry) ? MeshSpec.Need.INNER_NODES : MeshSpec.Need.NONE;
  }

  /**
   * Switches to collocation if the entry asks for it, and then refuses the keys that need
   * integrals.
   */
  public static void choose(Section entry, Equations equations, Key<?>... integralOnly) {
    if (!isChosen(entry)) {
      return;
    }
    entry.refuse("needs method: galerkin", integralOnly);
    Mesh mesh = equations.domain().mesh();
    equations
        .domain()
        .elements()
        .mapToObj(mesh::type)
        .distinct()
        .filter(
            type -> type.dimension() < mesh.dimension() || type.innerNodes().findAny().isEmpty())
        .findFirst()
        .ifPresent(
            type -> {
              throw entry
                  .place(METHOD)
                  .error(
                      "needs solid elements with a node inside, which "
                          + type.label()
                          + " is not; use galerkin");
            });
    if (equations.geometry().kinematics().status().isPresent()) {
      throw entry.place(METHOD).error("cannot follow elements that come and go; use galerkin");
    }
    equations.form().useCollocation();
  }

  /**
   * Adds the equations: the strong residual {@code remainder} inside elements, and the balance of
   * {@code flux} on faces.
   */
  public static void addTo(Equations equations, Component unknown, Expression remainder, Vec flux) {
    Calculus calculus = equations.calculus();
    Expression section = equations.materials().section();
    equations.add(
        new WeakForm.Term(
            equations.elements(),
            remainder.minus(flux.dot(calculus.grad(section)).over(section)).times(unknown.test()),
            INSIDE));
    equations.add(
        new WeakForm.Term(
            equations.form().collocationFaces().orElseThrow(),
            flux.dot(calculus.normal()).times(unknown.test()),
            IntegrationRule.COLLOCATED_ON_FACES));
  }
}
