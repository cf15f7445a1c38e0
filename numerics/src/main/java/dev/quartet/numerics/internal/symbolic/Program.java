package dev.quartet.numerics.internal.symbolic;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.sparse.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Expressions compiled to a list of operations, each of which acts on a whole batch of points. */
public final class Program {
  private final List<Symbol> inputs = new ArrayList<>();
  private final IntList inputRegisters = new IntList();
  private final Map<Integer, Double> constants = new HashMap<>();
  private final List<Computable> operations = new ArrayList<>();

  /** For each operation, the registers of its operands and then of its result. */
  private final List<int[]> wiring = new ArrayList<>();

  private final int[] outputRegisters;
  private int registerCount;

  public Program(List<Expression> outputs) {
    List<Expression> nodes = Expression.inEvaluationOrder(outputs);
    Map<Expression, Integer> uses = new HashMap<>();
    for (Expression node : nodes) {
      node.operands().forEach(operand -> uses.merge(operand, 1, Integer::sum));
    }
    outputs.forEach(output -> uses.merge(output, 1, Integer::sum));
    Map<Expression, Integer> registers = new HashMap<>();
    IntList free = new IntList();
    for (Expression node : nodes) {
      if (node.isConstant()) {
        constants.put(registerCount, node.value());
        registers.put(node, registerCount++);
      } else if (node.operation() instanceof Symbol symbol) {
        inputs.add(symbol);
        inputRegisters.add(registerCount);
        registers.put(node, registerCount++);
      } else {
        int arity = node.operands().size();
        int[] wires = new int[arity + 1];
        for (int i = 0; i < arity; i++) {
          Expression operand = node.operand(i);
          wires[i] = requireNonNull(registers.get(operand));
          if (uses.merge(operand, -1, Integer::sum) == 0 && operand.depth() > 1) {
            free.add(wires[i]);
          }
        }
        wires[arity] = free.size() > 0 ? free.removeLast() : registerCount++;
        registers.put(node, wires[arity]);
        operations.add((Computable) node.operation());
        wiring.add(wires);
      }
    }
    outputRegisters =
        outputs.stream().mapToInt(output -> requireNonNull(registers.get(output))).toArray();
  }

  /** The symbols whose values a batch needs. */
  public List<Symbol> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  public Batch newBatch(int points) {
    return new Batch(points);
  }

  /** The registers of one thread: fill the inputs, run, read the outputs. Allocates nothing. */
  public final class Batch {
    private final double[][] registers;
    private final double[][][] operands = new double[operations.size()][][];
    private final double[][] results = new double[operations.size()][];

    private Batch(int points) {
      registers = new double[registerCount][points];
      constants.forEach((register, value) -> Arrays.fill(registers[register], value));
      for (int i = 0; i < results.length; i++) {
        int[] wires = wiring.get(i);
        operands[i] = new double[wires.length - 1][];
        for (int k = 0; k < wires.length - 1; k++) {
          operands[i][k] = registers[wires[k]];
        }
        results[i] = registers[wires[wires.length - 1]];
      }
    }

    public double[] input(int index) {
      return registers[inputRegisters.get(index)];
    }

    public void run() {
      for (int i = 0; i < results.length; i++) {
        operations.get(i).evaluate(operands[i], results[i]);
      }
    }

    public double[] output(int index) {
      return registers[outputRegisters[index]];
    }
  }
}
