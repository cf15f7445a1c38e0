package dev.quartet.fem.internal.assembly;

import static dev.quartet.numerics.internal.symbolic.Expression.ONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quartet.fem.internal.element.ElementType;
import dev.quartet.fem.internal.form.Calculus;
import dev.quartet.fem.internal.mesh.BoxMesh;
import dev.quartet.fem.internal.mesh.Domain;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.OrderElevation;
import dev.quartet.fem.internal.mesh.Orientation;
import dev.quartet.fem.internal.search.Locator;
import dev.quartet.fem.internal.space.Field;
import dev.quartet.fem.internal.space.Layout;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.algebra.Doubles;
import dev.quartet.numerics.internal.algebra.Vectors;
import dev.quartet.numerics.internal.parallel.Workers;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AssemblerTest {
  private static final State NO_FIELDS = State.steady(Doubles.adopt(), Map.of());

  static List<ElementType> types() {
    return BoxMesh.types();
  }

  private static Mesh distorted(ElementType type, int cells) {
    int dimension = type.dimension();
    Mesh box =
        BoxMesh.of(
            filled(dimension, 1),
            filled(dimension, 2),
            IntStream.range(0, dimension).map(axis -> cells).toArray(),
            type);
    double[] x = box.coordinates().toArray();
    return box.withCoordinates(
        Doubles.adopt(
            IntStream.range(0, x.length)
                .mapToDouble(
                    i ->
                        x[i]
                            + 0.05
                                * Math.sin(3 * x[i - i % dimension + (i + 1) % dimension] + x[i]))
                .toArray()));
  }

  private static double[] filled(int size, double value) {
    return IntStream.range(0, size).mapToDouble(i -> value).toArray();
  }

  @ParameterizedTest
  @MethodSource("types")
  void theDivergenceTheoremHoldsOnCurvedElements(ElementType type) {
    Mesh mesh = distorted(type, 2);
    for (boolean axisymmetric : type.dimension() == 2 ? List.of(false, true) : List.of(false)) {
      Calculus calculus = new Calculus(mesh.dimension(), axisymmetric);
      AssemblyContext assemblyContext =
          AssemblyContext.plain(mesh, calculus, new Layout(), Workers.SERIAL);
      Domain all = Domain.whole(mesh);
      double volume =
          new Integrals(
                  assemblyContext,
                  Cells.elements(all.elements()),
                  PointSet.FINE_GAUSS,
                  calculus.div(calculus.position()))
              .at(NO_FIELDS)[0];
      double surface =
          new Integrals(
                  assemblyContext,
                  Cells.faces(all.outerFaces()),
                  PointSet.FINE_GAUSS,
                  calculus.position().dot(calculus.normal()))
              .at(NO_FIELDS)[0];
      assertThat(volume).isGreaterThan(1).isCloseTo(surface, withinPercentage(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("types")
  void theJacobianMatchesDifferencesAlsoByTheGeometry(ElementType type) {
    Mesh mesh = distorted(type, 2);
    Domain all = Domain.whole(mesh);
    Calculus calculus = new Calculus(mesh.dimension(), mesh.dimension() == 2);
    Field field = new Field("c", Space.isoparametric(all), 1);
    Field displacement = new Field("d", Space.isoparametric(all), mesh.dimension());
    Layout layout = new Layout();
    layout.add(field);
    layout.add(displacement);
    Expression c = field.scalar().value();
    Expression v = field.scalar().test();
    WeakForm form = new WeakForm();
    form.add(
        Cells.elements(all.elements()),
        calculus
            .grad(c)
            .dot(calculus.grad(v))
            .times(ONE.plus(c.squared()))
            .plus(calculus.div(calculus.grad(c)).times(v)));
    form.add(Cells.faces(all.outerFaces()), c.squared().times(calculus.normal().get(0)).times(v));
    form.addDirichlet(
        field.scalar(),
        Cells.faces(mesh.boundaries().get(0).faces()),
        calculus.position().get(1).squared());
    Assembler assembler =
        new Assembler(
            new AssemblyContext(
                mesh,
                calculus,
                displacement.vector(),
                ONE,
                PointSet.GAUSS,
                false,
                layout,
                (same, region) -> same,
                Workers.SERIAL),
            form,
            field.size());
    Random random = new Random(6);
    double[] state = random.doubles(layout.size(), 0, 0.01).toArray();
    double[] direction = random.doubles(layout.size()).toArray();
    DoubleFunction<State> at =
        step -> State.steady(Doubles.adopt(Vectors.plus(state, step, direction)), Map.of());
    double[] difference =
        Vectors.times(
            0.5e7,
            Vectors.minus(assembler.residual(at.apply(1e-7)), assembler.residual(at.apply(-1e-7))));
    assertThat(assembler.jacobian(at.apply(0)).times(direction, Workers.SERIAL))
        .containsExactly(difference, within(1e-6));
  }

  @Test
  void sumsAreTheSameOnAnyThreadsAndNothingIsAllocatedForAnElement() {
    Mesh mesh = distorted(ElementType.TRI3, 200);
    Field field = new Field("c", Space.isoparametric(Domain.whole(mesh)), 1);
    Layout layout = new Layout();
    layout.add(field);
    Calculus calculus = new Calculus(2, false);
    WeakForm form = new WeakForm();
    form.add(
        Cells.elements(Domain.whole(mesh).elements()),
        calculus.grad(field.scalar().value()).dot(calculus.grad(field.scalar().test())));
    State state =
        State.steady(Doubles.adopt(new Random(7).doubles(field.size()).toArray()), Map.of());

    Assembler serial =
        new Assembler(
            AssemblyContext.plain(mesh, calculus, layout, Workers.SERIAL), form, field.size());
    try (Workers three = new Workers(3)) {
      assertThat(
              new Assembler(
                      AssemblyContext.plain(mesh, calculus, layout, three), form, field.size())
                  .residual(state))
          .isEqualTo(serial.residual(state));
    }
    long result = 8L * serial.jacobian(state).sparsity().entryCount();
    var threads =
        (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    // The vector kernel allocates until it has been compiled.
    for (int i = 0; i < 500 && least > result + 2L * mesh.elementCount(); i++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      serial.jacobian(state);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isLessThanOrEqualTo(result + 2L * mesh.elementCount());
  }

  @ParameterizedTest
  @MethodSource("types")
  void pointsAreFoundInCurvedElements(ElementType type) {
    Mesh mesh = distorted(type, 5);
    Locator locator = Locator.ofElements(mesh, Domain.whole(mesh).elements());
    Random random = new Random(8);
    for (int i = 0; i < 50; i++) {
      double[] point = random.doubles(mesh.dimension(), 1.1, 1.9).toArray();
      Locator.Location location = locator.locate(point);
      assertThat(location.cell().position(location.reference().toArray()))
          .containsExactly(point, within(1e-12));
      assertThat(type.shape().excess(location.reference().toArray())).isLessThan(1e-9);
    }
    assertThat(locator.locate(filled(mesh.dimension(), 3)).distance())
        .isCloseTo(Math.sqrt(mesh.dimension()), within(0.1));
  }

  @ParameterizedTest
  @MethodSource("types")
  void aMirroredMeshIsTurnedWithItsBoundaries(ElementType type) {
    Mesh box = OrderElevation.quadratic(distorted(type, 2));
    double[] x = box.coordinates().toArray();
    Arrays.setAll(x, i -> i % box.dimension() == 0 ? -x[i] : x[i]);
    Mesh turned = Orientation.reverseIfAllInverted(box.withCoordinates(Doubles.adopt(x)));
    Calculus calculus = new Calculus(box.dimension(), false);
    ToDoubleFunction<Mesh> facing =
        mesh ->
            new Integrals(
                    AssemblyContext.plain(mesh, calculus, new Layout(), Workers.SERIAL),
                    Cells.faces(mesh.boundaries().get(0).faces()),
                    PointSet.FINE_GAUSS,
                    calculus.normal().get(0))
                .at(NO_FIELDS)[0];
    assertThat(facing.applyAsDouble(turned))
        .isPositive()
        .isCloseTo(-facing.applyAsDouble(box), within(type.order() > 2 ? 1e-11 : 1e-12));
  }
}
