package dev.quartet.fem.internal.assembly;

import static java.util.Objects.requireNonNull;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.ElementIntegral;
import dev.quartet.fem.internal.form.NodalCoefficient;
import dev.quartet.fem.internal.form.NodeCoordinate;
import dev.quartet.fem.internal.form.ReferenceCoordinate;
import dev.quartet.fem.internal.form.ReferenceDerivative;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.form.Symbols;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.mesh.MeshMetadata;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.CurvatureCorrection;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Hoisting;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates lowered expressions at the integration points of an element block. Values are stored by
 * point and then by SIMD lane, with one cell in each lane. Interpolation is then a matrix product
 * with a table that all cells share.
 */
final class BlockProgram {
  /** Fills the register of one input, or an array of values at the nodes. */
  private interface Loader {
    void load(Workspace batch, State state, double[] target);
  }

  private final ElementBlock elementBlock;
  private final Program program;
  private final DenseKernel kernel;

  /**
   * Loaders of nodal values, keyed by the undifferentiated symbol. Each is gathered once for all
   * its derivatives.
   */
  private final Map<Symbol, Loader> sources = new LinkedHashMap<>();

  private final Loader[] gatherers;
  private final Loader[] loaders;
  private final List<Expression> outputs;

  /** Null if the outputs contain no integral over the element. */
  private final @Nullable IntegralProgram integrals;

  /** The parts that are the same at every point. */
  private final Program uniform;

  private final List<Expression> uniformParts;

  /**
   * The subexpressions that never change, whose values are cached by batch. This is done only on
   * faces, which are few and have costly geometry.
   */
  private final List<Expression> fixedParts;

  private final @Nullable BlockProgram fixed;
  private final double[][][] fixedValues;

  BlockProgram(ElementBlock elementBlock, List<Expression> outputs) {
    this(
        elementBlock,
        ElementIntegral.asSymbols(outputs),
        elementBlock.kind == Cells.Kind.FACES && elementBlock.batchCount() > 1);
  }

  private BlockProgram(
      ElementBlock elementBlock, List<Expression> outputs, boolean keepsFixedParts) {
    this.elementBlock = elementBlock;
    this.outputs = outputs;
    Hoisting ofUniform = new Hoisting(Scalar.class::isInstance);
    Hoisting ofFixed =
        new Hoisting(symbol -> !Symbols.varies(symbol) && !(symbol instanceof Hoisting.Part));
    program =
        new Program(
            outputs.stream()
                .map(ofUniform::apply)
                .map(keepsFixedParts ? ofFixed::apply : UnaryOperator.identity())
                .toList());
    uniformParts = ofUniform.parts();
    uniform = new Program(uniformParts);
    fixedParts = ofFixed.parts();
    fixed = fixedParts.isEmpty() ? null : new BlockProgram(elementBlock, fixedParts, false);
    fixedValues = new double[fixedParts.isEmpty() ? 0 : elementBlock.batchCount()][][];
    kernel = elementBlock.assemblyContext.kernel();
    List<ElementIntegral.Value> integrated =
        program.inputs().stream()
            .filter(ElementIntegral.Value.class::isInstance)
            .map(ElementIntegral.Value.class::cast)
            .toList();
    integrals = integrated.isEmpty() ? null : new IntegralProgram(elementBlock, integrated);
    loaders = program.inputs().stream().map(this::loader).toArray(Loader[]::new);
    gatherers = sources.values().toArray(new Loader[0]);
  }

  List<Symbol> inputs() {
    return outputs.stream().flatMap(BlockProgram::inputsOf).distinct().toList();
  }

  private static Stream<Symbol> inputsOf(Expression formula) {
    return formula.symbols(Symbol.class).stream()
        .flatMap(
            symbol ->
                symbol instanceof ElementIntegral.Value integral
                    ? inputsOf(integral.integrand())
                    : Stream.of(symbol));
  }

  Workspace newWorkspace() {
    return new Workspace();
  }

