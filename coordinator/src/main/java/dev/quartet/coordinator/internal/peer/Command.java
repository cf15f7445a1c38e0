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
 * What the coordinator asks of a subsystem, with the type of the answer. Commands and answers are
 * immutable and hold only data. A state is the subsystem's unknowns followed by its inputs.
 */
public sealed interface Command<A> {
  /** Has the subsystem's side carry this out. */
  A on(CommandHandler handler);

  /** What an answer that comes from another machine is checked against. */
  Class<A> answerType();

  /** The unknowns at the start. */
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

  /** The residual at a state. */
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

  /** The Jacobian at a state, by unknowns and inputs. */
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

  /** The same, but it stays with the subsystem. Answers its noise. */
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

  /** The kept Jacobian, or the magnitudes of its entries, times a change of the state. */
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

  /** Solves the kept Jacobian's own block for what a change of the state leaves unanswered. */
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

  /** The unassembled part of the Jacobian times a change of the unknowns. */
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

  /** Solves an interval alone, from a guess, with the state's inputs as those at its end. */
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

  /** Answers a state's unknowns, with the fields that are derived from them. */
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

  /** The time that the fastest field takes to respond across one element; infinite if none does. */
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

  /** The longest explicit step from a state. */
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

  /** Lets what is due before the next step happen. Answers the unknowns, or none if they stay. */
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

  /** Ends an interval, which may be part of a step. */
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
   * Answers the monitors at the state that was last advanced to; checks it first if it was solved
   * for.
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

  /** Answers the reasons to doubt the state that was last advanced to. */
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

  /** What it would take to go on from the state that was last advanced to. */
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
   * Makes that state the one to roll back to. Answers whether whoever solves has heard.
   *
   * @param checkpoint whether one is being written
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
   * Goes on from an accepted step, whatever went before.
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

  /** Forgets every interval since the last accepted step. */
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

  /** The fields for the result files, at the state that was last advanced to. */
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
   * @param noise in each segment of those
   */
  record Solved(Doubles unknowns, Doubles noise, long linearIterations) {}

  /**
   * The answer to {@link Advance}.
   *
   * @param oscillates whether the trapezoid rule does
   * @param stepSizeRatio by how many times the interval was too long for something in it
   */
  record Advanced(boolean oscillates, double stepSizeRatio) {}

  /** The answer to {@link Diagnose}. */
  record Diagnosis(List<Warning> warnings) {}

  /** The answer that only says that the work is done. */
  enum Done {
    DONE
  }

  /** The answer to {@link Measure}: numbers by their names. */
  record Measurements(Map<String, Double> values) {}

  /** The answer to {@link Sample}. */
  record Fields(List<NodalField> fields) {}
}
