package dev.quartet.verification;

import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.physics.Balance;
import dev.quartet.model.internal.physics.BoundaryKeys;
import dev.quartet.model.internal.physics.Equations;
import dev.quartet.model.internal.physics.FieldDeclaration;
import dev.quartet.model.internal.physics.Physics;
import dev.quartet.model.internal.value.Values;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Vec;
import java.util.List;

/** Diffusion of one scalar φ with a source f: ∂φ/∂t = div(k grad φ) + f. */
public final class ScalarDiffusion implements Physics {
  // Each key is declared once. Parsing, error messages and the reference follow from it.
  private static final Key<Expression> DIFFUSIVITY =
      Key.required("diffusivity", Values.POSITIVE, "k");
  private static final Key<Expression> SOURCE =
      Key.withDefault("source", Values.ANY, "0", "f, per volume and time");
  private static final Key<Expression> VALUE =
      Key.optional("value", Values.ANY, "a Dirichlet condition on phi");
  private static final Key<List<Section>> BOUNDARIES =
      BoundaryKeys.key("faces without an entry have no flux", VALUE);

  @Override
  public String name() {
    return "diffusion";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(DIFFUSIVITY, SOURCE, BOUNDARIES);
  }

  @Override
  public List<FieldDeclaration> declareFields(Section entry) {
    return List.of(FieldDeclaration.scalar("phi"));
  }

  @Override
  public void formulate(Section entry, Equations equations) {
    Calculus calculus = equations.calculus();
    Component phi = equations.fields().get("phi").scalar();
    Expression test = phi.test();
    Vec flux = calculus.grad(phi.value()).times(entry.get(DIFFUSIVITY).negated());

    // The weak form. The Jacobian is derived from it, and the rate is 0 in a steady stage.
    equations.add(Calculus.rate(phi).minus(entry.get(SOURCE)).times(test));
    equations.add(flux.dot(calculus.grad(test)).negated());

    // A Dirichlet condition on the faces that each entry names.
    Balance conditions = equations.boundaries().balance(phi);
    equations
        .input()
        .forEachBoundary(
            entry.all(BOUNDARIES),
            (boundary, faces) -> conditions.addDirichlet(faces, boundary.get(VALUE)));

    // A derived field for the result files.
    equations.outputs().addField("diffusive_flux", flux);
  }
}
