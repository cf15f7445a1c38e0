package dev.quartet.model.internal.setup;

import dev.quartet.model.internal.input.Key;
import dev.quartet.model.internal.input.Node;
import dev.quartet.model.internal.input.Place;
import dev.quartet.model.internal.input.Section;
import dev.quartet.model.internal.input.Syntax;
import dev.quartet.model.internal.input.Type;
import dev.quartet.model.internal.input.Types;
import dev.quartet.numerics.internal.nonlinear.NonlinearPhase;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** The key that chooses the methods for nonlinear equations. */
final class NonlinearKeys {
  private static final Type<NonlinearPhase.Method> METHODS =
      Types.choice(
          List.of(
              NonlinearPhase.Method.NEWTON,
              NonlinearPhase.Method.PICARD,
              NonlinearPhase.Method.MODIFIED_NEWTON,
              NonlinearPhase.Method.BROYDEN),
          method -> method.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  private static final Key<NonlinearPhase.Method> METHOD =
      Key.required(
          "method",
          METHODS,
          "picard lags properties and the carrying velocity; modified-newton keeps the first"
              + " Jacobian; broyden updates that");
  private static final Key<Integer> ITERATIONS =
      Key.optional(
          "max_iterations",
          Types.COUNT,
          "after which the next entry takes over, or the last has failed");
  private static final Key<Double> RELAXATION =
      Key.optional(
          "relaxation",
          Types.numberWhere(share -> share > 0 && share < 2, "number between 0 and 2"),
          "the share of each step that is taken; by default all, or for a last newton what its line"
              + " search finds");
  private static final Type<Section> ENTRY = Types.section(METHOD, ITERATIONS, RELAXATION);

  static final Key<List<NonlinearPhase>> KEY =
      Key.optional(
          "nonlinear",
          new Type<>(
                  "method or map",
                  new Syntax.Either(METHOD.type().syntax(), ENTRY.syntax()),
                  (node, reading) ->
                      node instanceof Node.Text
                          ? new NonlinearPhase(
                              METHOD.type().read(node, reading),
                              OptionalInt.empty(),
                              OptionalDouble.empty())
                          : phase(ENTRY.read(node, reading)))
              .list()
              .then(Types::notEmpty)
              .then(NonlinearKeys::verified),
          "the methods for nonlinear equations, one after another in each solve; by default"
              + " newton");

  private NonlinearKeys() {}

  private static NonlinearPhase phase(Section keys) {
    return new NonlinearPhase(
        keys.get(METHOD),
        keys.find(ITERATIONS).map(OptionalInt::of).orElse(OptionalInt.empty()),
        keys.find(RELAXATION).map(OptionalDouble::of).orElse(OptionalDouble.empty()));
  }

  private static List<NonlinearPhase> verified(List<NonlinearPhase> phases, Place place) {
    if (phases.stream().limit(phases.size() - 1L).anyMatch(phase -> phase.iterations().isEmpty())) {
      throw place.error(
          "each entry but the last needs max_iterations, as in [{method: picard, max_iterations:"
              + " 3}, newton]");
    }
    return phases;
  }
}
