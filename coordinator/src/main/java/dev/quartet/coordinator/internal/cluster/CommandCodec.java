package dev.quartet.coordinator.internal.cluster;

import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.checkpoint.SnapshotCodec;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.protocol.internal.wire.Wire;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Converts between commands and the requests of cluster.proto. Arrays go into the packet. */
record CommandCodec(Packet packet) {

  Wire.Request.Builder encode(Command<?> command) {
    Wire.Request.Builder request = Wire.Request.newBuilder();
    if (command instanceof Command.Initialise c) {
      return request.setInitialise(at(c.at()).setFlag(c.steady()));
    } else if (command instanceof Command.Evaluate c) {
      return request.setEvaluate(candidate(c.interval(), c.state()));
    } else if (command instanceof Command.Linearise c) {
      return request.setLinearise(candidate(c.interval(), c.state()));
    } else if (command instanceof Command.KeepJacobian c) {
      return request.setKeepJacobian(solve(c.interval(), c.state(), c.linear()));
    } else if (command instanceof Command.StableStep c) {
      return request.setStableStep(candidate(c.at(), c.state()));
    } else if (command instanceof Command.ApplyEvents c) {
      return request.setUpheave(at(c.at()));
    } else if (command instanceof Command.Apply c) {
      return request.setApplyArray(packet.add(c.direction()));
    } else if (command instanceof Command.Multiply c) {
      return request.setMultiply(
          Wire.Multiply.newBuilder()
              .setChangeArray(packet.add(c.change()))
              .setMagnitudes(c.magnitudes()));
    } else if (command instanceof Command.Relax c) {
      return request.setRelax(
          Wire.Relax.newBuilder()
              .setRightHandSideArray(packet.add(c.rightHandSide()))
              .setChangeArray(packet.add(c.change())));
    } else if (command instanceof Command.Solve c) {
      return request.setSolve(
          solve(c.interval(), c.state(), c.settings().linear())
              .setTolerance(c.settings().tolerance())
              .setPatient(c.settings().patient())
              .addAllPhases(c.settings().phases().stream().map(CommandCodec::encode).toList()));
    } else if (command instanceof Command.Derive c) {
      return request.setDerive(candidate(c.interval(), c.state()));
    } else if (command instanceof Command.ResponseTime c) {
      return request.setPace(candidate(c.at(), c.state()));
    } else if (command instanceof Command.Advance c) {
      return request.setAdvance(candidate(c.interval(), c.state()));
    } else if (command instanceof Command.Measure c) {
      return request.setMeasure(at(c.at()).setFlag(c.solved()));
    } else if (command instanceof Command.Diagnose c) {
      return request.setDiagnose(at(c.at()).setFlag(c.result()));
    } else if (command instanceof Command.Sample c) {
      return request.setSample(at(c.at()));
    } else if (command instanceof Command.Save) {
      return request.setSave(Wire.Nothing.getDefaultInstance());
    } else if (command instanceof Command.Accept c) {
      return request.setAccept(step(c.step(), c.time(), c.checkpoint()).setLast(c.last()));
    } else if (command instanceof Command.Restore c) {
      return request.setRestore(
          step(c.step(), c.time(), c.checkpoint())
              .setSaved(new SnapshotCodec(packet).encode(c.saved())));
    } else if (command instanceof Command.RollBack) {
      return request.setRollBack(Wire.Nothing.getDefaultInstance());
    }
    throw new IllegalArgumentException("cluster.proto has no request for " + command.getClass());
  }

