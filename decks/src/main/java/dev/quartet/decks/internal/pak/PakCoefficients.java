package dev.quartet.decks.internal.pak;

import dev.quartet.decks.internal.common.Card;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A row of coefficients, each with a flag: 0 if it is not used, 1 if constant, 3 if given at the
 * nodes.
 */
final class PakCoefficients {
  final Card flags;

  private final Card constants;
  private final int count;
  private final String name;
  private final Map<Integer, Card> atNodes = new HashMap<>();

  PakCoefficients(String name, Card flags, Card constants, int count) {
    this.flags = flags.slice(0, count).named(("a flag of " + name + ",").repeat(count));
    this.constants = constants.slice(0, count).named((name + ",").repeat(count));
    this.count = count;
    this.name = name;
    // It is the stated effect of these flags that the constant is not used.
    IntStream.range(0, count)
        .filter(index -> flags.peek(index).matches("0*|3"))
        .forEach(index -> constants.pick(index).use());
  }

  int flag(int index) {
    return flags.whole(index, "a coefficient's flag", 0, 3);
  }

  boolean isNodal() {
    return IntStream.range(0, count).anyMatch(index -> flags.peek(index).equals("3"));
  }

  void setAt(int node, Card values) {
    atNodes.put(node, values.named((name + " at a node,").repeat(count)));
  }

  /** For the nodes of a mesh, by their indices in the deck. */
  double[] at(int index, int[] nodes, double unused) {
    if (flag(index) == 2) {
      throw flags.unsupported(
          "this coefficient as a function of concentration",
          "flag it as constant, convert the deck, and write the function in the case");
    } else if (flag(index) == 3 && atNodes.isEmpty()) {
      throw flags.unsupported(
          name + " at the nodes in the manual's layout, which has no columns for it",
          "flag it as constant");
    }
    return Arrays.stream(nodes)
        .mapToDouble(
            node ->
                flag(index) == 0
                    ? unused
                    : atNodes.getOrDefault(flag(index) == 3 ? node : -1, constants).real(index))
        .toArray();
  }
}
