package dev.quartet.fem.internal.assembly;

import dev.quartet.fem.internal.form.StoredRate;
import dev.quartet.numerics.internal.parallel.Spares;
import dev.quartet.numerics.internal.solve.Vectors;
import dev.quartet.numerics.internal.sparse.Doubles;
import dev.quartet.numerics.internal.symbolic.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Works out, after a step, the rates that one patch's form carries into the next. */
final class RateKeeper {
  private final Patch patch;
  private final int quantities;
  private final Spares<PatchProgram.Workspace> workspaces;

  RateKeeper(PatchForm form) {
    patch = form.patch;
    quantities = form.changes().size();
    List<Expression> outputs = new ArrayList<>();
    for (Expression change : form.changes()) {
      outputs.addAll(
          List.of(
              change,
              StoredRate.rateOf(change),
              new StoredRate(change, false).of().minus(new StoredRate(change, true).of())));
    }
    workspaces = new Spares<>(new PatchProgram(patch, outputs, form::placeOf)::newWorkspace);
  }

  /**
   * Appends each quantity's rate at the end of the step and its mean rate, and returns whether the
   * gap between the two has changed sign, and kept its size, since the step before.
   */
  boolean advance(State state, double duration, List<Doubles> rates) {
    int length = patch.points.size() * patch.lanes;
    double[][] stored = new double[2 * quantities][Math.multiplyExact(patch.batchCount(), length)];
    double[][][] products = new double[quantities][3][patch.batchCount()];
    patch.forEachBatch(
        workspaces,
        (values, batch) -> {
          values.evaluate(state, batch);
          for (int k = 0; k < quantities; k++) {
            double[] change = values.output(3 * k);
            double[] rate = values.output(3 * k + 1);
            double[] lastGap = values.output(3 * k + 2);
            double[] means = stored[2 * k + 1];
            double both = 0;
            double now = 0;
            for (int i = 0, at = batch * length; i < length; i++, at++) {
              means[at] = change[i] / duration;
              both += (rate[i] - means[at]) * lastGap[i];
              now += (rate[i] - means[at]) * (rate[i] - means[at]);
            }
            System.arraycopy(rate, 0, stored[2 * k], batch * length, length);
            products[k][0][batch] = both;
            products[k][1][batch] = now;
            products[k][2][batch] = Vectors.dot(lastGap, lastGap);
          }
        });
    Arrays.stream(stored).map(Doubles::adopt).forEach(rates::add);
    return Arrays.stream(products)
        .anyMatch(sums -> total(sums[0]) < -0.5 * Math.max(total(sums[1]), total(sums[2])));
  }

  private static double total(double[] parts) {
    return Arrays.stream(parts).sum();
  }
}
