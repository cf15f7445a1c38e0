package dev.quartet.coordinator.internal.external;

import static java.util.Objects.requireNonNull;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.coordinator.internal.peer.RollbackException;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.coordinator.internal.peer.SubsystemSolver;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.subsystem.ExternalPort;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.SolveFailure;
import dev.quartet.numerics.internal.nonlinear.Roundoff;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Carries out commands by talking to an external code over gRPC. It can solve, but has no Jacobian.
 */
final class ExternalCodeHandler implements CommandHandler {
  /** The run gives up on a participant that disconnects this often in one solve. */
  private static final int DROP_LIMIT = 8;

  private final SubsystemDescriptor descriptor;
  private final ExternalPort port;
  private final ParticipantSlot slot;
  private final boolean alone;
  private final Workers workers;

  /** Keeps the fields between solves, for monitors and results. */
  private final CommandHandler localState;

  private @Nullable Session session;
  private long acceptedStep;
  private double acceptedTime;
  private long nextStep;
  private double longestNext = Double.POSITIVE_INFINITY;

  /** {@code alone} says that the run has no other external code. */
  ExternalCodeHandler(
      SubsystemInstance instance, ParticipantSlot slot, boolean alone, Workers workers) {
    descriptor = instance.descriptor();
    port = instance.port().orElseThrow();
    this.slot = slot;
    this.alone = alone;
    this.workers = workers;
    localState = new SubsystemSolver(instance, workers);
  }

  @Override
  public Doubles initialise(Command.Initialise command) {
    acceptedStep = 0;
    acceptedTime = 0;
    nextStep = command.steady() ? 1 : 0;
    inSession(true, welcomed -> welcomed);
    return localState.initialise(command);
  }

  @Override
  public void restore(Command.Restore command) {
    acceptedStep = command.step();
    acceptedTime = command.time();
    nextStep = acceptedStep + 1;
    longestNext = command.saved().longestStep();
    inSession(command.checkpoint(), welcomed -> welcomed);
    localState.restore(command);
  }

  @Override
  public Command.Solved solve(Command.Solve command) {
    ParticipantStream.Answer answer =
        inSession(false, open -> open.solve(nextStep, command.interval(), command.state()));
    if (answer.refusal().isPresent()) {
      throw new SolveFailure(
          "the participant " + descriptor.name() + " refused the step: " + answer.refusal().get(),
          true);
    }
    longestNext = answer.longestNext() > 0 ? answer.longestNext() : Double.POSITIVE_INFINITY;
    List<double[]> fields = List.copyOf(answer.fields().values());
    double[] unknowns =
        fields.size() == 1
            ? fields.get(0)
            : Doubles.join(fields.stream().map(Doubles::adopt).toList());
    return new Command.Solved(
        Doubles.adopt(unknowns),
        Doubles.adopt(
            descriptor.segments().stream()
                .mapToDouble(segment -> Roundoff.of(segment, unknowns))
                .toArray()),
        0);
  }

  @Override
  public SavedState save() {
    return new SavedState(localState.save().history(), longestNext);
  }

  @Override
  public boolean accept(Command.Accept command) {
    localState.accept(command);
    acceptedStep = command.step();
    acceptedTime = command.time();
    nextStep = acceptedStep + 1;
    try {
      requireNonNull(session).accept(command);
      return true;
    } catch (ParticipantStream.Dropped gone) {
      session = null;
      return false;
    }
  }

  /**
   * Runs an action with the participant, and repeats it if the participant disconnects and rejoins.
   */
  private <T> T inSession(boolean atCheckpoint, Function<Session, T> work) {
    for (int drops = 1; ; drops++) {
      try {
        Session open = session != null ? session : welcome(slot.await(), atCheckpoint);
        session = open;
        return work.apply(open);
      } catch (ParticipantStream.Dropped gone) {
        session = null;
        if (drops == DROP_LIMIT) {
          throw new RunFailure(
              RunFailure.Kind.PARTICIPANT,
              "the participant "
                  + descriptor.name()
                  + " dropped out "
                  + drops
                  + " times in step "
                  + nextStep
                  + "; look at its messages");
        }
      }
    }
  }

  private Session welcome(ParticipantStream stream, boolean atCheckpoint) {
    if (stream.wantsCheckpoint() && !atCheckpoint) {
      String wish = "asks to go on from the last checkpoint";
      throw alone
          ? new RollbackException("the participant " + descriptor.name() + " " + wish, true)
          : stream.fail(
              wish
                  + ", and the other external codes cannot go back; start them all again, and the"
                  + " run with --restart");
    }
    return new Session(stream, port, acceptedStep, acceptedTime, workers);
  }

  @Override
  public Command.Solved derive(Command.Derive command) {
    return localState.derive(command);
  }

  @Override
  public double responseTime(Command.ResponseTime command) {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Command.Advanced advance(Command.Advance command) {
    return localState.advance(command);
  }

  @Override
  public Map<String, Double> measure(Command.Measure command) {
    return localState.measure(command);
  }

  @Override
  public void rollBack() {
    localState.rollBack();
  }

  @Override
  public List<NodalField> sample(Command.Sample command) {
    return localState.sample(command);
  }
}
