package dev.quartet.model.internal.physics;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.Samples;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.mesh.Faces;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.model.internal.input.Place;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What ties down the level of a diffusing field in each connected body. A steady problem without it
 * has no answer, and a steady solve starts best from it.
 */
public final class NullSpace {
  private final Equations equations;
  private final Component unknown;
  private final Expression source;
  private final Place place;
  private final String remedy;
  private final List<WeakForm.Term> targets = new ArrayList<>();
  private final List<WeakForm.Term> inlets = new ArrayList<>();
  private final List<int[]> ties = new ArrayList<>();
  private final BitSet anchored = new BitSet();
  private int @Nullable [] pieces;
  private NullSpace model = this;
  private boolean isAmount;
  private boolean neededInTime;

  public NullSpace(
      Equations equations, Component unknown, Expression source, Place place, String remedy) {
    this.equations = equations;
    this.unknown = unknown;
    this.source = source;
    this.place = place;
    this.remedy = remedy;
  }

  /** Notes a value that a boundary draws the field towards. */
  public void drawnTo(int[] faces, Expression value) {
    targets.add(new WeakForm.Term(Cells.faces(Arrays.stream(faces)), value));
  }

  /** Notes a value that a velocity brings in, which sets the level of the bodies that it enters. */
  public void fedBy(int[] faces, Expression value) {
    drawnTo(faces, value);
    inlets.add(new WeakForm.Term(Cells.faces(Arrays.stream(faces)), value));
  }

  public List<WeakForm.Term> inlets() {
    return List.copyOf(inlets);
  }

  /** Says that the field is an amount, which starts best from next to nothing if it reacts. */
  public void markAsAmount() {
    isAmount = true;
  }

  public boolean isAmount() {
    return isAmount;
  }

  /** The values that the boundaries draw the field towards. */
  public List<WeakForm.Term> targets() {
    return List.copyOf(targets);
  }

  /** Has a steady solve start from the same value as another's does. */
  public void startLike(NullSpace other) {
    model = other.model;
  }

  /** Midway between the extremes that the boundaries draw the field to, as far as no field says. */
  public double guess(State state) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (WeakForm.Term target : model.targets) {
      if (!model.equations.variables().dependsOnFields(target.form(), target.cells())) {
        Samples.Range range =
            new Samples(
                    model.equations.geometry().undeformed(),
                    target.cells(),
                    PointSet.GAUSS,
                    target.form())
                .range(state);
        low = Math.min(low, range.min());
        high = Math.max(high, range.max());
      }
    }
    double midway = Double.isFinite(low + high) ? (low + high) / 2 : 0;
    // From above, Newton's method would take a saturating sink past its pole to a negative root.
    return isAmount && equations.variables().dependsOnFields(source, equations.elements())
        ? 1e-9 * midway
        : midway;
  }

  /** Whether the bodies that some faces belong to all have their level set. */
  public boolean isAnchored(int[] faces) {
    survey();
    spreadAlongTies();
    return Arrays.stream(faces).allMatch(face -> anchored.get(piece(Faces.element(face))));
  }

  /** Notes that something else sets the level of the bodies that some faces belong to. */
  public void anchor(int[] faces) {
    survey();
    Arrays.stream(faces).forEach(face -> anchored.set(piece(Faces.element(face))));
  }

  /** Says that the bodies of some faces set each other's level. */
  public void tie(int[] faces) {
    ties.add(faces);
  }

  /** Says that the field stores nothing, so that its past does not set its level either. */
  public void requireInTime() {
    neededInTime = true;
  }

  public void requireAnchors() {
    if (!neededInTime && !equations.context().analysis().hasSteadyStage()) {
      return;
    }
    survey();
    spreadAlongTies();
    if (anchored.cardinality() == Arrays.stream(requireNonNull(pieces)).max().orElse(-1) + 1) {
      return;
    }
    Mesh mesh = unknown.space().mesh();
    equations
        .domain()
        .elements()
        .filter(element -> !anchored.get(piece(element)))
        .findFirst()
        .ifPresent(
            element -> {
              throw place.error(
                  "nothing sets the level of "
                      + unknown.field().name()
                      + " in the body around "
                      + Points.describe(mesh.cell(element).centre())
                      + " (region "
                      + mesh.regions().get(mesh.region(element)).name()
                      + "), so there is no single "
                      + (neededInTime
                          ? "answer; " + remedy
                          : "steady state; " + remedy + ", or solve in time"));
            });
  }

  private void spreadAlongTies() {
    for (int round = 0; round < ties.size(); round++) {
      for (int[] faces : ties) {
        if (Arrays.stream(faces).anyMatch(face -> anchored.get(piece(Faces.element(face))))) {
          anchor(faces);
        }
      }
    }
  }

  private void survey() {
    if (pieces == null) {
      pieces = unknown.space().pieces();
      inlets.forEach(inlet -> anchor(inlet.cells().faces().toArray()));
      Balance balance = equations.boundaries().balance(unknown);
      IntStream held = balance.constrainedFaces().filter(balance::isDirichlet).map(Faces::element);
      IntStream exchanging =
          balance.fluxConditions().stream()
              .flatMapToInt(
                  fluxCondition -> responsive(fluxCondition.inflow(), fluxCondition.faces()));
      IntStream inner =
          targets.stream()
              .flatMapToInt(target -> target.cells().elements())
              .filter(element -> !balance.inheritedConditions().isEmpty());
      IntStream.concat(
              IntStream.concat(IntStream.concat(held, inner), exchanging),
              responsive(source, equations.elements()))
          .forEach(element -> anchored.set(piece(element)));
    }
  }

  private int piece(int element) {
    return requireNonNull(pieces)[unknown.space().index(element, 0)];
  }

  /** The elements of those cells on which a supply responds to the fields. */
  private IntStream responsive(Expression supply, Cells cells) {
    Mesh mesh = unknown.space().mesh();
    BitSet regions = new BitSet();
    cells
        .regions(mesh)
        .filter(region -> equations.variables().dependsOnFields(supply, region))
        .forEach(regions::set);
    return regions.isEmpty()
        ? IntStream.empty()
        : cells.elements().filter(element -> regions.get(mesh.region(element)));
  }
}
