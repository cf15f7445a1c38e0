package dev.quartet.coordinator.internal.stepping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.CommandHandler;
import dev.quartet.coordinator.internal.peer.LastIterate;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.RollbackException;
import dev.quartet.coordinator.internal.peer.SubsystemSolver;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.run.OutputPosition;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.OutputPlan;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.setup.StepLimits;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.SubsystemDescriptor;
import dev.quartet.model.internal.subsystem.SubsystemHistory;
import dev.quartet.model.internal.subsystem.SubsystemInstance;
import dev.quartet.model.internal.subsystem.SubsystemTraits;
import dev.quartet.model.internal.subsystem.TimeFunctions;
import dev.quartet.model.internal.subsystem.TrialState;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Segment;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.sparse.SparseMatrix;
import dev.quartet.numerics.internal.sparse.Triplets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The schemes on two scalar equations, with no mesh to speak of and no actor system. */
class CoordinatorTest {
  /** dx/dt = gain · other, which fails to solve over any interval that is longer than a limit. */
  private record Rotor(double start, double gain, double longestStep) implements Subsystem {
    @Override
    public double[] initial(Interval at, boolean steady) {
      return new double[] {start};
    }

    private static double weight(TrialState trial, Scalar scalar) {
      return trial.forForms().scalars().get(scalar);
    }

    private static double rate(TrialState trial) {
      Doubles rates = trial.history().stored().getOrDefault("rates", Doubles.adopt(0, 0));
      return weight(trial, Scalar.CHANGE_WEIGHT) * change(trial)
          + weight(trial, Scalar.END_RATE_WEIGHT) * rates.get(0)
          + weight(trial, Scalar.MEAN_RATE_WEIGHT) * rates.get(1);
    }

    private static double change(TrialState trial) {
      return trial.state().get(0) - trial.history().state().get(0);
    }

    @Override
    public double[] residual(TrialState trial) {
      return new double[] {
        trial.interval().duration() > longestStep
            ? Double.NaN
            : rate(trial) - gain * trial.state().get(1)
      };
    }

    @Override
    public SparseMatrix jacobian(TrialState trial) {
      Triplets entries = new Triplets();
      entries.add(0, 0, weight(trial, Scalar.CHANGE_WEIGHT));
      entries.add(0, 1, -gain);
      return entries.toMatrix(1, 2);
    }

    @Override
    public SubsystemHistory advance(TrialState trial) {
      double duration = trial.interval().duration();
      return duration == 0
          ? SubsystemHistory.atRest(trial.state())
          : new SubsystemHistory(
              trial.state(),
              Map.of("rates", Doubles.adopt(rate(trial), change(trial) / duration)),
              duration,
              0);
    }

    @Override
    public double[] derive(TrialState trial) {
      return new double[0];
    }

    @Override
    public void verifyData(TrialState trial) {}

    @Override
    public void verifySolution(TrialState trial) {}

    @Override
    public Map<String, Double> measure(TrialState trial) {
      return Map.of(start == 1 ? "cosine" : "sine", trial.state().get(0));
    }

    @Override
    public List<NodalField> fields(TrialState trial) {
      return List.of();
    }
  }

  /** Loses its host, and gets a fresh one, whenever the test's dice say so. */
  private final class DirectPeer implements Peer {
    private final SubsystemInstance instance;
    private CommandHandler handler;

    DirectPeer(SubsystemInstance instance) {
      this.instance = instance;
    }

    @Override
    public SubsystemDescriptor descriptor() {
      return instance.descriptor();
    }

    @Override
    public Runnable connect() {
      handler = handler != null ? handler : new SubsystemSolver(instance, Workers.SERIAL);
      return () -> {};
    }

    @Override
    public <A> Supplier<A> ask(Command<A> command) {
      if (handler == null || mishap.getAsBoolean()) {
        handler = null;
        return () -> {
          throw new RollbackException("lost", false);
        };
      }
      A answer = command.on(handler);
      return () -> answer;
    }

