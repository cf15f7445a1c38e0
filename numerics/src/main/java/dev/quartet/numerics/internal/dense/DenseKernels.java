package dev.quartet.numerics.internal.dense;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Chooses the scalar or the SIMD kernel. The choice depends on the size of the problem and never on
 * timing, so results are reproducible bit for bit.
 */
public final class DenseKernels {
  public static final DenseKernel SCALAR = new ScalarKernel();

  /** Below this many unknowns, compiling the vector kernel takes longer than it saves. */
  private static final int VECTOR_THRESHOLD = 5000;

  private static final String VECTOR_MODULE = "jdk.incubator.vector";
  private static final AtomicBoolean WARMING = new AtomicBoolean();

  private DenseKernels() {}

  public static DenseKernel forUnknowns(long count) {
    return count < VECTOR_THRESHOLD ? SCALAR : fastest();
  }

  /** The vector kernel if this JVM and processor have it, else the scalar one. */
  public static DenseKernel fastest() {
    return Fastest.KERNEL;
  }

  /**
   * Exercises the SIMD kernel in the background, because it is very slow until the JIT has compiled
   * it.
   */
  public static void warmUp(long unknowns) {
    if (unknowns >= VECTOR_THRESHOLD && !WARMING.getAndSet(true)) {
      Thread thread = new Thread(DenseKernels::exercise, "quartet-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void exercise() {
    int width = 4 * DenseKernel.RUN;
    double[] factors = new double[16 * width];
    double[] product = new double[16 * width];
    double[] row = new double[width];
    float[] narrow = new float[width];
    ArrayLoops loops = fastest().loops();
    int[] offsets = {0, 1, 2};
    for (int i = 0; i < 6000; i++) {
      int length = DenseKernel.RUN * (1 + i % 4);
      fastest()
          .multiplyAdd(
              5, width, 1 + i % 6, factors, 0, width, factors, 0, width, product, 0, width);
      loops.product(row, row, row);
      loops.twoProducts(row, row, 1, row, row, row);
      loops.addMultiple(1, narrow, 0, product, 0, length);
      loops.addMultiple(1, factors, 0, product, 0, length);
      row[0] =
          loops.dot(narrow, 0, factors, 0, length, row)
              + loops.dot(factors, 0, factors, 0, length, row);
      loops.diagonalsTimes(factors, 0, offsets, factors, product, 0);
      loops.diagonalsTimes(narrow, 0, offsets, factors, product, 0);
    }
  }

  private static final class Fastest {
    static final DenseKernel KERNEL = load();

    private static DenseKernel load() {
      try {
        if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
          // --add-modules would do the same, but prints a warning and slows the JVM's start.
          Class.forName("jdk.internal.module.Modules")
              .getMethod("loadModule", String.class)
              .invoke(null, VECTOR_MODULE);
        }
        return Class.forName(DenseKernel.class.getPackageName() + ".VectorKernel")
            .asSubclass(DenseKernel.class)
            .getDeclaredConstructor()
            .newInstance();
      } catch (ReflectiveOperationException | LinkageError absent) {
        return SCALAR;
      }
    }
  }
}
