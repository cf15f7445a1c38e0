package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.NodeCoordinate;
import dev.quartet.fem.internal.form.Painted;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Slope;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Details;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Skew;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Evaluates lowered expressions at the points of a patch. Values lie point after point, with the
 * lanes side by side, so interpolation is a product with a table that all cells share.
 */
final class PatchProgram {
  /** Fills the register of one input, or an array of values at the nodes. */
  private interface Loader {
    void load(Workspace batch, State state, double[] target);
  }

  private final Patch patch;
  private final Program program;
  private final DenseKernel kernel;

  /**
   * Nodal values that are gathered once for all of their derivatives, each by its underived symbol.
   */
  private final Map<Symbol, Loader> sources = new LinkedHashMap<>();

  private final Loader[] gatherers;
  private final Loader[] loaders;

  PatchProgram(Patch patch, List<Expression> outputs) {
    this.patch = patch;
    program = new Program(outputs);
    kernel = patch.setting.kernel();
    loaders = program.inputs().stream().map(this::loader).toArray(Loader[]::new);
    gatherers = sources.values().toArray(new Loader[0]);
  }

  List<Symbol> inputs() {
    return program.inputs();
  }

  Workspace newWorkspace() {
    return new Workspace();
  }

  private Loader loader(Symbol symbol) {
    Basis own = patch.type.basis();
    if (symbol instanceof FieldValue value) {
      return interpolated(
          new FieldValue(value.component(), value.role(), Basis.VALUE),
          (batch, state, target) -> batch.gather(value, state, target),
          value.component().space().basis(patch.type),
          value.derivative());
    } else if (symbol instanceof NodeCoordinate coordinate) {
      return interpolated(
          new NodeCoordinate(coordinate.axis(), Basis.VALUE),
          (batch, state, target) -> batch.gather(coordinate.axis(), target),
          own,
          coordinate.derivative());
    } else if (symbol instanceof Skew.Value value) {
      return interpolated(
          new Skew.Value(value.skew(), value.axis(), Basis.VALUE),
          (batch, state, target) ->
              Arrays.setAll(
                  target,
                  at -> value.skew().at(batch.elementOf[at], batch.localOf[at], value.axis())),
          own,
          value.derivative());
    } else if (symbol instanceof Slope slope) {
      return interpolated(slope.source(), atNodes(slope.source()), own, slope.derivative());
    } else if (symbol instanceof Painted
        || (symbol instanceof Stored stored && stored.per() == Stored.Per.NODE)) {
      return interpolated(symbol, atNodes(symbol), own, Basis.VALUE);
    } else if (symbol instanceof Stored stored) {
      return recaller(stored);
    } else if (symbol instanceof Space.Scale scale) {
      return (batch, state, register) ->
          Arrays.setAll(register, at -> scale.space().scale(batch.elementOf[at % patch.lanes]));
    } else if (symbol instanceof Scalar scalar) {
      return (batch, state, register) -> Arrays.fill(register, state.scalar(scalar));
    } else if (symbol == Details.Attribute.SECTION) {
      return (batch, state, register) ->
          Arrays.setAll(
              register,
              at -> patch.setting.mesh().details().section(batch.elementOf[at % patch.lanes]));
    } else if (symbol == Patch.Share.OF_NODE) {
      double[] shares = patch.shares();
      int count = patch.type.nodeCount();
      return (batch, state, register) -> {
        for (int lane = 0; lane < patch.lanes; lane++) {
          for (int i = lane,
                  at = Math.min(patch.size() - 1, batch.number * patch.lanes + lane) * count;
              i < register.length;
              i += patch.lanes) {
            register[i] = shares[at++];
          }
        }
      };
    }
    throw new IllegalArgumentException("unbound symbol " + symbol);
  }

  private Loader atNodes(Symbol symbol) {
    return symbol instanceof Painted painted
        ? (batch, state, target) ->
            Arrays.setAll(target, at -> painted.at(batch.elementOf[at], batch.nodes[at]))
        : recaller((Stored) symbol);
  }

