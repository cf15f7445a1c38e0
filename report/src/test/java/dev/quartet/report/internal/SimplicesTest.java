package dev.quartet.report.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.mesh.Cell;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SimplicesTest {
  static List<ElementType> types() {
    return ElementType.standard().stream().filter(type -> type.dimension() > 0).toList();
  }

  @ParameterizedTest
  @MethodSource("types")
  void theyFillTheElementAndUseEveryNode(ElementType type) {
    int[][] pieces = Simplices.of(type);
    double factorial = type.dimension() == 3 ? 6 : type.dimension();
    assertThat(
            Arrays.stream(pieces).mapToDouble(piece -> Simplices.size(piece, type)).sum()
                / factorial)
        .isCloseTo(Cell.through(type, List.of(type.referenceNodes())).size(), within(1e-9));
    assertThat(Arrays.stream(pieces).flatMapToInt(Arrays::stream).distinct())
        .hasSize(type.nodeCount());
  }
}