    @Override
    public double seconds() {
      return 0;
    }
  }

  private static final class Forgetful implements CheckpointStore {
    private Snapshot held;

    @Override
    public OutputPosition outputPosition() {
      return OutputPosition.START;
    }

    @Override
    public void setLatest(Snapshot snapshot) {
      held = snapshot;
    }

    @Override
    public Optional<Snapshot> latest() {
      return Optional.ofNullable(held);
    }

    @Override
    public boolean isDue(long step) {
      return false;
    }

    @Override
    public void write() {}

    @Override
    public void returnToCheckpoint() {
      held = null;
    }
  }

  private BooleanSupplier mishap = () -> false;

  private static SubsystemInstance member(String name, String other, Rotor rotor) {
    Segment segment = new Segment(name, 0, 1, 1, Segment.Kind.MAGNITUDE);
    Domain domain =
        Domain.whole(
            BoxMesh.of(
                new double[] {0, 0}, new double[] {1, 1}, new int[] {1, 1}, ElementType.QUAD4));
    return new SubsystemInstance(
        new SubsystemDescriptor(
            name,
            "rotor",
            domain,
            List.of(segment),
            List.of(),
            Set.of(segment),
            unknown -> 0,
            List.of(new Input(other, 1, 1, other, 0, Optional.empty(), Input.Strength.COUPLED)),
            1,
            SubsystemDescriptor.Role.SOLVED,
            TimeFunctions.NONE,
            SubsystemTraits.PLAIN,
            Map.of()),
        rotor,
        Optional.empty());
  }

  private final List<Double> acceptedTimes = new ArrayList<>(List.of(0.0));

  private Summary run(Stage.Scheme scheme, Stage.Time time, double longestStep) {
    List<SubsystemInstance> instances =
        List.of(
            member("cosine", "sine", new Rotor(1, -1, 9)),
            member("sine", "cosine", new Rotor(0, 1, longestStep)));
    Stage stage =
        new Stage(
            scheme,
            Stage.JacobianForm.GATHERED,
            LinearSolverOptions.AUTO,
            NonlinearPhase.USUAL,
            1e-11,
            new Stage.CouplingOptions(
                Stage.Acceleration.IQN_ILS,
                Stage.Acceleration.IQN_ILS,
                0.5,
                8,
                50,
                List.of(),
                false,
                false),
            Optional.empty(),
            Optional.of(time));
    Coordinator coordinator =
        new Coordinator(
            new Case(
                "",
                instances,
                0,
                List.of(stage),
                Map.of(),
                List.of("cosine", "sine"),
                OutputPlan.NONE,
                List.of()),
            instances.stream().<Peer>map(DirectPeer::new).toList(),
            Workers.SERIAL,
            new RunObserver() {
              @Override
              public void accepted(double time, Map<String, Double> monitors) {
                acceptedTimes.add(time);
              }
            },
            new Forgetful(),
            new LastIterate());
    coordinator.run();
    return coordinator.summary();
  }

  private static Stage.Time fixed(double step, Stage.Method method) {
    return new Stage.Time(2, step, method, OptionalDouble.empty(), StepLimits.NONE);
  }

  private static double error(Summary summary) {
    return Math.hypot(
        summary.monitors().get("cosine") - Math.cos(2),
        summary.monitors().get("sine") - Math.sin(2));
  }

  @ParameterizedTest
  @CsvSource({
    "FULLY_COUPLED, EULER, 1",
    "FULLY_COUPLED, TRAPEZOID, 2",
    "FULLY_COUPLED, BDF2, 2",
    "ITERATED, EULER, 1",
    "ITERATED, TRAPEZOID, 2",
    "ITERATED, BDF2, 2",
    "STAGGERED, TRAPEZOID, 1"
  })
  void eachSchemeAndMethodHasItsOrder(Stage.Scheme scheme, Stage.Method method, double order) {
    double ratio =
        error(run(scheme, fixed(0.02, method), 9)) / error(run(scheme, fixed(0.01, method), 9));
    assertThat(Math.log(ratio) / Math.log(2)).isCloseTo(order, within(0.05));
  }

