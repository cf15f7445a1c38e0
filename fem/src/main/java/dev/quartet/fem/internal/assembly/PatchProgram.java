package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.element.Basis;
import dev.quartet.fem.internal.form.NodeCoordinate;
import dev.quartet.fem.internal.form.Scalar;
import dev.quartet.fem.internal.form.Stored;
import dev.quartet.fem.internal.mesh.Details;
import dev.quartet.fem.internal.mesh.Elements;
import dev.quartet.fem.internal.mesh.Mesh;
import dev.quartet.fem.internal.space.Component;
import dev.quartet.fem.internal.space.FieldValue;
import dev.quartet.fem.internal.space.Space;
import dev.quartet.numerics.internal.dense.DenseKernel;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import dev.quartet.numerics.internal.symbolic.Program;
import dev.quartet.numerics.internal.symbolic.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates lowered expressions at the points of a patch. Values lie point after point, with the
 * lanes side by side, so interpolation is a product with a table that all cells share.
 */
final class PatchProgram {
  /** Nodal values that are gathered once for all of their derivatives; null for coordinates. */
  private record Source(@Nullable Component component, int axis, boolean previous) {}

  private final Patch patch;
  private final Program program;
  private final DenseKernel kernel;
  private final List<Source> sources = new ArrayList<>();

  /** For each input that is interpolated, its source and its table; else -1. */
  private final int[] sourceOf;

  private final double[][] tables;

  private final int storedPerElement;

  PatchProgram(Patch patch, List<Expression> outputs) {
    this.patch = patch;
    program = new Program(outputs);
    kernel = patch.setting.kernel();
    int count = program.inputs().size();
    sourceOf = new int[count];
    storedPerElement =
        program.inputs().stream().anyMatch(Stored.class::isInstance) ? patch.storedPerElement() : 0;
    tables = new double[count][];
    for (int i = 0; i < count; i++) {
      Symbol symbol = program.inputs().get(i);
      sourceOf[i] = -1;

      if (symbol instanceof FieldValue value) {
        interpolate(
            i,
            new Source(value.component(), 0, value.role() == FieldValue.Role.PREVIOUS),
            value.component().space().basis(patch.type),
            value.derivative());
      } else if (symbol instanceof NodeCoordinate coordinate) {
        interpolate(
            i,
            new Source(null, coordinate.axis(), false),
            patch.type.basis(),
            coordinate.derivative());
      } else if (!(symbol instanceof Stored)
          && !(symbol instanceof Scalar)
          && symbol != Details.Attribute.SECTION) {
        throw new IllegalArgumentException("unbound symbol " + symbol);
      }
    }
  }

  private void interpolate(int input, Source source, Basis basis, int derivative) {
    if (!sources.contains(source)) {
      sources.add(source);
    }
    sourceOf[input] = sources.indexOf(source);
    tables[input] = new double[patch.points.size() * basis.size()];
    for (int q = 0; q < patch.points.size(); q++) {
      System.arraycopy(
          basis.at(patch.points.point(q), derivative),
          0,
          tables[input],
          q * basis.size(),
          basis.size());
    }
  }

  Workspace newWorkspace() {
    return new Workspace();
  }

  /** One thread's registers. Evaluating allocates nothing. */
  final class Workspace {
    private final Program.Batch registers = program.newBatch(patch.points.size() * patch.lanes);
    private final int[] nodes = new int[patch.type.nodeCount() * patch.lanes];
    private final int[] elementOf = new int[nodes.length];
    private final double[][] gathered = new double[sources.size()][nodes.length];

    void evaluate(State state, int batch) {
      int lanes = patch.lanes;
      Elements elements = patch.setting.mesh().elements();
      for (int lane = 0; lane < lanes; lane++) {
        int element = patch.element(batch, lane);
        for (int local = 0, at = lane; at < nodes.length; local++, at += lanes) {
          nodes[at] = elements.node(element, local);
          elementOf[at] = element;
        }
      }
      for (int i = 0; i < gathered.length; i++) {
        gather(sources.get(i), state, gathered[i]);
      }
      for (int i = 0; i < tables.length; i++) {
        load(i, state, registers.input(i));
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
        places[at] = first + step * space.indexIn(elementOf[at], patch.local, nodes[at]);
      }
    }

    private void gather(Source source, State state, double[] target) {
      Component component = source.component;
      if (component == null) {
        Mesh mesh = patch.setting.mesh();
        for (int at = 0; at < nodes.length; at++) {
          target[at] = mesh.coordinate(nodes[at], source.axis);
        }
        return;
      }
      Doubles values = source.previous ? state.previous() : state.current();
      Space space = component.space();
      int first = patch.setting.layout().place(component, 0);
      int step = component.field().components();
      for (int at = 0, end = space.size(patch.type) * patch.lanes; at < end; at++) {
        target[at] =
            values.get(first + step * space.indexIn(elementOf[at], patch.local, nodes[at]));
      }
    }

    private void load(int input, State state, double[] register) {
      if (sourceOf[input] >= 0) {
        int points = patch.points.size();
        int functions = tables[input].length / points;
        Arrays.fill(register, 0);
        kernel.multiplyAdd(
            points,
            patch.lanes,
            functions,
            tables[input],
            0,
            functions,
            gathered[sourceOf[input]],
            0,
            patch.lanes,
            register,
            0,
            patch.lanes);
      } else if (program.inputs().get(input) == Details.Attribute.SECTION) {
        for (int at = 0; at < register.length; at++) {
          register[at] = patch.setting.mesh().details().section(elementOf[at % patch.lanes]);
        }
      } else if (program.inputs().get(input) instanceof Stored stored) {
        recall(state.stored().get(stored.key()), register);
      } else {
        Arrays.fill(register, state.scalar((Scalar) program.inputs().get(input)));
      }
    }

    private void recall(@Nullable Doubles values, double[] register) {
      if (values == null) {
        Arrays.fill(register, 0);
        return;
      }
      for (int lane = 0, lanes = patch.lanes; lane < lanes; lane++) {
        for (int i = lane, at = elementOf[lane] * storedPerElement;
            i < register.length;
            i += lanes) {
          register[i] = values.get(at++);
        }
      }
    }
  }
}
