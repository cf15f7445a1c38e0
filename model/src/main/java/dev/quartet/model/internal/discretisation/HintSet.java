package dev.quartet.model.internal.discretisation;

import dev.quartet.model.internal.physics.AnalysisTypes;
import dev.quartet.model.internal.physics.SolverHints;
import dev.quartet.model.internal.subsystem.SolverHint;
import dev.quartet.numerics.internal.nonlinear.Kinks;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Records the {@link SolverHints} of a subsystem. */
public final class HintSet implements SolverHints {
  private final AnalysisTypes analysis;
  private final Set<SolverHint> hints = EnumSet.noneOf(SolverHint.class);
  private final List<Kinks> kinks = new ArrayList<>();
  private boolean picardAllowed;

  HintSet(AnalysisTypes analysis) {
    this.analysis = analysis;
  }

  @Override
  public void add(SolverHint hint) {
    hints.add(hint);
  }

  @Override
  public void addKinks(Kinks more) {
    kinks.add(more);
  }

  @Override
  public void allowPicard() {
    picardAllowed = analysis.hasSteadyStage();
  }

  @Override
  public void markAsThroughFlow() {
    allowPicard();
    if (picardAllowed) {
      add(SolverHint.THROUGH_FLOW);
    }
  }

  @Override
  public void useLocalPseudoTime() {
    add(SolverHint.LOCAL_PSEUDO_TIME);
  }

  boolean mayUsePicard() {
    return picardAllowed || hints.contains(SolverHint.LOCAL_PSEUDO_TIME) || analysis.hasPicard();
  }

  Set<SolverHint> hints() {
    return Set.copyOf(hints);
  }

  List<Kinks> kinks() {
    return List.copyOf(kinks);
  }
}