  private Loader interpolated(Symbol source, Loader gatherer, Basis basis, int derivative) {
    sources.putIfAbsent(source, gatherer);
    int index = List.copyOf(sources.keySet()).indexOf(source);
    int points = patch.points.size();
    int functions = basis.size();
    double[] table = new double[points * functions];
    for (int q = 0; q < points; q++) {
      System.arraycopy(
          basis.at(patch.points.point(q), derivative), 0, table, q * functions, functions);
    }
    return (batch, state, register) -> {
      Arrays.fill(register, 0);
      kernel.multiplyAdd(
          points,
          patch.lanes,
          functions,
          table,
          0,
          functions,
          batch.gathered[index],
          0,
          patch.lanes,
          register,
          0,
          patch.lanes);
    };
  }

  private Loader recaller(Stored stored) {
    String key = stored.key();
    int[][] places = patch.placesOf(stored.per());
    int stride = patch.strideOf(stored.per());
    return (batch, state, register) -> {
      Doubles values = state.stored().get(key);
      if (values == null) {
        Arrays.fill(register, 0);
      } else if (stored.per() == Stored.Per.NODE) {
        Arrays.setAll(register, at -> values.get(batch.nodes[at]));
      } else {
        for (int q = 0, lanes = patch.lanes; q < places.length; q++) {
          for (int lane = 0; lane < lanes; lane++) {
            register[q * lanes + lane] = values.get(batch.elementOf[lane] * stride + places[q][0]);
          }
          for (int k = 1; k < places[q].length; k++) {
            for (int lane = 0, at = q * lanes; lane < lanes; lane++, at++) {
              register[at] +=
                  (values.get(batch.elementOf[lane] * stride + places[q][k]) - register[at])
                      / (k + 1);
            }
          }
        }
      }
    };
  }

  /** One thread's registers. Evaluating allocates nothing. */
  final class Workspace {
    private final Program.Batch registers = program.newBatch(patch.points.size() * patch.lanes);
    private final int[] nodes = new int[patch.type.nodeCount() * patch.lanes];
    private final int[] elementOf = new int[nodes.length];
    private final int[] localOf =
        IntStream.range(0, nodes.length).map(at -> at / patch.lanes).toArray();
    private final double[][] gathered = new double[gatherers.length][nodes.length];
    private int number;

    void evaluate(State state, int batch) {
      number = batch;
      int lanes = patch.lanes;
      Elements elements = patch.setting.mesh().elements();
      for (int lane = 0; lane < lanes; lane++) {
        int element = patch.element(batch, lane);
        for (int local = 0, at = lane; at < nodes.length; local++, at += lanes) {
          nodes[at] = elements.node(element, local);
          elementOf[at] = element;
        }
      }
      State seen = patch.rule.sees(state);
      for (int i = 0; i < gathered.length; i++) {
        gatherers[i].load(this, seen, gathered[i]);
      }
      for (int i = 0; i < loaders.length; i++) {
        loaders[i].load(this, seen, registers.input(i));
      }
      registers.run();
    }

    double[] output(int index) {
      return registers.output(index);
    }

    /** The mesh's number of a node of the element in a lane. */
    int node(int local, int lane) {
      return nodes[local * patch.lanes + lane];
    }

    /** Finds where a component's values for the batch lie in the state: function after function. */
    void locate(Component component, int[] places) {
      Space space = component.space();
      int first = patch.setting.layout().place(component, 0);
      int step = component.field().components();
      for (int at = 0, end = space.size(patch.type) * patch.lanes; at < end; at++) {
        places[at] =
            first + step * space.indexIn(elementOf[at], patch.local, localOf[at], nodes[at]);
      }
    }

    private void gather(int axis, double[] target) {
      Mesh mesh = patch.setting.mesh();
      for (int at = 0; at < nodes.length; at++) {
        target[at] = mesh.coordinate(nodes[at], axis);
      }
    }

    private void gather(FieldValue value, State state, double[] target) {
      Component component = value.component();
      Doubles values =
          value.role() == FieldValue.Role.PREVIOUS ? state.previous() : state.current();
      Space space = component.space();
      int first = patch.setting.layout().place(component, 0);
      int step = component.field().components();
      for (int at = 0, end = space.size(patch.type) * patch.lanes; at < end; at++) {
        target[at] =
            values.get(
                first + step * space.indexIn(elementOf[at], patch.local, localOf[at], nodes[at]));
      }
      if (component.law().isPresent()) {
        Arrays.setAll(target, at -> component.law().get().apply(target[at]));
      }
    }
  }
}
