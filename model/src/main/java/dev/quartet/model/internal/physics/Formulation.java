package dev.quartet.model.internal.physics;

import dev.quartet.fem.internal.assembly.Assembler;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Placement;
import dev.quartet.fem.internal.assembly.Setting;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.assembly.WeakForm;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Problems;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Memory;
import dev.quartet.model.internal.subsystem.Moment;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** A subsystem's finished equations, laid out and ready to evaluate. */
public final class Formulation {
  private final Equations equations;
  private final Setting setting;
  private final int unknownCount;
  private final Bounds bounds;
  private final Assembler assembler;
  private final Set<Field> coupled = new HashSet<>();
  private final Set<Field> evolving = new HashSet<>();

  /** Closes the equations. Throws {@link BadInput} if they need something that the case lacks. */
  public Formulation(Equations equations, Problems problems) {
    this.equations = equations;
    WeakForm form = equations.form();
    for (Balance balance : equations.balances().values()) {
      balance
          .supplies()
          .forEach(
              supply ->
                  form.add(
                      supply.faces(), supply.inflow().times(balance.unknown().test()).negated()));
    }
    setting = equations.settingAtRest();
    unknownCount = setting.layout().size();
    bounds = new Bounds(setting);
    List<WeakForm.Term> terms = new ArrayList<>(form.integrals());
    terms.addAll(form.heldTerms(setting.layout(), new BitSet()));
    problems.forEach(terms, term -> coupled.addAll(admit(term, Placement.GAUSS)));
    assembler = new Assembler(setting, form, unknownCount);
  }

  /** Readies the subsystem to evaluate something that is not part of its equations. */
  public void observe(WeakForm.Term term, Placement placement) {
    admit(term, placement);
  }

  /**
   * Makes room in the state for the fields that a term reads, watches its limits, and lists them.
   */
  private Set<Field> admit(WeakForm.Term term, Placement placement) {
    Set<Field> read = new LinkedHashSet<>();
    term.cells()
        .regions(setting.mesh())
        .forEach(
            region -> {
              Expression bound = setting.binder().bind(term.form(), region);
              bound.symbols(FieldValue.class).forEach(value -> read.add(value.component().field()));
              Calculus.differentiatedInTime(bound)
                  .forEach(value -> evolving.add(value.component().field()));
            });
    read.forEach(setting.layout()::add);
    bounds.watch(term, placement);
    return read;
  }

  public Setting setting() {
    return setting;
  }

  public Domain domain() {
    return equations.domain();
  }

  public Cells elements() {
    return equations.elements();
  }

  public Assembler assembler() {
    return assembler;
  }

  public List<Field> unknowns() {
    return equations.context().unknowns();
  }

  /** Counts multipliers too, which follow the fields. */
  public int unknownCount() {
    return unknownCount;
  }

  /** The fields of other subsystems that the equations or the monitors read. */
  public List<Field> inputs() {
    return setting.layout().fields().stream().filter(field -> !unknowns().contains(field)).toList();
  }

  /** Whether the equations themselves read a field. */
  public boolean isCoupledTo(Field field) {
    return coupled.contains(field);
  }

  public boolean hasRateOf(Field field) {
    return evolving.contains(field);
  }

  public Balance balance(Component unknown) {
    return equations.balance(unknown);
  }

  /** The finished subsystem, after the checks that can be made before the run. */
  public Subsystem subsystem(
      Map<String, ToDoubleFunction<State>> monitors, Interval start, Problems problems) {
    Doubles zeros = Doubles.adopt(new double[setting.layout().size()]);
    State state = new Moment(start, zeros, Memory.atRest(zeros)).forForms();
    bounds.verifyFixed(state, problems);
    equations.checks().forEach(check -> problems.attempt(() -> check.verify(state)));
    InitialState initial = new InitialState(equations, unknownCount);
    problems.attempt(() -> initial.verify(state));
    return new FormSubsystem(this, initial, bounds, equations.checks(), monitors);
  }
}
