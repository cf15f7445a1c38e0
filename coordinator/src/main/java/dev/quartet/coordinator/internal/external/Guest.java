package dev.quartet.coordinator.internal.external;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.SubsystemHost;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.model.internal.input.BadInput;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.physics.Vocabulary;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.Goal;
import dev.quartet.numerics.internal.solve.SolveFailure;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.protocol.CouplingException;
import dev.quartet.protocol.Participant;
import dev.quartet.protocol.Step;
import dev.quartet.protocol.v1.MeshPart;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A case's mechanics, serving as the external code of another run. */
public final class Guest {
  private final Case plan;
  private final Blueprint blueprint;
  private final Space space;
  private final SubsystemHost host;
  private final Goal goal;
  private double[] state;
  private Optional<Interval> solved = Optional.empty();

  /** Throws {@link BadInput} if the case has no such mechanics. */
  public Guest(Case plan, String name, Workers workers) {
    this.plan = plan;
    List<Member> able =
        plan.members().stream()
            .filter(member -> member.blueprint().physics().equals("mechanics"))
            .toList();
    Member member =
        able.stream()
            .filter(each -> each.blueprint().name().equals(name))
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
                                            .map(each -> each.blueprint().name())
                                            .toList()))));
    blueprint = member.blueprint();
    space = Space.isoparametric(blueprint.domain());
    host = new SubsystemHost(member, workers);
    Stage last = plan.stages().get(plan.stages().size() - 1);
    goal = last.goal(0.1 * last.tolerance());
    Interval start = Interval.steady(0, plan.parameters());
    state =
        Arrays.copyOf(
            host.initialise(new Command.Initialise(start, false)).toArray(), blueprint.stateSize());
    host.advance(new Command.Advance(start, Doubles.copyOf(state)));
  }

  /**
   * Until the run that writes to a folder has completed. Throws {@link RunFailure} if it does not.
   */
  public void serve(Path results) {
    List<MeshPart> mesh = new ArrayList<>();
    MeshParts.of(space, mesh::add);
    try (Participant participant = Participant.join(results, blueprint.name(), mesh)) {
      if (participant.startStep() > 0 && !blueprint.evolving().isEmpty()) {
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
      blueprint.inputs().stream()
          .filter(Input::coupled)
          .forEach(input -> take(input, step.read(input.field())));
      if (step.number() > 0 || blueprint.evolving().isEmpty()) {
        host.solve(new Command.Solve(interval, Doubles.copyOf(state), goal))
            .unknowns()
            .copyTo(state, 0);
      }
      solved = Optional.of(interval);
      step.provide(Vocabulary.DISPLACEMENT, Arrays.copyOf(state, blueprint.unknowns()));
    } catch (SolveFailure failure) {
      step.refuse(failure.reason());
    } catch (IllegalArgumentException | BadInput fault) {
      step.fail(String.valueOf(fault.getMessage()));
    }
  }

  /** A field that is not mapped is laid out as its provider in the case has it. */
  private void take(Input input, double[] atNodes) {
    Blueprint provider =
        plan.blueprints().stream()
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
