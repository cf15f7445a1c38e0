package dev.quartet.coordinator.internal.peer;

import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Warning;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.LinearChoice;
import dev.quartet.numerics.internal.sparse.Doubles;
import java.util.List;
import java.util.Map;

/**
 * What the coordinator asks of a subsystem, with the type of the answer. Commands and answers are
 * immutable and hold only data. A state is the subsystem's unknowns followed by its inputs.
 */
public sealed interface Command<A> {
  /** Has the subsystem's side carry this out. */
  A on(Host host);

  /** The unknowns at the start. */
  record Initialise(Interval at, boolean steady) implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.initialise(this);
    }
  }

  /** The residual at a state. */
  record Evaluate(Interval interval, Doubles state) implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.evaluate(this);
    }
  }

  /** The Jacobian at a state, by unknowns and inputs. */
  record Linearise(Interval interval, Doubles state) implements Command<Linearisation> {
    @Override
    public Linearisation on(Host host) {
      return host.linearise(this);
    }
  }

  /** The same, but it stays with the subsystem. Answers its noise. */
  record KeepJacobian(Interval interval, Doubles state, LinearChoice linear)
      implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.keepJacobian(this);
    }
  }

  /** The kept Jacobian, or the magnitudes of its entries, times a change of the state. */
  record Multiply(Doubles change, boolean magnitudes) implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.multiply(this);
    }
  }

  /** Solves the kept Jacobian's own block for what a change of the state leaves unanswered. */
  record Relax(Doubles rightHandSide, Doubles change) implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.relax(this);
    }
  }

  /** The unassembled part of the Jacobian times a change of the unknowns. */
  record Apply(Doubles direction) implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.apply(this);
    }
  }

  /** Solves an interval alone, from a guess, with the state's inputs as those at its end. */
  record Solve(Interval interval, Doubles state, Goal goal) implements Command<Solved> {
    @Override
    public Solved on(Host host) {
      return host.solve(this);
    }
  }

  /** Answers a state's unknowns, with the fields that are derived from them. */
  record Derive(Interval interval, Doubles state) implements Command<Solved> {
    @Override
    public Solved on(Host host) {
      return host.derive(this);
    }
  }

  /** The time that the fastest field takes to respond across one element; infinite if none does. */
  record Pace(Interval at, Doubles state) implements Command<Double> {
    @Override
    public Double on(Host host) {
      return host.pace(this);
    }
  }

  /** The longest explicit step from a state. */
  record StableStep(Interval at, Doubles state) implements Command<Double> {
    @Override
    public Double on(Host host) {
      return host.stableStep(this);
    }
  }

  /** Lets what is due before the next step happen. Answers the unknowns, or none if they stay. */
  record Upheave(Interval at) implements Command<Doubles> {
    @Override
    public Doubles on(Host host) {
      return host.upheave(this);
    }
  }

  /** Ends an interval, which may be part of a step. */
  record Advance(Interval interval, Doubles state) implements Command<Advanced> {
    @Override
    public Advanced on(Host host) {
      return host.advance(this);
    }
  }

  /**
   * Answers the monitors at the state that was last advanced to; checks it first if it was solved
   * for.
   */
  record Measure(Interval at, boolean solved) implements Command<Map<String, Double>> {
    @Override
    public Map<String, Double> on(Host host) {
      return host.measure(this);
    }
  }

  /** Answers the reasons to doubt the state that was last advanced to. */
  record Diagnose(Interval at, boolean result) implements Command<Diagnosis> {
    @Override
    public Diagnosis on(Host host) {
      return host.diagnose(this);
    }
  }

  /** What it would take to go on from the state that was last advanced to. */
  record Save() implements Command<Saved> {
    @Override
    public Saved on(Host host) {
      return host.save();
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
    public Boolean on(Host host) {
      return host.accept(this);
    }
  }

  /**
   * Goes on from an accepted step, whatever went before.
   *
   * @param checkpoint whether that is the step of the latest checkpoint
   */
  record Restore(long step, double time, boolean checkpoint, Saved saved) implements Command<Done> {
    @Override
    public Done on(Host host) {
      host.restore(this);
      return Done.DONE;
    }
  }

  /** Forgets every interval since the last accepted step. */
  record RollBack() implements Command<Done> {
    @Override
    public Done on(Host host) {
      host.rollBack();
      return Done.DONE;
    }
  }

  /** The fields for the result files, at the state that was last advanced to. */
  record Sample(Interval at) implements Command<List<NodalField>> {
    @Override
    public List<NodalField> on(Host host) {
      return host.sample(this);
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
   * @param rings whether the trapezoid rule does
   * @param overreach by how many times the interval was too long for something in it
   */
  record Advanced(boolean rings, double overreach) {}

  /** The answer to {@link Diagnose}. */
  record Diagnosis(List<Warning> warnings) {}

  /** The answer that only says that the work is done. */
  enum Done {
    DONE
  }
}