  Command<?> decode(Wire.Request request) {
    return switch (request.getKindCase()) {
      case INITIALISE -> decode(request.getInitialise(), Command.Initialise::new);
      case EVALUATE -> decode(request.getEvaluate(), Command.Evaluate::new);
      case LINEARISE -> decode(request.getLinearise(), Command.Linearise::new);
      case KEEP_JACOBIAN ->
          decode(
              request.getKeepJacobian().getGuess(),
              (interval, state) ->
                  new Command.KeepJacobian(interval, state, linear(request.getKeepJacobian())));
      case STABLE_STEP -> decode(request.getStableStep(), Command.StableStep::new);
      case UPHEAVE -> new Command.ApplyEvents(decode(request.getUpheave().getInterval()));
      case APPLY_ARRAY -> new Command.Apply(packet.array(request.getApplyArray()));
      case MULTIPLY ->
          new Command.Multiply(
              packet.array(request.getMultiply().getChangeArray()),
              request.getMultiply().getMagnitudes());
      case RELAX ->
          new Command.Relax(
              packet.array(request.getRelax().getRightHandSideArray()),
              packet.array(request.getRelax().getChangeArray()));
      case SOLVE -> {
        Wire.Solve solve = request.getSolve();
        yield decode(
            solve.getGuess(),
            (interval, state) ->
                new Command.Solve(
                    interval,
                    state,
                    new SolverSettings(
                        solve.getTolerance(),
                        solve.getPatient(),
                        linear(solve),
                        solve.getPhasesList().stream().map(CommandCodec::decode).toList())));
      }
      case DERIVE -> decode(request.getDerive(), Command.Derive::new);
      case PACE -> decode(request.getPace(), Command.ResponseTime::new);
      case ADVANCE -> decode(request.getAdvance(), Command.Advance::new);
      case MEASURE -> decode(request.getMeasure(), Command.Measure::new);
      case SAMPLE -> new Command.Sample(decode(request.getSample().getInterval()));
      case DIAGNOSE -> decode(request.getDiagnose(), Command.Diagnose::new);
      case SAVE -> new Command.Save();
      case ACCEPT -> {
        Wire.Step step = request.getAccept();
        yield new Command.Accept(
            step.getNumber(), step.getTime(), step.getCheckpoint(), step.getLast());
      }
      case RESTORE -> {
        Wire.Step step = request.getRestore();
        yield new Command.Restore(
            step.getNumber(),
            step.getTime(),
            step.getCheckpoint(),
            new SnapshotCodec(packet).decode(step.getSaved()));
      }
      case ROLL_BACK -> new Command.RollBack();
      case FILE, DEPLOY, KIND_NOT_SET ->
          throw new IllegalArgumentException(request.getKindCase() + " is no command");
    };
  }

  private Wire.Solve.Builder solve(Interval interval, Doubles state, LinearSolverOptions linear) {
    return Wire.Solve.newBuilder()
        .setGuess(candidate(interval, state))
        .setLinearMethod(linear.method().name())
        .setLinearPreconditioner(linear.preconditioner().name());
  }

  private static Wire.Phase encode(NonlinearPhase phase) {
    return Wire.Phase.newBuilder()
        .setMethod(phase.method().name())
        .setIterations(phase.iterations().orElse(0))
        .setRelaxation(phase.relaxation().orElse(0))
        .build();
  }

  private static NonlinearPhase decode(Wire.Phase phase) {
    return new NonlinearPhase(
        NonlinearPhase.Method.valueOf(phase.getMethod()),
        IntStream.of(phase.getIterations()).filter(count -> count > 0).findFirst(),
        DoubleStream.of(phase.getRelaxation()).filter(share -> share > 0).findFirst());
  }

  private static LinearSolverOptions linear(Wire.Solve solve) {
    return new LinearSolverOptions(
        LinearSolverOptions.Method.valueOf(solve.getLinearMethod()),
        LinearSolverOptions.Preconditioner.valueOf(solve.getLinearPreconditioner()));
  }

  private Wire.Candidate.Builder candidate(Interval interval, Doubles state) {
    return Wire.Candidate.newBuilder()
        .setInterval(encode(interval))
        .setStateArray(packet.add(state));
  }

  private Command<?> decode(
      Wire.Candidate candidate, BiFunction<Interval, Doubles, Command<?>> command) {
    return command.apply(decode(candidate.getInterval()), packet.array(candidate.getStateArray()));
  }

  private static Wire.At.Builder at(Interval interval) {
    return Wire.At.newBuilder().setInterval(encode(interval));
  }

  private static Command<?> decode(Wire.At at, BiFunction<Interval, Boolean, Command<?>> command) {
    return command.apply(decode(at.getInterval()), at.getFlag());
  }

  private static Wire.Step.Builder step(long number, double time, boolean checkpoint) {
    return Wire.Step.newBuilder().setNumber(number).setTime(time).setCheckpoint(checkpoint);
  }

  private static Wire.Interval.Builder encode(Interval interval) {
    return Wire.Interval.newBuilder()
        .setStart(interval.start())
        .setEnd(interval.end())
        .setDuration(interval.duration())
        .setRule(interval.rule().family().name())
        .setImplicitness(interval.rule().implicitness())
        .putAllParameters(SnapshotCodec.encode(interval.parameters()))
        .setLoad(interval.load());
  }

  private static Interval decode(Wire.Interval interval) {
    return new Interval(
        interval.getStart(),
        interval.getEnd(),
        interval.getDuration(),
        new TimeRule(TimeRule.Family.valueOf(interval.getRule()), interval.getImplicitness()),
        SnapshotCodec.decode(interval.getParametersMap()),
        interval.getLoad());
  }
}
