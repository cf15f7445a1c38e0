package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import java.util.List;
import java.util.Map;

/**
 * A request from the coordinator to a subsystem, with the type of its answer. Commands and answers
 * are immutable data. A state is the subsystem's unknowns followed by its inputs. The current state
 * is the one of the last {@link Advance}.
 */
public sealed interface Command<A> {
  /** Calls the method of the handler that carries this command out. */
  A on(CommandHandler handler);

  /** What an answer that comes from another machine is checked against. */
  Class<A> answerType();

  /** Returns the initial values of the unknowns. */
  record Initialise(Interval at, boolean steady) implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.initialise(this);
    }
  }

  /** Returns the residual at a state. */
  record Evaluate(Interval interval, Doubles state) implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.evaluate(this);
    }
  }

  /** Returns the Jacobian at a state, with respect to the unknowns and the inputs. */
  record Linearise(Interval interval, Doubles state) implements Command<Linearisation> {
    @Override
    public Class<Linearisation> answerType() {
      return Linearisation.class;
    }

    @Override
    public Linearisation on(CommandHandler handler) {
      return handler.linearise(this);
    }
  }

  /**
   * Computes the Jacobian, and keeps it in the subsystem. Returns the roundoff level of each field.
   */
  record KeepJacobian(Interval interval, Doubles state, LinearSolverOptions linear)
      implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.keepJacobian(this);
    }
  }

  /**
   * Multiplies the kept Jacobian, or the absolute values of its entries, by a change of the state.
   */
  record Multiply(Doubles change, boolean magnitudes) implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.multiply(this);
    }
  }

  /**
   * One block Gauss-Seidel step: solves the kept Jacobian's diagonal block for {@code rightHandSide
   * - J change}.
   */
  record Relax(Doubles rightHandSide, Doubles change) implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.relax(this);
    }
  }

  /** Multiplies the matrix-free part of the Jacobian by a change of the unknowns. */
  record Apply(Doubles direction) implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.apply(this);
    }
  }

  /**
   * Solves the subsystem alone for one interval. The state holds the initial guess, and the inputs
   * at the end of the interval.
   */
  record Solve(Interval interval, Doubles state, SolverSettings settings)
      implements Command<Solved> {
    @Override
    public Class<Solved> answerType() {
      return Solved.class;
    }

    @Override
    public Solved on(CommandHandler handler) {
      return handler.solve(this);
    }
  }

  /** Returns a state's unknowns, followed by the fields that are derived from them. */
  record Derive(Interval interval, Doubles state) implements Command<Solved> {
    @Override
    public Class<Solved> answerType() {
      return Solved.class;
    }

    @Override
    public Solved on(CommandHandler handler) {
      return handler.derive(this);
    }
  }

  /**
   * Returns the time scale of the fastest field across one element, or infinity if no field has a
   * time derivative.
   */
  record ResponseTime(Interval at, Doubles state) implements Command<Double> {
    @Override
    public Class<Double> answerType() {
      return Double.class;
    }

    @Override
    public Double on(CommandHandler handler) {
      return handler.responseTime(this);
    }
  }

  /** Returns the longest stable explicit step from a state. */
  record StableStep(Interval at, Doubles state) implements Command<Double> {
    @Override
    public Class<Double> answerType() {
      return Double.class;
    }

    @Override
    public Double on(CommandHandler handler) {
      return handler.stableStep(this);
    }
  }

  /**
   * Applies the discrete events that are due before the next step, such as element births. Returns
   * the new unknowns, or an empty vector if nothing happened.
   */
  record ApplyEvents(Interval at) implements Command<Doubles> {
    @Override
    public Class<Doubles> answerType() {
      return Doubles.class;
    }

    @Override
    public Doubles on(CommandHandler handler) {
      return handler.applyEvents(this);
    }
  }

  /** Ends an interval, which may be part of a step, and updates the subsystem's history. */
  record Advance(Interval interval, Doubles state) implements Command<Advanced> {
    @Override
    public Class<Advanced> answerType() {
      return Advanced.class;
    }

    @Override
    public Advanced on(CommandHandler handler) {
      return handler.advance(this);
    }
  }

  /**
   * Returns the monitors at the current state. If that was {@code solved} for, it is checked
   * against the limits of the data first.
   */
  record Measure(Interval at, boolean solved) implements Command<Measurements> {
    @Override
    public Class<Measurements> answerType() {
      return Measurements.class;
    }

    @Override
    public Measurements on(CommandHandler handler) {
      return new Measurements(handler.measure(this));
    }
  }

  /** Returns the warnings about the current state. */
  record Diagnose(Interval at, boolean result) implements Command<Diagnosis> {
    @Override
    public Class<Diagnosis> answerType() {
      return Diagnosis.class;
    }

    @Override
    public Diagnosis on(CommandHandler handler) {
      return handler.diagnose(this);
    }
  }

  /** Returns all that is needed to continue from the current state. */
  record Save() implements Command<SavedState> {
    @Override
    public Class<SavedState> answerType() {
      return SavedState.class;
    }

    @Override
    public SavedState on(CommandHandler handler) {
      return handler.save();
    }
  }

  /**
   * Makes the current state the one that a rollback returns to. Returns false if an external code
   * could not be told.
   *
   * @param checkpoint whether a checkpoint is being written
   * @param last whether the run ends here
   */
  record Accept(long step, double time, boolean checkpoint, boolean last)
      implements Command<Boolean> {
    @Override
    public Class<Boolean> answerType() {
      return Boolean.class;
    }

    @Override
    public Boolean on(CommandHandler handler) {
      return handler.accept(this);
    }
  }

  /**
   * Continues from an accepted step, and discards all later state.
   *
   * @param checkpoint whether that is the step of the latest checkpoint
   */
  record Restore(long step, double time, boolean checkpoint, SavedState saved)
      implements Command<Done> {
    @Override
    public Class<Done> answerType() {
      return Done.class;
    }

    @Override
    public Done on(CommandHandler handler) {
      handler.restore(this);
      return Done.DONE;
    }
  }

  /** Discards every interval since the last accepted step. */
  record RollBack() implements Command<Done> {
    @Override
    public Class<Done> answerType() {
      return Done.class;
    }

    @Override
    public Done on(CommandHandler handler) {
      handler.rollBack();
      return Done.DONE;
    }
  }

  /** Returns the fields of the current state, for the result files. */
  record Sample(Interval at) implements Command<Fields> {
    @Override
    public Class<Fields> answerType() {
      return Fields.class;
    }

    @Override
    public Fields on(CommandHandler handler) {
      return new Fields(handler.sample(this));
    }
  }

  /**
   * The answer to {@link Solve}.
   *
   * @param unknowns followed by the derived fields
   * @param noise the roundoff level of each of those fields
   * @param solverFallbacks each fallback of the subsystem's linear solver so far
   */
  record Solved(
      Doubles unknowns, Doubles noise, long linearIterations, List<String> solverFallbacks) {
    public Solved(Doubles unknowns, Doubles noise, long linearIterations) {
      this(unknowns, noise, linearIterations, List.of());
    }
  }

  /**
   * The answer to {@link Advance}.
   *
   * @param oscillates whether the trapezoid rule has begun to oscillate from step to step
   * @param stepSizeRatio the interval's length over the longest that the internal variables allow
   */
  record Advanced(boolean oscillates, double stepSizeRatio) {}

  /**
   * The answer to {@link Diagnose}.
   *
   * @param solverFallbacks as in {@link Solved}, which a subsystem never sends in a monolithic
   *     solve
   */
  record Diagnosis(List<Warning> warnings, List<String> solverFallbacks) {
    public Diagnosis(List<Warning> warnings) {
      this(warnings, List.of());
    }
  }

  /** The answer that only says that the work is done. */
  enum Done {
    DONE
  }

  /** The answer to {@link Measure}: numbers by their names. */
  record Measurements(Map<String, Double> values) {}

  /** The answer to {@link Sample}. */
  record Fields(List<NodalField> fields) {}
}