  private Loader loader(Symbol symbol) {
    Basis own = elementBlock.type.basis();
    Mesh mesh = elementBlock.assemblyContext.mesh();
    if (symbol instanceof Hoisting.Part part) {
      return loader(part.formula());
    } else if (symbol instanceof FieldValue value) {
      return interpolated(
          new FieldValue(value.component(), value.role(), Basis.VALUE),
          (batch, state, target) -> batch.gather(value, state, target),
          value.component().space().basis(elementBlock.type),
          value.derivative());
    } else if (symbol instanceof NodeCoordinate coordinate) {
      return interpolated(
          new NodeCoordinate(coordinate.axis(), Basis.VALUE),
          (batch, state, target) ->
              mesh.coordinates()
                  .gather(coordinate.axis(), mesh.dimension(), batch.nodes, target.length, target),
          own,
          coordinate.derivative());
    } else if (symbol instanceof CurvatureCorrection.Value value) {
      return interpolated(
          new CurvatureCorrection.Value(value.correction(), value.axis(), Basis.VALUE),
          (batch, state, target) ->
              Arrays.setAll(
                  target,
                  at ->
                      value
                          .correction()
                          .at(
                              batch.elementOf[at % elementBlock.lanes],
                              at / elementBlock.lanes,
                              value.axis())),
          own,
          value.derivative());
    } else if (symbol instanceof ReferenceDerivative slope) {
      return interpolated(slope.source(), atNodes(slope.source()), own, slope.derivative());
    } else if (symbol instanceof NodalCoefficient
        || (symbol instanceof Stored stored && stored.per() == Stored.Per.NODE)) {
      return interpolated(symbol, atNodes(symbol), own, Basis.VALUE);
    } else if (symbol instanceof Stored stored) {
      return recaller(stored);
    } else if (symbol instanceof ElementIntegral.Value integral) {
      IntegralProgram source = requireNonNull(integrals);
      int index = source.indexOf(integral);
      return (batch, state, register) ->
          source.integrate(requireNonNull(batch.integrands), index, register);
    } else if (symbol instanceof ReferenceCoordinate coordinate) {
      double[] values =
          IntStream.range(0, elementBlock.points.size() * elementBlock.lanes)
              .mapToDouble(
                  at -> elementBlock.points.point(at / elementBlock.lanes)[coordinate.axis()])
              .toArray();
      return (batch, state, register) -> System.arraycopy(values, 0, register, 0, values.length);
    } else if (symbol instanceof Space.Scale scale) {
      return (batch, state, register) ->
          Arrays.setAll(
              register, at -> scale.space().scale(batch.elementOf[at % elementBlock.lanes]));

    } else if (symbol == MeshMetadata.Attribute.SECTION) {
      return (batch, state, register) ->
          Arrays.setAll(
              register, at -> mesh.metadata().section(batch.elementOf[at % elementBlock.lanes]));
    } else if (symbol == ElementBlock.Share.OF_NODE) {
      double[] shares = elementBlock.shares();
      int count = elementBlock.type.nodeCount();
      return (batch, state, register) -> {
        for (int lane = 0; lane < elementBlock.lanes; lane++) {
          for (int i = lane,
                  at =
                      Math.min(elementBlock.size() - 1, batch.number * elementBlock.lanes + lane)
                          * count;
              i < register.length;
              i += elementBlock.lanes) {
            register[i] = shares[at++];
          }
        }
      };
    }
    throw new IllegalArgumentException("unbound symbol " + symbol);
  }

  private Loader loader(Expression part) {
    if (fixedParts.contains(part)) {
      int index = fixedParts.indexOf(part);
      return (batch, state, register) ->
          System.arraycopy(fixedValues[batch.number][index], 0, register, 0, register.length);
    }
    int index = uniformParts.indexOf(part);
    return (batch, state, register) -> {
      if (Double.compare(register[0], batch.numbers.output(index)[0]) != 0) {
        Arrays.fill(register, batch.numbers.output(index)[0]);
      }
    };
  }

  private Loader atNodes(Symbol symbol) {
    return symbol instanceof NodalCoefficient coefficient
        ? (batch, state, target) ->
            Arrays.setAll(
                target,
                at -> coefficient.at(batch.elementOf[at % elementBlock.lanes], batch.nodes[at]))
        : recaller((Stored) symbol);
  }

  private Loader interpolated(Symbol source, Loader gatherer, Basis basis, int derivative) {
    sources.putIfAbsent(source, gatherer);
    int index = List.copyOf(sources.keySet()).indexOf(source);
    int points = elementBlock.points.size();
    int functions = basis.size();
    double[] table = new double[points * functions];
    for (int q = 0; q < points; q++) {
      System.arraycopy(
          elementBlock.trialBasis(basis).at(elementBlock.points.point(q), derivative),
          0,
          table,
          q * functions,
          functions);
    }
    return (batch, state, register) -> {
      Arrays.fill(register, 0);
      kernel.multiplyAdd(
          points,
          elementBlock.lanes,
          functions,
          table,
          0,
          functions,
          batch.gathered[index],
          0,
          elementBlock.lanes,
          register,
          0,
          elementBlock.lanes);
    };
  }

