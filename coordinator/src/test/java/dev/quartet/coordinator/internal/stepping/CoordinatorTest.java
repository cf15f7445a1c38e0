package dev.quartet.coordinator.internal.stepping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.coordinator.internal.peer.Command;
import dev.quartet.coordinator.internal.peer.Host;
import dev.quartet.coordinator.internal.peer.Peer;
import dev.quartet.coordinator.internal.peer.Setback;
import dev.quartet.coordinator.internal.peer.SubsystemHost;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.model.internal.run.Bookmark;
import dev.quartet.model.internal.run.RunFailure;
import dev.quartet.model.internal.run.RunObserver;
import dev.quartet.model.internal.run.Summary;
import dev.quartet.model.internal.setup.Case;
import dev.quartet.model.internal.setup.OutputPlan;
import dev.quartet.model.internal.setup.Stage;
import dev.quartet.model.internal.setup.StepLimits;
import dev.quartet.model.internal.subsystem.Blueprint;
import dev.quartet.model.internal.subsystem.Input;
import dev.quartet.model.internal.subsystem.Interval;
import dev.quartet.model.internal.subsystem.Member;
import dev.quartet.model.internal.subsystem.Memory;
import dev.quartet.model.internal.subsystem.Moment;
import dev.quartet.model.internal.subsystem.NodalField;
import dev.quartet.model.internal.subsystem.Signals;
import dev.quartet.model.internal.subsystem.Subsystem;
import dev.quartet.model.internal.subsystem.Traits;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.solve.LinearChoice;
import dev.quartet.numerics.internal.solve.Phase;
import dev.quartet.numerics.internal.solve.Segment;
import dev.quartet.numerics.internal.sparse.Doubles;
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

    private static double weight(Moment moment, Scalar scalar) {
      return moment.forForms().scalars().get(scalar);
    }

    private static double rate(Moment moment) {
      Doubles rates = moment.memory().stored().getOrDefault("rates", Doubles.adopt(0, 0));
      return weight(moment, Scalar.CHANGE_WEIGHT) * change(moment)
          + weight(moment, Scalar.END_RATE_WEIGHT) * rates.get(0)
          + weight(moment, Scalar.MEAN_RATE_WEIGHT) * rates.get(1);
    }

    private static double change(Moment moment) {
      return moment.state().get(0) - moment.memory().state().get(0);
    }

    @Override
    public double[] residual(Moment moment) {
      return new double[] {
        moment.interval().duration() > longestStep
            ? Double.NaN
            : rate(moment) - gain * moment.state().get(1)
      };
    }

    @Override
    public SparseMatrix jacobian(Moment moment) {
      Triplets entries = new Triplets();
      entries.add(0, 0, weight(moment, Scalar.CHANGE_WEIGHT));
      entries.add(0, 1, -gain);
      return entries.toMatrix(1, 2);
    }

    @Override
    public Memory advance(Moment moment) {
      double duration = moment.interval().duration();
      return duration == 0
          ? Memory.atRest(moment.state())
          : new Memory(
              moment.state(),
              Map.of("rates", Doubles.adopt(rate(moment), change(moment) / duration)),
              duration,
              0);
    }

    @Override
    public double[] derive(Moment moment) {
      return new double[0];
    }

    @Override
    public void verifyData(Moment moment) {}

    @Override
    public void verifySolution(Moment moment) {}

    @Override
    public Map<String, Double> measure(Moment moment) {
      return Map.of(start == 1 ? "cosine" : "sine", moment.state().get(0));
    }

    @Override
    public List<NodalField> fields(Moment moment) {
      return List.of();
    }
  }

  /** Loses its host, and gets a fresh one, whenever the test's dice say so. */
  private final class DirectPeer implements Peer {
    private final Member member;
    private Host host;

    DirectPeer(Member member) {
      this.member = member;
    }

    @Override
    public Blueprint blueprint() {
      return member.blueprint();
    }

    @Override
    public Runnable attend() {
      host = host != null ? host : new SubsystemHost(member, Workers.SERIAL);
      return () -> {};
    }

    @Override
    public <A> Supplier<A> ask(Command<A> command) {
      if (host == null || mishap.getAsBoolean()) {
        host = null;
        return () -> {
          throw new Setback("lost", false);
        };
      }
      A answer = command.on(host);
      return () -> answer;
    }

    @Override
    public double seconds() {
      return 0;
    }
  }

  private static final class Forgetful implements Keeper {
    private Snapshot held;

    @Override
    public Bookmark bookmark() {
      return Bookmark.START;
    }

    @Override
    public void hold(Snapshot snapshot) {
      held = snapshot;
    }

    @Override
    public Optional<Snapshot> held() {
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

  private static Member member(String name, String other, Rotor rotor) {
    Segment segment = new Segment(name, 0, 1, 1, Segment.Kind.MAGNITUDE);
    Domain domain =
        Domain.whole(
            BoxMesh.of(
                new double[] {0, 0}, new double[] {1, 1}, new int[] {1, 1}, ElementType.QUAD4));
    return new Member(
        new Blueprint(
            name,
            "rotor",
            domain,
            List.of(segment),
            List.of(),
            Set.of(segment),
            unknown -> 0,
            List.of(new Input(other, 1, 1, other, 0, Optional.empty(), Input.Tie.COUPLED)),
            1,
            Blueprint.Role.SOLVED,
            Signals.NONE,
            Traits.PLAIN,
            Map.of()),
        rotor,
        Optional.empty());
  }

  private final List<Double> acceptedTimes = new ArrayList<>(List.of(0.0));

  private Summary run(Stage.Scheme scheme, Stage.Time time, double longestStep) {
    List<Member> members =
        List.of(
            member("cosine", "sine", new Rotor(1, -1, 9)),
            member("sine", "cosine", new Rotor(0, 1, longestStep)));
    Stage stage =
        new Stage(
            scheme,
            Stage.JacobianForm.GATHERED,
            LinearChoice.AUTO,
            Phase.USUAL,
            1e-11,
            new Stage.Sweeps(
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
                members,
                0,
                List.of(stage),
                Map.of(),
                List.of("cosine", "sine"),
                OutputPlan.NONE,
                List.of()),
            members.stream().<Peer>map(DirectPeer::new).toList(),
            Workers.SERIAL,
            new RunObserver() {
              @Override
              public void accepted(double time, Map<String, Double> monitors) {
                acceptedTimes.add(time);
              }
            },
            new Forgetful());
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
