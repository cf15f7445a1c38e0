package dev.quartet.model.internal.setup;

import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Name;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Spelling;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.model.internal.setup.Stage.Acceleration;
import dev.quartet.model.internal.setup.Stage.Continuation;
import dev.quartet.model.internal.setup.Stage.CouplingOptions;
import dev.quartet.model.internal.setup.Stage.JacobianForm;
import dev.quartet.model.internal.setup.Stage.Scheme;
import dev.quartet.numerics.internal.linear.LinearSolverOptions;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import dev.quartet.numerics.internal.text.Numbers;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The keys of one entry of {@code solve}, and how they become a {@link Stage}. */
final class StageKeys {
  private static final Key<Name> PARAMETER =
      Key.required("parameter", Types.NAME, "one of the parameters");
  private static final Key<List<Double>> VALUES =
      Key.required(
          "values",
          Types.NUMBER.list().then(Types::notEmpty),
          "the values to solve for, one after the other; the last is the result, and stays for"
              + " later stages");
  private static final Key<Boolean> EXTRAPOLATE =
      Key.withDefault(
          "extrapolate",
          Types.BOOLEAN,
          "false",
          "starts each solve from the line through the last two, and not from the last");
  private static final Key<Double> START =
      Key.withDefault(
          "start",
          Types.NOT_NEGATIVE,
          "0",
          "the time at which the run starts; for the first stage that has time");
  private static final Key<Double> END =
      Key.required("end", Types.POSITIVE, "the time at which the stage ends");
  private static final Key<Double> STEP =
      Key.optional(
          "step",
          Types.POSITIVE,
          "the length of a step; with a tolerance only of the first. Optional then, and when"
              + " explicit, which takes at least 100 steps");
  private static final Key<Stage.Method> METHOD =
      Key.withDefault(
          "method",
          Types.choice(Stage.Method.class),
          "trapezoid",
          "euler and explicit are of first order, the others of second");
  private static final Key<Double> THETA =
      Key.optional(
          "theta",
          Types.numberWhere(share -> share >= 0.5 && share <= 1, "number from 0.5 to 1"),
          "in place of method, the theta method with a fixed step: the weight of the step's end. 1"
              + " is euler");
  private static final Key<Double> STEP_TOLERANCE =
      Key.optional(
          "tolerance",
          Types.FRACTION,
          "makes the step adapt: the error allowed in one step, relative to each field's scale");

  private static final Key<LinearSolverOptions.Method> LINEAR_METHOD =
      Key.withDefault(
          "method",
          Types.choice(LinearSolverOptions.Method.class),
          "auto",
          "by default the one that is predicted to be faster; cg needs a symmetric matrix");
  private static final Key<LinearSolverOptions.Preconditioner> LINEAR_PRECONDITIONER =
      Key.withDefault(
          "preconditioner",
          Types.choice(LinearSolverOptions.Preconditioner.class),
          "auto",
          "of an iterative method; by default multigrid, in a form that suits the physics, and for"
              + " scalar fields ilu if that fails");
  private static final Key<LinearSolverOptions> LINEAR =
      Key.optional(
          "linear",
          Types.section(LINEAR_METHOD, LINEAR_PRECONDITIONER)
              .then(
                  (keys, place) -> {
                    if (keys.get(LINEAR_METHOD) == LinearSolverOptions.Method.DIRECT) {
                      keys.refuse("has no effect on the direct method", LINEAR_PRECONDITIONER);
                    }
                    return new LinearSolverOptions(
                        keys.get(LINEAR_METHOD), keys.get(LINEAR_PRECONDITIONER));
                  }),
          "how linear systems are solved");

  private static final Key<Scheme> SCHEME =
      Key.withDefault(
          "scheme",
          Types.choice(Scheme.class),
          "fully-coupled",
          "for subsystems that depend on each other: one Newton iteration over them all; separate"
              + " solves, repeated until they agree; or one solve each in a step");
  private static final Key<JacobianForm> JACOBIAN =
      Key.withDefault(
          "jacobian",
          Types.choice(JacobianForm.class),
          "gathered",
          "for subsystems that share a Newton iteration: one matrix gathered from all; or each"
              + " solving its own block, so that no matrix leaves its machine");
  private static final Key<Double> TOLERANCE =
      Key.withDefault(
          "tolerance",
          Types.FRACTION,
          "1e-8",
          "on each field's change in an iteration, relative to its scale");
  private static final Key<Acceleration> ACCELERATION =
      Key.optional(
          "acceleration",
          Types.choice(Acceleration.class),
          "accelerates the coupling iterations; by default iqn-ils, but aitken in a steady"
              + " staggered stage until that fails");
  private static final Key<Double> RELAXATION =
      Key.withDefault(
          "relaxation",
          Types.numberWhere(factor -> factor > 0 && factor < 2, "number between 0 and 2"),
          "0.5",
          "the share of a change that constant acceleration takes, and that the others start with");
  private static final Key<Integer> REUSE =
      Key.withDefault("reuse", Types.whole(0), "8", "how many earlier steps iqn-ils learns from");
  private static final Key<Integer> MAX_SWEEPS =
      Key.withDefault(
          "max_sweeps",
          Types.COUNT,
          "200",
          "the coupling iterations after which an attempt has failed");
  private static final Key<List<Name>> ORDER =
      Key.optional(
          "order",
          Types.NAMES,
          "every subsystem, in the order in which they are solved; by default as written, with one"
              + " that only feeds another before it. Only a staggered transient solves such a"
              + " provider after its reader");
  private static final Key<Boolean> PARALLEL =
      Key.withDefault(
          "parallel",
          Types.BOOLEAN,
          "false",
          "solves all subsystems at the same time (Jacobi iteration), each with the fields of the"
              + " iteration before. Except in a staggered transient, one that only reads another"
              + " waits for it");
  private static final Key<Section> CONTINUATION =
      Key.optional(
          "continuation",
          Types.section(
              List.of(PARAMETER, VALUES, EXTRAPOLATE),
              keys -> {
                if (keys.get(EXTRAPOLATE) && keys.get(VALUES).size() < 3) {
                  keys.refuse("has no effect on fewer than three values", EXTRAPOLATE);
                }
              }),
          "reaches a steady state through a sequence of easier ones");
  private static final Key<Section> TIME =
      Key.optional(
          "time",
          Types.section(
              Stream.concat(
                      Stream.of(START, END, STEP, METHOD, THETA, STEP_TOLERANCE),
                      StepLimits.KEYS.stream())
                  .toList()),
          "makes the stage transient");

