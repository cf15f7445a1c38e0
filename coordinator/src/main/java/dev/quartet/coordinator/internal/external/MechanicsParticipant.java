package dev.quartet.coordinator.internal.external;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.SubsystemSolver;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.StandardFields;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.protocol.CouplingException;
import dev.quartet.protocol.Participant;
import dev.quartet.protocol.Step;
import dev.quartet.protocol.v1.MeshPart;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Runs the mechanics of a case as an external code of another run, for {@code quartet join}. */
public final class MechanicsParticipant {
  private final Case plan;
  private final SubsystemDescriptor descriptor;
  private final Space space;
  private final SubsystemSolver host;
  private final SolverSettings settings;
  private double[] state;
  private Optional<Interval> solved = Optional.empty();

  /** Throws {@link BadInput} if the case has no such mechanics. */
  public MechanicsParticipant(Case plan, String name, Workers workers) {
    this.plan = plan;
    List<SubsystemInstance> able =
        plan.instances().stream()
            .filter(instance -> instance.descriptor().physics().equals("mechanics"))
            .toList();
    SubsystemInstance instance =
        able.stream()
            .filter(each -> each.descriptor().name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    Place.of("--subsystem", 0)
                        .error(
                            "the case has no mechanics called "
                                + Spelling.quote(name)
                                + "; "
                                + (able.isEmpty()
                                    ? "add one"
                                    : Spelling.advice(
                                        name,
                                        able.stream()
                                            .map(each -> each.descriptor().name())
                                            .toList()))));
    descriptor = instance.descriptor();
    space = Space.isoparametric(descriptor.domain());
    host = new SubsystemSolver(instance, workers);
    Stage last = plan.stages().get(plan.stages().size() - 1);
    settings = last.goal(0.1 * last.tolerance());
    Interval start = Interval.steady(0, plan.parameters());
    state =
        Arrays.copyOf(
            host.initialise(new Command.Initialise(start, false)).toArray(),
            descriptor.stateSize());
    host.advance(new Command.Advance(start, Doubles.copyOf(state)));
  }

  /**
   * Serves the run that writes to a folder, until it completes. Throws {@link RunFailure} if it
   * fails.
   */
  public void serve(Path results) {
    List<MeshPart> mesh = new ArrayList<>();
    MeshParts.of(space, mesh::add);
    try (Participant participant = Participant.join(results, descriptor.name(), mesh)) {
      if (participant.startStep() > 0 && !descriptor.evolving().isEmpty()) {
        throw new RunFailure(
            RunFailure.Kind.PARTICIPANT,
            "the run goes on from step "
                + participant.startStep()
                + ", and a dynamic participant keeps no state; start the run anew, or solve it"
                + " within the run");
      }
      participant.serve(this::answer);
    } catch (CouplingException ended) {
      throw new RunFailure(RunFailure.Kind.PARTICIPANT, String.valueOf(ended.getMessage()));
    }
  }

  private void answer(Step step) {
    solved
        .filter(last -> step.attempt() == 1)
        .ifPresent(last -> host.advance(new Command.Advance(last, Doubles.copyOf(state))));
    Interval interval =
        Interval.steady(0, plan.parameters())
            .between(
                step.start(),
                step.end(),
                step.end() - step.start(),
                step.end() > step.start() ? TimeRule.EULER : TimeRule.STEADY);
    solved = Optional.empty();
    try {
      descriptor.inputs().stream()
          .filter(Input::coupled)
          .forEach(input -> take(input, step.read(input.field())));
      if (step.number() > 0 || descriptor.evolving().isEmpty()) {
        host.solve(new Command.Solve(interval, Doubles.copyOf(state), settings))
            .unknowns()
            .copyTo(state, 0);
      }
      solved = Optional.of(interval);
      step.provide(StandardFields.DISPLACEMENT, Arrays.copyOf(state, descriptor.unknowns()));
    } catch (SolveFailure failure) {
      step.refuse(failure.reason());
    } catch (IllegalArgumentException | BadInput fault) {
      step.fail(String.valueOf(fault.getMessage()));
    }
  }

  /** A field that is not mapped is laid out as its provider in the case has it. */
  private void take(Input input, double[] atNodes) {
    SubsystemDescriptor provider =
        plan.descriptors().stream()
            .filter(each -> each.name().equals(input.provider()))
            .findFirst()
            .orElseThrow();
    int width = atNodes.length / space.size();
    for (int i = 0; i < input.size(); i++) {
      int index =
          input.map().isPresent()
              ? i / width
              : space.indexAt(provider.sites().applyAsInt(input.providerOffset() + i));
      state[input.offset() + i] = index < 0 ? 0 : atNodes[index * width + i % width];
    }
  }
}