  private Loader recaller(Stored stored) {
    StoredReader reader = new StoredReader(elementBlock, stored);
    return (batch, state, target) -> reader.read(state, batch.elementOf, batch.nodes, target);
  }

  /** One thread's registers. Evaluating allocates nothing. */
  final class Workspace {
    private final Program.Batch registers =
        program.newBatch(elementBlock.points.size() * elementBlock.lanes, kernel.loops());
    private final Program.Batch numbers = uniform.newBatch(1);
    private final int[] nodes = new int[elementBlock.type.nodeCount() * elementBlock.lanes];
    private final int[] elementOf = new int[elementBlock.lanes];
    private final double[][] gathered = new double[gatherers.length][nodes.length];

    /** The numbers of a space's functions in the batch, for the space that was last asked about. */
    private final int[] indices = new int[nodes.length];

    private @Nullable Space indexed;
    private @Nullable Workspace geometry;
    private final @Nullable Workspace integrands =
        integrals == null ? null : integrals.newWorkspace();
    private Map<Scalar, Double> scalars = Map.of();
    private int number;

    void evaluate(State state, int batch) {
      moveTo(batch);
      State seen = elementBlock.rule.evaluationState(state);
      if (seen.scalars() != scalars) {
        scalars = seen.scalars();
        for (int i = 0; i < uniform.inputs().size(); i++) {
          numbers.input(i)[0] = seen.scalar((Scalar) uniform.inputs().get(i));
        }
        numbers.run();
      }
      if (fixed != null && fixedValues[batch] == null) {
        Workspace own = geometry != null ? geometry : fixed.newWorkspace();
        geometry = own;
        own.evaluate(state, batch);
        fixedValues[batch] =
            IntStream.range(0, fixedParts.size())
                .mapToObj(i -> own.output(i).clone())
                .toArray(double[][]::new);
      }
      if (integrands != null) {
        integrands.evaluate(state, batch);
      }
      for (int i = 0; i < gathered.length; i++) {
        gatherers[i].load(this, seen, gathered[i]);
      }
      for (int i = 0; i < loaders.length; i++) {
        loaders[i].load(this, seen, registers.input(i));
      }
      registers.run();
    }

    private void moveTo(int batch) {
      number = batch;
      indexed = null;
      Elements elements = elementBlock.assemblyContext.mesh().elements();
      for (int lane = 0; lane < elementOf.length; lane++) {
        elementOf[lane] = elementBlock.element(batch, lane);
        elements.copyNodes(elementOf[lane], nodes, lane, elementOf.length);
      }
    }

    double[] output(int index) {
      return registers.output(index);
    }

    /** The mesh's number of a node of the element in a lane. */
    int node(int local, int lane) {
      return nodes[local * elementBlock.lanes + lane];
    }

    /**
     * Finds the positions in the state of a component's values for the batch, ordered by basis
     * function.
     */
    void locate(Component component, int[] places) {
      int first = elementBlock.assemblyContext.layout().place(component, 0);
      int step = component.field().components();
      for (int at = 0, end = index(component.space()); at < end; at++) {
        places[at] = first + step * indices[at];
      }
    }

    /** Fills the indices, and returns how many there are. */
    private int index(Space space) {
      int count = space.size(elementBlock.type) * elementBlock.lanes;
      if (indexed != space) {
        indexed = space;
        space.indicesIn(elementOf, elementBlock.local, nodes, count, indices);
      }
      return count;
    }

    private void gather(FieldValue value, State state, double[] target) {
      Component component = value.component();
      int step = component.field().components();
      int count = index(component.space());
      if (value.role() == FieldValue.Role.RATE) {
        NodalRates rates =
            new NodalRates(component.field(), elementBlock.assemblyContext.layout(), state);
        Arrays.fill(target, 0);
        for (int at = rates.areZero() ? count : 0; at < count; at++) {
          target[at] = rates.at(component.index() + step * indices[at]);
        }
        return;
      }
      (value.role() == FieldValue.Role.PREVIOUS ? state.previous() : state.current())
          .gather(
              elementBlock.assemblyContext.layout().place(component, 0),
              step,
              indices,
              count,
              target);
      if (component.law().isPresent()) {
        Arrays.setAll(target, at -> component.law().get().apply(target[at]));
      }
    }
  }
}