  static final Type<Section> TYPE =
      Types.section(
          SCHEME,
          JACOBIAN,
          LINEAR,
          NonlinearKeys.KEY,
          TOLERANCE,
          TIME,
          CONTINUATION,
          ORDER,
          PARALLEL,
          ACCELERATION,
          RELAXATION,
          REUSE,
          MAX_SWEEPS);

  private StageKeys() {}

  /** The parameters that the stages in a {@code solve} vary, looked up before any value is read. */
  static Set<String> variedParameters(Node solve) {
    return solve.asList().stream()
        .flatMap(
            stage ->
                stage
                    .child(CONTINUATION.name())
                    .flatMap(node -> node.child(PARAMETER.name()))
                    .stream())
        .flatMap(node -> node instanceof Node.Text text ? Stream.of(text.text()) : Stream.empty())
        .collect(Collectors.toSet());
  }

  static void verifyOrder(Section keys, List<String> subsystems) {
    if (keys.get(PARALLEL)) {
      keys.refuse("has no effect when subsystems are solved in parallel", ORDER);
    }
    List<String> listed = keys.all(ORDER).stream().map(Name::text).sorted().toList();
    if (keys.has(ORDER) && !listed.equals(subsystems.stream().sorted().toList())) {
      throw keys.place(ORDER)
          .error(
              "lists "
                  + Spelling.list(listed)
                  + ", but must list each of "
                  + Spelling.list(subsystems)
                  + " once");
    }
  }

  static double start(List<Section> stages) {
    List<Section> times = stages.stream().flatMap(stage -> stage.find(TIME).stream()).toList();
    times.stream()
        .skip(1)
        .forEach(
            time ->
                time.refuse(
                    "has no effect, since a stage starts where the one before it ends", START));
    return times.isEmpty() ? 0 : times.get(0).get(START);
  }

  static boolean isTransient(Section keys) {
    return keys.has(TIME);
  }

  static Stage read(Section keys, double start) {
    if (keys.has(TIME)) {
      keys.refuse("is for steady stages, and this one has time", CONTINUATION);
    }
    Scheme scheme = keys.get(SCHEME);
    Acceleration usual = scheme == Scheme.STAGGERED ? Acceleration.AITKEN : Acceleration.IQN_ILS;
    return new Stage(
        scheme,
        keys.get(JACOBIAN),
        keys.find(LINEAR).orElse(LinearSolverOptions.AUTO),
        keys.find(NonlinearKeys.KEY).orElse(NonlinearPhase.USUAL),
        keys.get(TOLERANCE),
        new CouplingOptions(
            keys.find(ACCELERATION).orElse(usual),
            keys.find(ACCELERATION).orElse(Acceleration.IQN_ILS),
            keys.get(RELAXATION),
            keys.get(REUSE),
            keys.get(MAX_SWEEPS),
            keys.all(ORDER).stream().map(Name::text).toList(),
            keys.get(PARALLEL),
            !keys.has(ACCELERATION) && !keys.has(MAX_SWEEPS)),
        keys.find(CONTINUATION)
            .map(
                section ->
                    new Continuation(
                        new Scalar(section.get(PARAMETER).text()),
                        section.get(VALUES),
                        section.get(EXTRAPOLATE),
                        section.place(PARAMETER))),
        keys.find(TIME).map(section -> time(section, start)));
  }

  private static Stage.Time time(Section keys, double start) {
    double span = keys.get(END) - start;
    if (span <= 0) {
      throw keys.place(END)
          .error(
              "is a time and not a duration, so it must be after "
                  + Numbers.brief(start)
                  + ", where the stage starts");
    }
    if (keys.has(THETA)) {
      keys.refuse("cannot be combined with theta", METHOD, STEP_TOLERANCE);
    }
    boolean explicit = keys.get(METHOD) == Stage.Method.EXPLICIT;
    if (!explicit) {
      keys.requireAny(List.of(STEP, STEP_TOLERANCE));
    }
    StepLimits limits = StepLimits.read(keys, explicit, keys.has(STEP_TOLERANCE));
    double step = keys.find(STEP).orElse(span / (keys.has(STEP_TOLERANCE) ? 1000 : 100));
    double fewest = span / Math.min(keys.has(STEP_TOLERANCE) ? span : step, limits.longest());
    if (fewest > Stage.STEP_LIMIT) {
      throw keys.place()
          .error(
              "makes "
                  + Numbers.rounded(fewest, 3)
                  + " steps, and the limit is "
                  + Numbers.brief(Stage.STEP_LIMIT)
                  + "; allow a longer step");
    }
    return new Stage.Time(
        keys.get(END),
        step,
        keys.has(THETA) ? Stage.Method.EULER : keys.get(METHOD),
        keys.find(THETA).orElse(1.0),
        keys.find(STEP_TOLERANCE).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
        limits);
  }
}
