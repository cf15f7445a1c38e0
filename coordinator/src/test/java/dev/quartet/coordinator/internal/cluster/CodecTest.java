package dev.quartet.coordinator.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartet.coordinator.internal.checkpoint.Packet;
import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Linearisation;
import dev.quartet.coordinator.internal.peer.SavedState;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.TimeRule;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.linear.FloatingBody;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.SolverSettings;
import dev.quartet.numerics.internal.sparse.Triplets;
import dev.quartet.protocol.internal.wire.Wire;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CodecTest {
  @Test
  void everyCommandCrossesUnchanged() {
    Interval interval =
        new Interval(1, 2, 3, TimeRule.oneStep(0.4), Map.of(new Scalar("Ra"), 5.0), 0.6);
    Doubles a = Doubles.adopt(1, 2);
    Doubles b = Doubles.adopt(3);
    List<Command<?>> commands =
        List.of(
            new Command.Initialise(interval, true),
            new Command.Evaluate(interval, a),
            new Command.Linearise(interval, a),
            new Command.KeepJacobian(
                interval,
                a,
                new LinearSolverOptions(
                    LinearSolverOptions.Method.CG, LinearSolverOptions.Preconditioner.ILU)),
            new Command.StableStep(interval, a),
            new Command.ApplyEvents(interval),
            new Command.Diagnose(interval, true),
            new Command.Multiply(a, true),
            new Command.Relax(a, b),
            new Command.Apply(a),
            new Command.Solve(interval, a, new SolverSettings(0.1, true, LinearSolverOptions.AUTO)),
            new Command.Derive(interval, a),
            new Command.ResponseTime(interval, a),
            new Command.Advance(interval, a),
            new Command.Measure(interval, true),
            new Command.Sample(interval),
            new Command.Save(),
            new Command.Accept(7, 8, true, false),
            new Command.RollBack(),
            new Command.Restore(
                7, 8, true, new SavedState(new SubsystemHistory(a, Map.of("rate", b), 9, 2), 10)));
    assertThat(commands.stream().<Class<?>>map(Object::getClass))
        .containsExactlyInAnyOrder(Command.class.getPermittedSubclasses());
    for (Command<?> command : commands) {
      CommandCodec codec = new CommandCodec(new Packet());
      assertThat(codec.decode(codec.encode(command).build())).isEqualTo(command);
    }
  }

  @Test
  void aSparsityCrossesUntilTheRunHasIt() {
    Triplets entries = new Triplets();
    entries.add(1, 2, 5);
    Linearisation sent =
        new Linearisation(
            entries.toMatrix(2, 3),
            Doubles.adopt(),
            List.of(new FloatingBody(1, IntStream.of(0, 1))));
    AnswerCodec node = new AnswerCodec();
    AnswerCodec run = new AnswerCodec();
    var unread = node.encode(sent, run.knownSparsity(), new Packet());
    assertThat(unread.getMatrix().hasSparsity()).isTrue();
    for (boolean first : List.of(true, false)) {
      Packet packet = new Packet();
      Wire.Answer answer = node.encode(sent, run.knownSparsity(), packet).build();
      assertThat(answer.getMatrix().hasSparsity()).isEqualTo(first);
      Linearisation received = (Linearisation) run.decode(answer, packet);
      assertThat(received.jacobian().get(1, 2)).isEqualTo(5);
      assertThat(received.bodies()).isEqualTo(sent.bodies());
    }
  }

  @Test
  void solverFallbacksCrossFromANode() {
    List<String> fallbacks = List.of("from multigrid to ilu", "from ilu to direct");
    for (Object sent :
        List.of(
            new Command.Solved(Doubles.adopt(1), Doubles.adopt(2), 3, fallbacks),
            new Command.Diagnosis(List.of(), fallbacks))) {
      AnswerCodec run = new AnswerCodec();
      Packet packet = new Packet();
      Wire.Answer answer = new AnswerCodec().encode(sent, run.knownSparsity(), packet).build();
      assertThat(run.decode(answer, packet)).isEqualTo(sent);
    }
  }
}
