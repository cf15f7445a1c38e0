package dev.quartet.model.internal.contrast;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Prevents the loss of accuracy by roundoff where parts of a subsystem conduct far better than
 * their surroundings. It applies {@link BodyBalances} and {@link EquipotentialFlows}. Neither
 * changes the exact solution, so the choice of bodies affects only roundoff. Without a high
 * contrast it does nothing.
 */
public final class HighContrast {
  private final List<Diffusion> fields;
  private final Workers workers;
  private final List<ConductivitySurvey> surveys = new ArrayList<>();
  private final Map<Conductors, EquipotentialFlows> flows = new HashMap<>();

  /** For each field, in order of decreasing conductivity. */
  private List<Conductors> conductors = List.of();

  private BodyBalances balances;
  private @Nullable State surveyed;

  public HighContrast(List<Diffusion> fields, Workers workers) {
    this.fields = fields;
    this.workers = workers;
    balances = new BodyBalances(conductors, workers);
  }

  /**
   * In the residual, replaces one equation of each floating body by the balance of the whole body.
   */
  public void balance(double[] residual, State state) {
    if (applies(state)) {
      balances.replaceIn(residual, state);
    }
  }

  /** The Jacobian, with the rows replaced as {@link #balance} replaces them in the residual. */
  public SparseMatrix balanced(SparseMatrix jacobian, State state) {
    return applies(state) ? balances.replacedIn(jacobian, state) : jacobian;
  }

  /** The floating bodies of the latest Jacobian. */
  public List<FloatingBody> floatingBodies() {
    return balances.bodies();
  }

  /**
   * Corrects the nodal residuals of some elements, where the solution is so nearly uniform that
   * they are lost in roundoff.
   */
  public void correct(double[] imbalance, Component unknown, State state, BitSet elements) {

    flowsOf(unknown, state).forEach(each -> each.correct(imbalance, state, elements));
  }

  /** The nodal loads of conduction through some faces, from the gradient. */
  public double[] conducted(Assembler conduction, Component unknown, State state) {
    List<EquipotentialFlows> levels = flowsOf(unknown, state);
    if (levels.isEmpty()) {
      return conduction.imbalance(state, element -> true);
    }
    double[] departures = new double[state.current().size()];
    BitSet equipotential = new BitSet();
    levels.forEach(each -> each.addDepartures(state, departures, equipotential));
    double[] loads = conduction.imbalance(state, element -> !equipotential.get(element));
    Vectors.addTo(loads, 1, conduction.jacobian(state).times(departures, workers));
    return loads;
  }

  /** The nodal loads of an inflow, with floating bodies at their corrected potential. */
  public double[] loads(Assembler inflow, Component unknown, State state) {
    double[] loads = inflow.imbalance(state, element -> true);
    List<EquipotentialFlows> levels = flowsOf(unknown, state);
    if (!levels.isEmpty()) {
      // The shift of an outer body overrides those of the bodies inside it.
      double[] shifts = new double[state.current().size()];
      for (EquipotentialFlows each : levels) {
        Doubles own = each.shifts(state);
        Arrays.setAll(shifts, i -> i < own.size() && own.get(i) != 0 ? own.get(i) : shifts[i]);
      }
      Vectors.addTo(loads, 1, inflow.jacobian(state).times(shifts, workers));
    }
    return loads;
  }

  private List<EquipotentialFlows> flowsOf(Component unknown, State state) {
    if (surveyed == null && !applies(state)) {
      return List.of();
    }
    return conductors.stream()
        .filter(each -> each.diffusion.unknown().equals(unknown))
        .map(each -> flows.computeIfAbsent(each, EquipotentialFlows::new))
        .toList();
  }

  /**
   * Whether there is a high contrast. The conductivities are examined only at the start of an
   * interval, since the equations must not change within it.
   */
  @SuppressWarnings("ReferenceEquality") // An interval has one start; comparing values is slow.
  private boolean applies(State state) {
    if (state.start().isPresent()) {
      // An explicit step solves no system.
      surveyed = null;
      use(List.of());
      return false;
    }
    if (surveys.isEmpty()) {
      fields.forEach(field -> surveys.add(new ConductivitySurvey(field)));
    }
    if (surveyed == null
        || ((surveyed.previous() != state.previous()
                || surveyed.scalar(Scalar.TIME) != state.scalar(Scalar.TIME))
            && surveys.stream().anyMatch(ConductivitySurvey::varies))) {
      surveyed = state;
      use(survey(state));
    }
    return !conductors.isEmpty();
  }

  private List<Conductors> survey(State state) {
    List<Conductors> found = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      Diffusion field = fields.get(i);
      double[] conductivities = surveys.get(i).conductivities(state);
      for (BitSet elements : surveys.get(i).aboveEachGap(conductivities)) {
        found.add(
            conductors.stream()
                .filter(known -> known.diffusion.equals(field) && known.elements.equals(elements))
                .findFirst()
                .orElseGet(() -> new Conductors(field, elements, conductivities, state)));
      }
    }
    return found;
  }

  private void use(List<Conductors> found) {
    if (!found.equals(conductors)) {
      conductors = found;
      flows.keySet().retainAll(found);
      balances = new BodyBalances(found, workers);
    }
  }
}
