package dev.quartet.numerics.internal.symbolic;

import static java.util.Objects.requireNonNull;

import dev.quartet.numerics.internal.algebra.IntList;
import dev.quartet.numerics.internal.dense.ArrayLoops;
import dev.quartet.numerics.internal.dense.DenseKernels;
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
  private final List<int[]> operandRegisters = new ArrayList<>();

  private final int[] outputRegisters;
  private int registerCount;

  public Program(List<Expression> outputs) {
    Compiler compiler = new Compiler(outputs);
    outputRegisters = outputs.stream().mapToInt(compiler::register).toArray();
  }

  /** Gives each value a register, which is used again once nothing needs that value. */
  private final class Compiler {
    private final Map<Expression, Integer> uses = new HashMap<>();
    private final Map<Expression, Integer> registers = new HashMap<>();
    private final IntList free = new IntList();

    Compiler(List<Expression> outputs) {
      for (Expression node : Expression.inEvaluationOrder(outputs)) {
        node.operands().forEach(operand -> uses.merge(operand, 1, Integer::sum));
      }
      outputs.forEach(output -> uses.merge(output, 1, Integer::sum));
    }

    int register(Expression node) {
      Integer register = registers.get(node);
      if (register == null) {
        register = node.depth() == 1 ? registerCount++ : emit(node);
        registers.put(node, register);
        if (node.isConstant()) {
          constants.put(register, node.value());
        } else if (node.operation() instanceof Symbol symbol) {
          inputs.add(symbol);
          inputRegisters.add(register);
        }
      }
      return register;
    }

    private int emit(Expression node) {
      List<Expression> operands = node.operands();
      if (node.operation() == Arithmetic.ADD || node.operation() == Arithmetic.SUBTRACT) {
        operands = new ArrayList<>(factors(node.operand(0)));
        operands.addAll(factors(node.operand(1)));
      }
      int[] slots = new int[operands.size() + 1];
      for (int i = 0; i < operands.size(); i++) {
        slots[i] = register(operands.get(i));
      }
      for (int i = 0; i < operands.size(); i++) {
        if (operands.get(i).depth() > 1 && uses.merge(operands.get(i), -1, Integer::sum) == 0) {
          free.add(slots[i]);
        }
      }
      slots[operands.size()] = free.size() > 0 ? free.removeLast() : registerCount++;
      operations.add((Computable) node.operation());
      operandRegisters.add(slots);
      return slots[operands.size()];
    }

    /**
     * Every sum is compiled as a b + c d, so that a product which is used only once is never
     * stored.
     */
    private List<Expression> factors(Expression term) {
      return term.operation() == Arithmetic.MULTIPLY
              && !registers.containsKey(term)
              && requireNonNull(uses.get(term)) == 1
          ? term.operands()
          : List.of(term, Expression.ONE);
    }
  }

  /** The symbols whose values a batch needs. */
  public List<Symbol> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  public Batch newBatch(int points) {
    return new Batch(points, DenseKernels.SCALAR.loops());
  }

  /**
   * Creates a batch that uses the given loops. The number of points must be a length that they
   * accept.
   */
  public Batch newBatch(int points, ArrayLoops loops) {
    return new Batch(points, loops);
  }

  /** The registers of one thread: fill the inputs, run, read the outputs. Allocates nothing. */
  public final class Batch {
    private final ArrayLoops loops;
    private final double[][] registers;
    private final Computable[] steps = operations.toArray(new Computable[0]);
    private final double[][][] operands = new double[steps.length][][];
    private final double[][] results = new double[steps.length][];

    private Batch(int points, ArrayLoops loops) {
      this.loops = loops;
      registers = new double[registerCount][points];
      constants.forEach((register, value) -> Arrays.fill(registers[register], value));
      for (int i = 0; i < results.length; i++) {
        int[] slots = operandRegisters.get(i);
        operands[i] = new double[slots.length - 1][];
        for (int k = 0; k < slots.length - 1; k++) {
          operands[i][k] = registers[slots[k]];
        }
        results[i] = registers[slots[slots.length - 1]];
      }
    }

    /** The register of an input. It keeps its values from one run to the next. */
    public double[] input(int index) {
      return registers[inputRegisters.get(index)];
    }

    public void run() {
      for (int i = 0; i < steps.length; i++) {
        double[][] given = operands[i];
        if (steps[i] == Arithmetic.MULTIPLY) {
          loops.product(given[0], given[1], results[i]);
        } else if (steps[i] == Arithmetic.ADD || steps[i] == Arithmetic.SUBTRACT) {
          loops.twoProducts(
              given[0],
              given[1],
              steps[i] == Arithmetic.ADD ? 1 : -1,
              given[2],
              given[3],
              results[i]);
        } else {
          steps[i].evaluate(given, results[i]);
        }
      }
    }

    public double[] output(int index) {
      return registers[outputRegisters[index]];
    }
  }
}
