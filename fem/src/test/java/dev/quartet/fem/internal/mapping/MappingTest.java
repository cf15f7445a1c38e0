package dev.quartet.fem.internal.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.quartet.fem.internal.assembly.AssemblyContext;
import dev.quartet.fem.internal.assembly.Cells;
import dev.quartet.fem.internal.assembly.Integrals;
import dev.quartet.fem.internal.assembly.PointSet;
import dev.quartet.fem.internal.assembly.State;
import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.element.Points;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.BadMesh;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.OrderElevation;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MappingTest {
  private static double linear(double[] x) {
    return 3 + 2 * x[0] - 5 * x[x.length - 1];
  }

  static Stream<Arguments> pairs() {
    return Stream.of(
        Arguments.of(ElementType.QUAD4, 7, ElementType.TRI6, 3),
        Arguments.of(ElementType.TRI3, 3, ElementType.QUAD8, 8),
        Arguments.of(ElementType.QUAD9, 11, ElementType.QUAD4, 4),
        Arguments.of(ElementType.HEX8, 5, ElementType.TET10, 2),
        Arguments.of(ElementType.TET4, 2, ElementType.HEX20, 3),
        Arguments.of(ElementType.WEDGE6, 4, ElementType.HEX27, 3));
  }

  /** The unit box, moved along x, with its inside and the insides of its faces distorted. */
  private static Space box(ElementType type, int cells, double shift) {
    int dimension = type.dimension();
    Mesh mesh =
        BoxMesh.of(
            new double[dimension],
            IntStream.range(0, dimension).mapToDouble(axis -> 1).toArray(),
            IntStream.range(0, dimension).map(axis -> cells).toArray(),
            type.linear());
    double[] x = mesh.coordinates().toArray();
    double[] moved =
        IntStream.range(0, x.length)
            .mapToDouble(
                i ->
                    x[i]
                        + 0.3
                            * x[i]
                            * (1 - x[i])
                            * Math.sin(cells + 3 * x[i - i % dimension + (i + 1) % dimension])
                        + (i % dimension == 0 ? shift : 0))
            .toArray();
    mesh = mesh.withCoordinates(Doubles.adopt(moved));
    return Space.isoparametric(
        Domain.whole(type.order() == 2 ? OrderElevation.quadratic(mesh) : mesh));
  }

  private static double[] sample(Space space, ToDoubleFunction<double[]> function) {
    return IntStream.range(0, space.size()).mapToObj(space::point).mapToDouble(function).toArray();
  }

  private static double integral(Space space, double[] values) {
    Field field = new Field("f", space, 1);
    Layout layout = new Layout();
    layout.add(field);
    return new Integrals(
            AssemblyContext.plain(
                space.mesh(),
                new Calculus(space.mesh().dimension(), false),
                layout,
                Workers.SERIAL),
            space.isOnFaces() ? Cells.faces(space.cells()) : Cells.elements(space.cells()),
            PointSet.GAUSS,
            field.scalar().value())
        .at(State.steady(Doubles.copyOf(values), Map.of()))[0];
  }

  private static Space side(Space space, int boundary) {
    return Space.onFaces(space.domain(), space.mesh().boundaries().get(boundary).faces().toArray());
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void densitiesKeepTheirIntegralAndLinearFieldsStayExactInVolumesAndOnSurfaces(
      ElementType fromType, int fromCells, ElementType toType, int toCells) {
    for (Space[] pair :
        List.of(
            new Space[] {box(fromType, fromCells, 0), box(toType, toCells, 0)},
            new Space[] {side(box(fromType, fromCells, 0), 1), side(box(toType, toCells, 1), 0)})) {
      for (MappingKind mappingKind : MappingKind.values()) {
        assertThat(
                Transfer.between(pair[0], pair[1], mappingKind, false, Workers.SERIAL)
                    .apply(sample(pair[0], MappingTest::linear), Workers.SERIAL))
            .containsExactly(sample(pair[1], MappingTest::linear), within(1e-9));
      }
      double[] peak = new double[pair[0].size()];
      peak[peak.length / 2] = 100;
      assertThat(
              integral(
                  pair[1],
                  Transfer.between(pair[0], pair[1], MappingKind.DENSITY, false, Workers.SERIAL)
                      .apply(peak, Workers.SERIAL)))
          .isCloseTo(integral(pair[0], peak), within(1e-10));
    }
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void aMortarIntegratesEachSideExactly(
      ElementType firstType, int firstCells, ElementType secondType, int secondCells) {
    Space first = box(firstType, firstCells, 0);
    Space second = box(secondType, secondCells, 1);
    Mortar mortar =
        Mortar.between(
            first,
            side(first, 1).cells().toArray(),
            second,
            side(second, 0).cells().toArray(),
            false);
    double[] own = mortar.withFirst().times(sample(first, MappingTest::linear), Workers.SERIAL);
    assertThat(mortar.withSecond().times(sample(second, MappingTest::linear), Workers.SERIAL))
        .containsExactly(own, within(1e-12));
    assertThat(Arrays.stream(own).sum()).isCloseTo(2.5, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"2, 30, 30", "2, 200, 2", "3, 7, 7", "3, 60, 2"})
  void barePointsAreExactForLinearFieldsHoweverTheyAreSpaced(int dimension, int along, int across) {
    int[] cells =
        IntStream.range(0, dimension).map(axis -> axis == 0 ? along : across - 1).toArray();
    ElementType type = dimension == 2 ? ElementType.QUAD4 : ElementType.HEX8;
    Space cloud =
        Space.isoparametric(
            Domain.whole(
                BoxMesh.of(
                    new double[dimension],
                    IntStream.range(0, dimension).mapToDouble(axis -> 1).toArray(),
                    cells,
                    type)));
    Space target = box(type, 5, 0);
    Transfer transfer =
        Transfer.toPoints(
            InterpolationSource.ofPoints(dimension, cloud.mesh().coordinates()),
            target.size(),
            target::point,
            MappingKind.STATE,
            Workers.SERIAL);
    assertThat(transfer.apply(sample(cloud, MappingTest::linear), Workers.SERIAL))
        .containsExactly(sample(target, MappingTest::linear), within(1e-7));
  }

  @Test
  void scatteredPointsConvergeOnASmoothField() {
    ToDoubleFunction<double[]> smooth = x -> Math.sin(3 * x[0]) * Math.cos(2 * x[1]);
    Space target = box(ElementType.QUAD4, 9, 0);
    double[] errors =
        IntStream.of(400, 6400)
            .mapToDouble(
                count -> {
                  double[] points = new Random(14).doubles(2L * count, -0.1, 1.1).toArray();
                  double[] values =
                      IntStream.range(0, count)
                          .mapToDouble(
                              i ->
                                  smooth.applyAsDouble(
                                      new double[] {points[2 * i], points[2 * i + 1]}))
                          .toArray();
                  return Points.distance(
                      Transfer.toPoints(
                              InterpolationSource.ofPoints(2, Doubles.adopt(points)),
                              target.size(),
                              target::point,
                              MappingKind.STATE,
                              Workers.SERIAL)
                          .apply(values, Workers.SERIAL),
                      sample(target, smooth));
                })
            .toArray();
    assertThat(errors[0] / errors[1]).isGreaterThan(12);
  }

  @Test
  void millimetresAgainstMetresAreRefusedEitherWayRound() {
    Space metres = box(ElementType.QUAD4, 3, 0);
    Space millimetres =
        Space.isoparametric(
            Domain.whole(
                BoxMesh.of(
                    new double[2],
                    new double[] {1000, 1000},
                    new int[] {2, 2},
                    ElementType.QUAD4)));
    assertThatThrownBy(
            () -> Transfer.between(metres, millimetres, MappingKind.STATE, false, Workers.SERIAL))
        .isInstanceOf(BadMesh.class)
        .hasMessageContainingAll("(1, 1)", "(1000, 1000)");
    assertThatThrownBy(
            () -> Transfer.between(millimetres, metres, MappingKind.STATE, false, Workers.SERIAL))
        .isInstanceOf(BadMesh.class);
  }
}
