package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * What ties down the level of a diffusing field. A steady problem without it has no answer, and a
 * steady solve starts best from it.
 */
final class Level {
  private final Equations equations;
  private final Component unknown;
  private final List<WeakForm.Term> targets = new ArrayList<>();

  Level(Equations equations, Component unknown) {
    this.equations = equations;
    this.unknown = unknown;
  }

  void drawnTo(int[] faces, Expression value) {
    targets.add(new WeakForm.Term(Cells.faces(Arrays.stream(faces)), value));
  }

  void settle(Expression source, Place place, String remedy) {
    if (equations.context().hasSteadyStage()) {
      requireAnchors(source, place, remedy);
      equations.guess(
          unknown,
          targets.stream()
              .filter(target -> !equations.dependsOnFields(target.form(), target.cells()))
              .toList());
    }
  }

  private void requireAnchors(Expression source, Place place, String remedy) {
    Space space = unknown.space();
    Mesh mesh = space.mesh();
    int[] pieces = space.pieces();
    BitSet anchored = new BitSet();
    IntConsumer anchor = element -> anchored.set(pieces[space.index(element, 0)]);
    Balance balance = equations.balance(unknown);
    balance.constrainedFaces().map(Faces::element).forEach(anchor);
    for (Balance.Supply supply : balance.supplies()) {
      responsive(supply.inflow(), supply.faces()).forEach(anchor);
    }
    responsive(source, equations.elements()).forEach(anchor);
    OptionalInt adrift =
        equations
            .domain()
            .elements()
            .filter(element -> !anchored.get(pieces[space.index(element, 0)]))
            .findFirst();
    if (adrift.isPresent()) {
      int element = adrift.getAsInt();
      throw place.error(
          "nothing sets the level of "
              + unknown.field().name()
              + " in the body around "
              + Points.describe(mesh.cell(element).centre())
              + " (region "
              + mesh.regions().get(mesh.region(element)).name()
              + "), so there is no single steady state; "
              + remedy
              + ", or solve in time");
    }
  }

  /** The elements of those cells on which a supply responds to the fields. */
  private IntStream responsive(Expression supply, Cells cells) {
    Mesh mesh = unknown.space().mesh();
    BitSet regions = new BitSet();
    cells
        .regions(mesh)
        .filter(
            region -> !equations.scope().bind(supply, region).symbols(FieldValue.class).isEmpty())
        .forEach(regions::set);
    return cells.elements().filter(element -> regions.get(mesh.region(element)));
  }
}
