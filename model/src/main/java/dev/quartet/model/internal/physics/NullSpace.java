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
 * A diffusion equation determines its field only up to a constant in each connected body. This
 * class records what fixes that constant. It refuses a steady problem in which nothing does, and
 * gives a steady solve its initial guess.
 */
public final class NullSpace {
  private final Equations equations;
  private final Component unknown;
  private final Expression source;
  private final Place place;
  private final String remedy;
  private final List<WeakForm.Term> targets = new ArrayList<>();
  private final List<WeakForm.Term> inlets = new ArrayList<>();
  private final List<int[]> couplings = new ArrayList<>();
  private final BitSet fixed = new BitSet();
  private int @Nullable [] pieces;
  private NullSpace model = this;
  private boolean isConcentration;
  private boolean neededInTime;

  public NullSpace(
      Equations equations, Component unknown, Expression source, Place place, String remedy) {
    this.equations = equations;
    this.unknown = unknown;
    this.source = source;
    this.place = place;
    this.remedy = remedy;
  }

  /** Records a Dirichlet or ambient value on some faces. */
  public void addBoundaryValue(int[] faces, Expression value) {
    targets.add(new WeakForm.Term(Cells.faces(Arrays.stream(faces)), value));
  }

  /** Records an inflow value, which fixes the constant in the bodies that it enters. */
  public void addInflowValue(int[] faces, Expression value) {
    addBoundaryValue(faces, value);
    inlets.add(new WeakForm.Term(Cells.faces(Arrays.stream(faces)), value));
  }

  public List<WeakForm.Term> inlets() {
    return List.copyOf(inlets);
  }

  /** Marks the field as a concentration. If it reacts, its initial guess is close to zero. */
  public void markAsConcentration() {
    isConcentration = true;
  }

  public boolean isConcentration() {
    return isConcentration;
  }

  /** The Dirichlet, ambient and inflow values. */
  public List<WeakForm.Term> targets() {
    return List.copyOf(targets);
  }

  /** Uses the initial guess of another field. */
  public void startLike(NullSpace other) {
    model = other.model;
  }

  /** The middle of the range of those boundary values that depend on no field. */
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
    return isConcentration && equations.variables().dependsOnFields(source, equations.elements())
        ? 1e-9 * midway
        : midway;
  }

  /** Whether the constant is fixed in every body that has one of some faces. */
  public boolean isFixed(int[] faces) {
    survey();
    spreadAlongCouplings();
    return Arrays.stream(faces).allMatch(face -> fixed.get(piece(Faces.element(face))));
  }

  /** Records that something else fixes the constant in the bodies that have some faces. */
  public void markFixed(int[] faces) {
    survey();
    Arrays.stream(faces).forEach(face -> fixed.set(piece(Faces.element(face))));
  }

  /** Records that the bodies of some faces are coupled, so that fixing one fixes all. */
  public void couple(int[] faces) {
    couplings.add(faces);
  }

  /**
   * Records that the field has no time derivative, so its constant must be fixed in a transient
   * too.
   */
  public void requireInTime() {
    neededInTime = true;
  }

  public void requireFixed() {
    if (!neededInTime && !equations.context().analysis().hasSteadyStage()) {
      return;
    }
    survey();
    spreadAlongCouplings();
    if (fixed.cardinality() == Arrays.stream(requireNonNull(pieces)).max().orElse(-1) + 1) {
      return;
    }
    Mesh mesh = unknown.space().mesh();
    equations
        .domain()
        .elements()
        .filter(element -> !fixed.get(piece(element)))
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

  private void spreadAlongCouplings() {
    for (int round = 0; round < couplings.size(); round++) {
      for (int[] faces : couplings) {
        if (Arrays.stream(faces).anyMatch(face -> fixed.get(piece(Faces.element(face))))) {
          markFixed(faces);
        }
      }
    }
  }

  private void survey() {
    if (pieces == null) {
      pieces = unknown.space().pieces();
      inlets.forEach(inlet -> markFixed(inlet.cells().faces().toArray()));
      Balance balance = equations.boundaries().balance(unknown);
      IntStream dirichlet =
          balance.constrainedFaces().filter(balance::isDirichlet).map(Faces::element);
      IntStream exchanging =
          balance.fluxConditions().stream()
              .flatMapToInt(
                  fluxCondition -> responsive(fluxCondition.inflow(), fluxCondition.faces()));
      IntStream inner =
          targets.stream()
              .flatMapToInt(target -> target.cells().elements())
              .filter(element -> !balance.inheritedConditions().isEmpty());
      IntStream.concat(
              IntStream.concat(IntStream.concat(dirichlet, inner), exchanging),
              responsive(source, equations.elements()))
          .forEach(element -> fixed.set(piece(element)));
    }
  }

  private int piece(int element) {
    return requireNonNull(pieces)[unknown.space().index(element, 0)];
  }

  /** The elements of those cells on which a source or flux depends on the fields. */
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