  @ParameterizedTest
  @EnumSource(names = {"FULLY_COUPLED", "ITERATED"})
  void aFailedStepLeavesNoTraceInAnySubsystem(Stage.Scheme scheme) {
    Summary retried = run(scheme, fixed(0.25, Stage.Method.EULER), 0.1);
    assertThat(retried.rejectedSteps()).isPositive();
    // Euler's rule turns the point by atan(step), and shrinks it by the cosine of that.
    double[] angles =
        IntStream.range(1, acceptedTimes.size())
            .mapToDouble(i -> Math.atan(acceptedTimes.get(i) - acceptedTimes.get(i - 1)))
            .toArray();
    assertThat(retried.monitors().get("sine"))
        .isCloseTo(
            Arrays.stream(angles).map(Math::cos).reduce(1, (a, b) -> a * b)
                * Math.sin(Arrays.stream(angles).sum()),
            within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"EULER, 1", "TRAPEZOID, 2", "BDF2, 2"})
  void theNumberOfStepsFollowsTheToleranceAndAFirstStepThatIsTooLongIsRejected(
      Stage.Method method, double order) {
    Summary coarse =
        run(
            Stage.Scheme.FULLY_COUPLED,
            new Stage.Time(2, 1, method, OptionalDouble.of(1e-4), StepLimits.NONE),
            9);
    Summary fine =
        run(
            Stage.Scheme.FULLY_COUPLED,
            new Stage.Time(2, 1, method, OptionalDouble.of(1e-6), StepLimits.NONE),
            9);
    assertThat(fine.rejectedSteps()).isPositive();
    assertThat((double) fine.steps() / coarse.steps())
        .isCloseTo(Math.pow(100, 1 / (order + 1)), withinPercentage(25));
    assertThat(error(fine)).isLessThan(1e-6 * fine.steps());
  }

  @ParameterizedTest
  @CsvSource({"FULLY_COUPLED, TRAPEZOID", "ITERATED, BDF2", "STAGGERED, EULER"})
  void subsystemsThatAreLostAtAnyCommandChangeNothing(Stage.Scheme scheme, Stage.Method method) {
    Stage.Time time = new Stage.Time(2, 1, method, OptionalDouble.of(1e-4), StepLimits.NONE);
    Summary unbroken = run(scheme, time, 9);
    List<Double> times = List.copyOf(acceptedTimes.subList(1, acceptedTimes.size()));
    acceptedTimes.clear();
    Random dice = new Random(5);
    AtomicInteger losses = new AtomicInteger();
    mishap =
        () -> acceptedTimes.size() > 0 && dice.nextInt(150) == 0 && losses.incrementAndGet() > 0;

    Summary broken = run(scheme, time, 9);

    assertThat(losses.get()).isGreaterThan(3);
    assertThat(broken.rejectedSteps()).isEqualTo(unbroken.rejectedSteps());
    assertThat(acceptedTimes)
        .usingElementComparator((a, b) -> Math.abs(a - b) < 1e-9 ? 0 : 1)
        .isEqualTo(times);
    assertThat(broken.monitors().get("sine"))
        .isCloseTo(unbroken.monitors().get("sine"), within(1e-10));
  }

  @Test
  void aSubsystemThatIsAlwaysLostEndsTheRun() {
    mishap = () -> true;
    assertThatThrownBy(() -> run(Stage.Scheme.ITERATED, fixed(0.1, Stage.Method.EULER), 9))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("setbacks");
  }

  @Test
  void aStepThatNeverConvergesEndsTheRun() {
    assertThatThrownBy(() -> run(Stage.Scheme.ITERATED, fixed(0.1, Stage.Method.EULER), 0))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("sine");
  }
}
