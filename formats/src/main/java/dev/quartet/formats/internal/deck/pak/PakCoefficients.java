package dev.quartet.formats.internal.deck.pak;

import dev.quartet.formats.internal.deck.Card;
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
  private final Map<Integer, Card> atNodes = new HashMap<>();

  PakCoefficients(Card flags, Card constants, int count) {
    this.flags = flags;
    this.constants = constants;
    this.count = count;
  }

  int flag(int index) {
    return flags.whole(index, "a coefficient's flag", 0, 3);
  }

  boolean isNodal() {
    return IntStream.range(0, count).anyMatch(index -> flag(index) == 3);
  }

  void setAt(int node, Card values) {
    atNodes.put(node, values);
  }

  /** For the nodes of a mesh, by their indices in the deck. */
  double[] at(int index, int[] nodes, double unused) {
    if (flag(index) == 2) {
      throw flags.unsupported(
          "this coefficient as a function of concentration",
          "flag it as constant, convert the deck, and write the function in the case");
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
